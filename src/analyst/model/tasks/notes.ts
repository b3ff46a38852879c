import { z } from "zod";
import { type Fact, NO_NOTES, type Notes, type ResearchMap } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { bestPassages, joinPassages } from "../../../text/passages.js";
import type { NotesTask } from "../../analyst.js";
import { askJson } from "../client/ask.js";
import type { Line } from "../client/call.js";
import { estimateTokens } from "../client/window.js";
import { clamp, fraction, listOf, oneLine, phrases, tidy, whole, words } from "./fields.js";
import { offerLinks } from "./links.js";
import type { Setting } from "./setting.js";
import { describeMap, describeSource, estimateFenced, FRAME_TOKENS, takeWithin, UNTRUSTED } from "./wording.js";

const MOST_FACTS = 10;

const SYSTEM = `You take notes on one source for a research report. The writer will see only your notes. ${UNTRUSTED}

- facts: up to ${MOST_FACTS} that help to answer a sub-question, most useful first. If there are none, reply {"facts": []}. Use nothing but the source.
- quote: one or two whole sentences, or a table row, copied exactly from one line. A changed quote is thrown away.
- statement: only where the quote would be unclear by itself, one sentence that names its subject and adds no other fact. Otherwise "".
- figure: for a measured quantity, {"value": "", "unit": "", "date": null}. Otherwise null.
- summary: one sentence on what the source is. assumptions: conditions that limit its facts. biasSignals: signs of an interest or a slant. missing: what one would expect it to say, but it does not. Keep each brief, or empty.
- leads: up to three listed links, by their exact text, that are likely to fill what is missing.
- confidence: 0 to 1, how far this source can be relied on here.

Reply with JSON only:
{"facts": [{"subQuestion": 1, "quote": "", "statement": "", "figure": null}], "summary": "", "assumptions": [], "biasSignals": [], "missing": [], "leads": [], "confidence": 0.5}`;

const Figure = z.object({ value: z.coerce.string(), unit: words, date: z.string().nullable().catch(null) });
const Reply = z.object({
  facts: listOf(
    z.object({ subQuestion: whole, quote: z.string(), statement: words, figure: Figure.nullable().catch(null) }),
  ),
  summary: words,
  assumptions: phrases,
  biasSignals: phrases,
  missing: phrases,
  leads: phrases,
  confidence: fraction,
});

export async function takeNotes(line: Line, task: NotesTask, setting: Setting): Promise<Notes> {
  const { map, source, document, foundBy } = task;
  const queries = [
    map.question,
    ...foundBy,
    ...map.subQuestions.map(({ text, queries }) => [text, ...queries].join(" ")),
  ];
  const links = offerLinks(document.links, source.url, queries);
  const user = (room: number): string => describeTask(task, { queries, links: [...links.keys()], setting }, room);
  const reply = await askJson(line, "source_notes", Reply, { system: SYSTEM, user, outputTokens: 1200 });
  if (reply.facts.length === 0) return NO_NOTES;
  return {
    summary: oneLine(reply.summary),
    facts: reply.facts.slice(0, MOST_FACTS).map((fact, rank) => toFact(fact, rank, map)),
    assumptions: tidy(reply.assumptions, 3),
    biasSignals: tidy(reply.biasSignals, 3),
    missing: tidy(reply.missing, 3),
    leads: tidy(reply.leads, 5).map((lead) => links.get(lead) ?? lead),
    confidence: clamp(reply.confidence),
  };
}

function toFact(fact: z.infer<typeof Reply>["facts"][number], rank: number, { subQuestions }: ResearchMap): Fact {
  const quote = oneLine(fact.quote, 900);
  return {
    quote,
    statement: oneLine(fact.statement, 400) || quote,
    subQuestion: subQuestions.some(({ id }) => id === fact.subQuestion) ? fact.subQuestion : 1,
    relevance: 1 - rank / (2 * MOST_FACTS),
    ...(fact.figure?.value ? { figure: fact.figure } : {}),
  };
}

interface Material {
  queries: string[];
  links: string[];
  setting: Setting;
}

function describeTask(
  { map, source, document }: NotesTask,
  { queries, links, setting }: Material,
  room: number,
): string {
  const brief = describeMap(map);
  const title = `Source: ${describeSource(source)}`;
  const shown = takeWithin(links, room / 12, (text) => text);
  const linkLine = shown.length > 0 ? `\nLinks: ${shown.join(" | ")}` : "";

  const left = room - estimateTokens(brief + title + linkLine) - FRAME_TOKENS;
  const budget = Math.min(pageTokens(setting), left);
  const selection = { queries, budget, openingUpTo: budget * 0.6, measure: estimateFenced };
  const passages = bestPassages(document.markdown, selection);
  // Nothing fitted. Sending the page's opening anyway makes the prompt too long, which is reported as that.
  const body = passages.length > 0 ? joinPassages(passages) : document.markdown.slice(0, 400);
  return `${brief}\n\n${fenceUntrusted(`${title}\n${body}${linkLine}`)}`;
}

/** How much of one page a model is shown, however large its window. A run with few sources reads more of each. */
function pageTokens({ maxSources, maxTokens }: Setting): number {
  const forAllPages = Math.min(60_000, maxTokens / 5);
  return Math.min(4000, Math.max(2200, Math.floor(forAllPages / maxSources)));
}
