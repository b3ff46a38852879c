import { z } from "zod";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import { bestPassages, joinPassages } from "../../../retrieval/passages.js";
import { type Fact, NO_NOTES, type Notes, type ResearchPlan } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import type { NotesTask } from "../../analyst.js";
import { offerLinks } from "./links.js";
import type { PromptContext } from "./prompt-context.js";
import {
  clamp,
  lenientArray,
  lenientInt,
  lenientNumber,
  lenientString,
  lenientStrings,
  uniqueLines,
} from "./reply-fields.js";
import { describePlan, describeSource, estimateFenced, OVERHEAD_TOKENS, takeWithin, UNTRUSTED } from "./shared.js";

const MAX_FACTS = 10;

const SYSTEM = `You take notes on one source for a research report. The writer will see only your notes. ${UNTRUSTED}

- facts: up to ${MAX_FACTS} that help to answer a sub-question, most useful first. If there are none, reply {"facts": []}. Use nothing but the source.
- quote: one or two whole sentences, or a table row, copied exactly from one line. A changed quote is thrown away.
- statement: only where the quote would be unclear by itself, one sentence that names its subject and adds no other fact. Otherwise "".
- figure: for a measured quantity, {"value": "", "unit": "", "date": null}. Otherwise null.
- summary: one sentence on what the source is. assumptions: conditions that limit its facts. biasSignals: signs of an interest or a slant. missing: what one would expect it to say, but it does not. Keep each brief, or empty.
- leads: up to three listed links, by their exact text, that are likely to fill what is missing.
- confidence: 0 to 1, how far this source can be relied on here.

Reply with JSON only:
{"facts": [{"subQuestion": 1, "quote": "", "statement": "", "figure": null}], "summary": "", "assumptions": [], "biasSignals": [], "missing": [], "leads": [], "confidence": 0.5}`;

const Figure = z.object({ value: z.coerce.string(), unit: lenientString, date: z.string().nullable().catch(null) });
const Reply = z.object({
  facts: lenientArray(
    z.object({
      subQuestion: lenientInt,
      quote: z.string(),
      statement: lenientString,
      figure: Figure.nullable().catch(null),
    }),
  ),
  summary: lenientString,
  assumptions: lenientStrings,
  biasSignals: lenientStrings,
  missing: lenientStrings,
  leads: lenientStrings,
  confidence: lenientNumber,
});

export async function takeNotes(bound: BoundModel, task: NotesTask, promptContext: PromptContext): Promise<Notes> {
  const { map, source, document, foundBy } = task;
  const queries = [
    map.question,
    ...foundBy,
    ...map.subQuestions.map(({ text, queries }) => [text, ...queries].join(" ")),
  ];
  const links = offerLinks(document.links, source.url, queries);
  const user = (room: number): string => describeTask(task, { queries, links: [...links.keys()], promptContext }, room);
  const reply = await askJson(bound, "source_notes", Reply, { system: SYSTEM, user, outputTokens: 1200 });
  if (reply.facts.length === 0) return NO_NOTES;
  return {
    summary: shorten(reply.summary, 300),
    facts: reply.facts.slice(0, MAX_FACTS).map((fact, rank) => toFact(fact, rank, map)),
    assumptions: uniqueLines(reply.assumptions, 3),
    biasSignals: uniqueLines(reply.biasSignals, 3),
    missing: uniqueLines(reply.missing, 3),
    leads: uniqueLines(reply.leads, 5).map((lead) => links.get(lead) ?? lead),
    confidence: clamp(reply.confidence),
  };
}

function toFact(fact: z.infer<typeof Reply>["facts"][number], rank: number, { subQuestions }: ResearchPlan): Fact {
  const quote = shorten(fact.quote, 900);
  return {
    quote,
    statement: shorten(fact.statement, 400) || quote,
    subQuestion: subQuestions.some(({ id }) => id === fact.subQuestion) ? fact.subQuestion : 1,
    relevance: 1 - rank / (2 * MAX_FACTS),
    ...(fact.figure?.value ? { figure: fact.figure } : {}),
  };
}

interface Material {
  queries: string[];
  links: string[];
  promptContext: PromptContext;
}

function describeTask(
  { map, source, document }: NotesTask,
  { queries, links, promptContext }: Material,
  room: number,
): string {
  const brief = describePlan(map);
  const title = `Source: ${describeSource(source)}`;
  const shown = takeWithin(links, room / 12, (text) => text);
  const linkLine = shown.length > 0 ? `\nLinks: ${shown.join(" | ")}` : "";

  const left = room - estimateTokens(brief + title + linkLine) - OVERHEAD_TOKENS;
  const budget = Math.min(pageTokens(promptContext), left);
  const selection = { queries, budget, openingUpTo: budget * 0.6, measure: estimateFenced };
  const passages = bestPassages(document.markdown, selection);
  // Nothing fitted. Sending the page's opening anyway makes the prompt too long, which is reported as that.
  const body = passages.length > 0 ? joinPassages(passages) : document.markdown.slice(0, 400);
  return `${brief}\n\n${fenceUntrusted(`${title}\n${body}${linkLine}`)}`;
}

/** How much of one page a model is shown, however large its window. A run with few sources reads more of each. */
function pageTokens({ maxSources, maxTokens }: PromptContext): number {
  const forAllPages = Math.min(60_000, maxTokens / 5);
  return Math.min(4000, Math.max(2200, Math.floor(forAllPages / maxSources)));
}
