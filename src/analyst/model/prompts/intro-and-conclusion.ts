import { z } from "zod";
import { interleave } from "../../../common/arrays.js";
import { SourceboundError } from "../../../common/errors.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import { cleanDraft } from "../../../report/clean-draft.js";
import type { Section } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import type { IntroAndConclusion, IntroAndConclusionTask } from "../../analyst.js";
import { lenientString } from "./reply-fields.js";
import { CITING } from "./sections.js";
import { clip, languageName, OVERHEAD_TOKENS, takeWithin, UNTRUSTED } from "./shared.js";

const SECTIONS_TOKENS = 6000;

const SYSTEM = `You write the opening answer and the conclusion of a research report. Its sections are written and will stand between the two unchanged. ${UNTRUSTED}

- answer: what a reader who reads nothing else needs, in one to five sentences. The first answers the question directly; if the sections cannot, it says so. When the question compares things, follow with a small Markdown table of the main differences.
- conclusion: two to four sentences on what follows for the reader, then what is uncertain: where sources disagree, or the evidence is thin or one-sided. Do not repeat the answer or list the open questions, which are printed after it. For a simple factual question, "".
- Use only what the sections say, with the numbers that they cite for it.
- ${CITING}
- No headings and no links.

Reply with JSON only:
{"answer": "", "conclusion": ""}`;

const Reply = z.object({ answer: z.string(), conclusion: lenientString });

export async function writeIntroAndConclusion(
  bound: BoundModel,
  { map, sections, sources, openQuestions }: IntroAndConclusionTask,
): Promise<IntroAndConclusion> {
  const brief = [
    `Question: ${clip(map.question, 400)}`,
    `Write in ${languageName(map.language)}.`,
    openQuestions.length > 0 && `Open questions: ${clip(openQuestions.join("; "), 150)}`,
  ]
    .filter(Boolean)
    .join("\n");
  const user = (room: number): string => {
    const left = Math.min(SECTIONS_TOKENS, room - estimateTokens(brief) - OVERHEAD_TOKENS);
    return `${brief}\n\n${fenceUntrusted(abridge(sections, left))}`;
  };
  const reply = await askJson(bound, "report_frame", Reply, { system: SYSTEM, user, outputTokens: 1100 });

  const clean = (text: string): string => {
    const sourceIds = sources.map(({ source }) => source.id);
    const quotes = sources.flatMap(({ notes }) => notes.facts.map(({ quote }) => quote));
    // Mended JSON no longer shows that it was cut, but a finished text ends in a stop, a citation or a table.
    const cutShort = !/[\p{Sentence_Terminal}\]|]["'”’»)*_]*\s*$/u.test(text);
    const { markdown, warnings } = cleanDraft(text, { sourceIds, quotes, cutShort });
    for (const warning of warnings) bound.warn(warning);
    return markdown;
  };
  const answer = clean(reply.answer);
  if (!answer.trim()) throw new SourceboundError("unavailable", `${bound.connection.model.name} wrote no answer.`);
  return { answer, conclusion: reply.conclusion.trim() && clean(reply.conclusion) };
}

/** Each section opens with its main point, so what does not fit is taken from the ends. */
function abridge(sections: Section[], tokens: number): string {
  const lines = sections.map(({ heading, markdown }) =>
    [`## ${heading}`, ...markdown.split("\n").filter((text) => text.trim())].map((text) => ({ text })),
  );
  const kept = new Set(takeWithin(interleave(lines), tokens, ({ text }) => text));
  return lines
    .flat()
    .flatMap((entry) => (kept.has(entry) ? entry.text : []))
    .join("\n");
}
