import { z } from "zod";
import type { Link } from "../../../state/document.js";
import { type Fact, NO_NOTES, type Notes, type ResearchMap } from "../../../state/findings.js";
import { createIndex } from "../../../text/bm25.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { bestPassages, joinPassages } from "../../../text/passages.js";
import type { NotesTask } from "../../analyst.js";
import { askJson } from "../client/ask.js";
import type { Line } from "../client/call.js";
import { estimateTokens } from "../client/window.js";
import { clamp, fraction, listOf, oneLine, phrases, tidy, whole, words } from "./fields.js";
import { describeMap, describeSource, estimateFenced, FRAME_TOKENS, takeWithin, UNTRUSTED } from "./wording.js";

/** The most of one page that a model is shown, however large its window: about 1,100 words. */
const PAGE_TOKENS = 2200;
const MOST_FACTS = 8;
const MOST_LINKS = 8;

const SYSTEM = `You take notes on one source for a research report. The writer will see only your notes. ${UNTRUSTED}

- facts: up to ${MOST_FACTS} that help to answer a sub-question, most useful first. If there are none, reply {"facts": []}. Use nothing but the source.
- quote: one or two whole sentences, or a table row, copied exactly from one line. A changed quote is thrown away.
- statement: only where the quote would be unclear by itself, one sentence that names its subject. Otherwise "".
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

export async function takeNotes(line: Line, task: NotesTask): Promise<Notes> {
  const user = (room: number): string => describeTask(task, room);
  const reply = await askJson(line, "source_notes", Reply, { system: SYSTEM, user, outputTokens: 1000 });
  if (reply.facts.length === 0) return NO_NOTES;
  return {
    summary: oneLine(reply.summary),
    facts: reply.facts.slice(0, MOST_FACTS).map((fact, rank) => toFact(fact, rank, task.map)),
    assumptions: tidy(reply.assumptions, 3),
    biasSignals: tidy(reply.biasSignals, 3),
    missing: tidy(reply.missing, 3),
    leads: tidy(reply.leads, 5),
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

function describeTask({ map, source, document, foundBy }: NotesTask, room: number): string {
  const queries = [
    map.question,
    ...foundBy,
    ...map.subQuestions.map(({ text, queries: own }) => [text, ...own].join(" ")),
  ];
  const brief = describeMap(map);
  const title = `Source: ${describeSource(source)}`;
  const links = takeWithin(bestLinks(document.links, source.url, queries), room / 12, (text) => text);
  const linkLine = links.length > 0 ? `\nLinks: ${links.join(" | ")}` : "";

  const left = room - estimateTokens(brief + title + linkLine) - FRAME_TOKENS;
  const passages = bestPassages(document.markdown, {
    queries,
    budget: Math.min(PAGE_TOKENS, left),
    measure: estimateFenced,
  });
  // Nothing fitted. Sending the page's opening anyway makes the prompt too long, which is reported as that.
  const body = passages.length > 0 ? joinPassages(passages) : document.markdown.slice(0, 400);
  return `${brief}\n\n${fenceUntrusted(`${title}\n${body}${linkLine}`)}`;
}

function bestLinks(links: Link[], ownUrl: string, queries: string[]): string[] {
  const outward = links.filter(({ url }) => url.split("#")[0] !== ownUrl.split("#")[0]);
  const texts = tidy(
    outward.map(({ text }) => oneLine(text, 80)),
    2000,
  );
  const ranked = createIndex(texts, (text) => text).search(queries.join(" "));
  return [...new Set([...ranked.map(({ item }) => item), ...texts])].slice(0, MOST_LINKS);
}
