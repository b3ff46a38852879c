import type { Gap, SubQuestion } from "../../state/findings.js";
import { terms } from "../../text/terms.js";
import type { GapsTask, NotedSource } from "../analyst.js";
import { findChains, metBy } from "./chains.js";
import { followUpQueries } from "./follow-up-queries.js";
import { namedIn } from "./on-topic.js";
import { askedAt, type ParsedQuestion, parseQuestionText, shareIn, shareOf } from "./parse-question.js";
import { gistOf } from "./parts.js";
import { vocabulary } from "./vocabulary.js";

const MAX_QUERIES = 4;
/** One passage that holds this much of a question answers it. */
const ANSWERS = 0.85;
/** With less than this in all the sources together, the report says that the question stayed open. */
const ADDRESSES = 0.6;
/** Below this relevance, a quote holds the question's words but hardly its answer. */
const DIRECT = { definition: 0.43, other: 0.35 };
/** Sources that together hold this much answer it too, if each firmly leads to the next. */
const COMPLETES = 0.9;
const FIRMLY_JOINED = 0.7;

export function findGaps({ map, sources, triedQueries, weak }: GapsTask): Gap[] {
  const tried = new Set(triedQueries.map(keyOf));
  return map.subQuestions.flatMap((subQuestion) => {
    const gap = gapIn(subQuestion, sources, weak);
    const queries = [...new Map(gap.queries.map((query) => [keyOf(query), query]))]
      .filter(([key]) => key && !tried.has(key))
      .map(([, query]) => query)
      .slice(0, MAX_QUERIES);
    return gap.missing || queries.length > 0 ? [{ subQuestion: subQuestion.id, missing: gap.missing, queries }] : [];
  });
}

function keyOf(query: string): string {
  return [...new Set(terms(query))].sort().join(" ");
}

function gapIn({ id, text, intent }: SubQuestion, all: NotedSource[], weak: boolean): Omit<Gap, "subQuestion"> {
  const ask = parseQuestionText(text);
  const isSide = intent === "comparison" && ask.followsNames;
  // What is said of each side counts towards a comparison of them.
  const sources = intent === "comparison" && !isSide ? all : sourcesOn(id, all);
  const hasOwnPage = isSide && sources.some(({ source }) => namedIn(ask, source.title) === 1);
  if (!ask.followsNames && intent !== "comparison" && !speakDirectly(ask, sources))
    return { missing: text, queries: rewordings(ask) };
  if (hasOwnPage || isAnswered(ask, sources)) return { missing: "", queries: weak ? rewordings(ask) : [] };

  const chains = findChains(ask, sources);
  const [best] = chains;
  if (!best) return { missing: text, queries: rewordings(ask) };
  const held = shareOf(askedAt(ask, best.steps[0]?.noted.source.url ?? ""), (keyword) => metBy(best.steps, keyword));
  // Sources that lead to one another may well answer in words of their own.
  const missing = held < ADDRESSES && best.joined < FIRMLY_JOINED ? text : "";
  if (!ask.followsNames || isSide) return { missing, queries: rewordings(ask) };
  const isComplete = held >= COMPLETES && best.joined >= FIRMLY_JOINED && !weak;
  return { missing, queries: isComplete ? [] : followUpQueries(ask, chains) };
}

/** A model's notes have no place, and are on a scale of their own. */
function speakDirectly({ kind }: ParsedQuestion, sources: NotedSource[]): boolean {
  const least = kind === "definition" ? DIRECT.definition : DIRECT.other;
  return sources.some(({ notes }) => notes.facts.some(({ relevance, place }) => !place || relevance >= least));
}

/** The sources that speak to one sub-question, each with only its facts on that. */
export function sourcesOn(id: number, sources: NotedSource[]): NotedSource[] {
  return sources.flatMap((noted) => {
    const facts = noted.notes.facts.filter(({ subQuestion }) => subQuestion === id);
    return facts.length > 0 ? { ...noted, notes: { ...noted.notes, facts } } : [];
  });
}

/** Whether one passage, under its headings, speaks of the whole question. */
export function isAnswered(parsed: ParsedQuestion, sources: NotedSource[]): boolean {
  return sources.some(({ source, notes }) =>
    notes.facts.some(({ statement, heading = "", relevance, place }) => {
      // A model's notes have no place, and its word on relevance is better than ours.
      if (!place && relevance >= ANSWERS) return true;
      return (
        shareIn(askedAt(parsed, source.url), `${source.title} ${heading} ${statement}`) >=
        (parsed.followsNames ? 0.97 : ANSWERS)
      );
    }),
  );
}

/** The question in other words, and in fewer. */
function rewordings({ keywords, text }: ParsedQuestion): string[] {
  const other = keywords.map(
    ({ word, terms: [term = ""], exact }) => (!exact && vocabulary().synonyms.get(term)?.[0]) || word,
  );
  return [other.join(" "), gistOf(text, Math.max(2, Math.ceil(keywords.length / 2)))];
}
