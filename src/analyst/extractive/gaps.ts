import { uniqueBy } from "../../common/arrays.js";
import { ANSWERS } from "../../retrieval/relevance.js";
import type { Gap, SubQuestion } from "../../state/findings.js";
import type { GapsTask, NotedSource } from "../analyst.js";
import { followUpQueries, leadsTo, namesToFollow } from "./follow-names.js";
import { gistOf, keyOf, keywordsOf, lackedBy } from "./keywords.js";
import { namesAskedOf } from "./names.js";
import { inContext, type NotedPassage, passagesOn } from "./noted-passages.js";
import { selectPassages } from "./select.js";

const MAX_QUERIES = 4;
/** While this many sources have a share of the best one's relevance, more are likely to, and are read until enough. */
const BROAD = { sources: 4, share: 0.75, enough: 10 };
const PASSAGES_READ = 10;

export function findGaps({ map, sources, triedQueries, weak }: GapsTask): Gap[] {
  const tried = new Set(["", ...triedQueries.map(keyOf)]);
  return map.subQuestions.flatMap((subQuestion) => {
    const { id, text } = subQuestion;
    const passages = passagesOn(id, sources);
    const missing = isAnswered(text, passages) ? "" : text;
    const wanted = uniqueBy(queriesFor(subQuestion, passages, weak || missing !== ""), keyOf);
    const queries = wanted.filter((query) => !tried.has(keyOf(query))).slice(0, MAX_QUERIES);
    return missing || queries.length > 0 || isBroad(passages, sources) ? { subQuestion: id, missing, queries } : [];
  });
}

/** Whether the passages, best first, hold an answer, and not just the question's words. */
export function isAnswered(question: string, passages: NotedPassage[]): boolean {
  const [best] = passages;
  if (!best) return false;
  // A model's notes have no place, and it noted them because they answer.
  if (passages.some(({ facts, relevance }) => !facts[0]?.place && relevance >= ANSWERS)) return true;
  // Much may be like the question and still say nothing of the thing that it names.
  const read = passages
    .slice(0, PASSAGES_READ)
    .map((passage) => `${passage.source.url}\n${inContext(passage)}`)
    .join("\n");
  const isUnheardOf = (name: string): boolean => lackedBy(read, keywordsOf(name)).length === keywordsOf(name).length;
  if (namesAskedOf(question).some(isUnheardOf)) return false;
  if (passages.some(({ relevance }) => relevance >= ANSWERS)) return true;
  // A row of figures means little to an embedding model, though it holds every word.
  const keywords = keywordsOf(question);
  if (lackedBy(inContext(best), keywords).length === 0) return true;
  if (namesToFollow(question).length === 0) return false;
  const [first, ...others] = selectPassages(question, passages, 3);
  const isWhole =
    lackedBy([first, ...others].map((p) => p && inContext(p)).join("\n"), keywords).length <= keywords.length / 4;
  return isWhole || others.some((other) => first && (leadsTo(first, other) || leadsTo(other, first)));
}

function queriesFor({ text }: SubQuestion, passages: NotedPassage[], isThin: boolean): string[] {
  const keywords = keywordsOf(text);
  const [best] = passages;
  const isSettled = best && lackedBy(inContext(best), keywords).length <= keywords.length / 10;
  const follows = namesToFollow(text).length > 0 && !isSettled;
  const followUps = follows ? followUpQueries(text, selectPassages(text, passages, PASSAGES_READ)) : [];
  // The question in fewer words.
  return [...followUps, ...(isThin ? [gistOf(text, Math.max(2, Math.ceil(keywords.length / 2)))] : [])];
}

function isBroad(passages: NotedPassage[], all: NotedSource[]): boolean {
  const close = passages.filter(({ relevance }) => relevance >= BROAD.share * (passages[0]?.relevance ?? 0));
  return new Set(close.map(({ source }) => source)).size >= BROAD.sources && all.length < BROAD.enough;
}
