import { z } from "zod";
import { SourceboundError } from "../../../common/errors.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import type { Outline, ResearchPlan } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import type { NumberedFact } from "../../number-facts.js";
import { describeFindings } from "./describe-findings.js";
import { clip, OVERHEAD_TOKENS } from "./fit.js";
import type { PromptContext } from "./prompt-context.js";
import { lenientArray, lenientFlag, lenientInts, lenientString, uniqueLines } from "./reply-fields.js";
import { describeBrief, languageName, UNTRUSTED } from "./shared.js";

const MAX_FINDINGS_TOKENS = 30_000;
const MAX_SECTIONS = 40;

const SYSTEM = `You outline a research report, now that the reading is done. Each section will go to a writer who sees the brief, this outline, and only the passages behind the notes that you give that section. ${UNTRUSTED}

- thesis: think the notes through first, and state the answer that they support for this reader's case, with its decisive reasons, in at most 100 words.
- sections: in reading order. The brief's own headings, order, tables and closing part are binding. Otherwise follow the reader's questions, with headings that say something. Say each thing in one place, and prefer what matters in full to everything in passing. A short answer is one section with an empty heading.
- instructions: what the section must establish, the specific points that it must not miss, and its form, such as a table with named columns. At most 70 words.
- notes: the numbers of all the notes that it needs, most needed first. Include the limits, exceptions and figures. A note may serve several sections; leave out those that repeat another or are beside the point.
- synthesis: true for a section that draws on the others, such as a recommendation, summary, overview table or checklist. It is written last, with all of them in view.
- words: its length, tables included. Give room where the evidence is rich; a table row takes 30 to 50 words.
- openingWords: the length of the direct answer above the first heading, or 0 if the first section is that answer or the brief leaves no place for one.
- missing: what the brief explicitly asks for and no note gives, as short phrases. Usually none.

Reply with JSON only:
{"thesis": "", "title": "", "openingWords": 100, "sections": [{"heading": "", "instructions": "", "notes": [101], "synthesis": false, "words": 300}], "missing": []}`;

const wordCount = z.coerce.number().min(0).max(20_000);
const Reply = z.object({
  thesis: lenientString,
  title: lenientString,
  openingWords: wordCount.catch(100),
  sections: lenientArray(
    z.object({
      heading: lenientString,
      instructions: lenientString,
      notes: lenientInts,
      synthesis: lenientFlag,
      words: wordCount.catch(300),
    }),
  ),
  missing: lenientArray(z.string()).nullable().catch(null),
});

export interface OutlineTask {
  map: ResearchPlan;
  facts: NumberedFact[];
  /** What was still open when the search ended. */
  notFound?: string[];
}

/** The model's outline, and the facts that it had no room to see. */
export async function draftOutline(
  bound: BoundModel,
  { map, facts, notFound = [] }: OutlineTask,
  context: PromptContext,
): Promise<{ outline: Outline; unseen: NumberedFact[] }> {
  const asked = context.words ?? map.requirements?.words;
  const length = asked
    ? `The whole report must have ${asked} words.`
    : `Make it as long as the brief and the evidence call for, and at most ${context.maxWords} words.`;
  const open = notFound.length > 0 ? `\nStill open when the search ended: ${clip(notFound.join("; "), 200)}` : "";
  let seen = new Set<NumberedFact>();

  function user(room: number): string {
    const preamble = `${describeBrief(map, context.today, room)}\n\n${length} Write headings in ${languageName(map.language)}.${open}`;
    const left = room - estimateTokens(preamble) - OVERHEAD_TOKENS;
    const { lines, shown } = describeFindings(facts, Math.min(MAX_FINDINGS_TOKENS, left));
    seen = new Set(shown);
    return `${preamble}\n\nNotes:\n${fenceUntrusted(lines.join("\n"))}`;
  }

  const outputTokens = Math.min(5000, 1500 + 100 * (map.requirements?.headings.length ?? 0) + 6 * facts.length);
  const reply = await askJson(bound, "report_outline", Reply, {
    system: SYSTEM,
    user,
    outputTokens,
    needsThought: true,
  });
  const known = new Set(facts.map(({ id }) => id));
  const sections = reply.sections.slice(0, MAX_SECTIONS).map((section) => ({
    heading: shorten(section.heading.replace(/^#+/, ""), 200),
    instructions: shorten(section.instructions, 900),
    words: section.words,
    isSynthesis: section.synthesis,
    facts: [...new Set(section.notes)].filter((id) => known.has(id)),
  }));
  if (!sections.some((section) => section.facts.length > 0)) {
    throw new SourceboundError("unavailable", `${bound.connection.model.name} made an outline that uses no note.`);
  }
  const outline = {
    title: shorten(reply.title || map.title, 150),
    thesis: shorten(reply.thesis, 1200),
    openingWords: reply.openingWords,
    sections,
    openQuestions: reply.missing ? uniqueLines(reply.missing, 6) : undefined,
  };
  return { outline, unseen: facts.filter((fact) => !seen.has(fact)) };
}
