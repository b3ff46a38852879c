import type { Fact } from "../../state/findings.js";
import type { Source } from "../../state/result.js";
import { coverage, terms } from "../../text/terms.js";
import type { NotedSource } from "../analyst.js";
import { looksLike } from "./answer-kind.js";
import { type Ask, presence, shareOf } from "./ask.js";
import { type Chain, findChains } from "./chains.js";
import { isAnswered } from "./gaps.js";
import { mentions, phraseOf } from "./names.js";

export interface Choice {
  fact: Fact;
  source: Source;
  score: number;
}

export interface Selection {
  /** The facts worth printing, best first, with none that repeats a better one. */
  choices: Choice[];
  /** Those of them that answer most directly. */
  answer: Choice[];
}

/** A question of this many keywords or fewer needs no more than the passage that answers it. */
const SIMPLE = 4;
const REPEAT = 0.8;
/** A fact must score this share of the best one's score, or else enough by itself. */
type Floor = { share: number; enough: number };
const FLOOR = { direct: { share: 0.72, enough: 0.46 }, chained: { share: 0.5, enough: 1 } };
const MOST = { passages: 6, sentencesOfOne: 3, examples: 3 };
/** What a sentence adds to the value of its source's chain. */
const ROLE = { relevance: 0.5, keywords: 0.3, bridge: 0.1, shape: 0.1, opening: 0.1 };
/** Each further sentence from one source adds this much less. */
const DECAY = 0.04;

export function selectFacts(ask: Ask, sources: NotedSource[], most: number): Selection {
  if (!ask.followsNames || (ask.keywords.length <= SIMPLE && isAnswered(ask, sources))) {
    const passages = briefly(distinct(byRelevance(sources), FLOOR.direct, most));
    return { choices: passages.flat(), answer: openingOf(passages) };
  }
  const chains = findChains(ask, sources);
  const choices = distinct(alongChains(ask, sources, chains), FLOOR.chained, most);
  const steps = chains[0]?.steps.toSorted((a, b) => b.anchored - a.anchored) ?? [];
  return { choices, answer: steps.flatMap(({ noted }) => choices.find(({ source }) => source === noted.source) ?? []) };
}

function distinct(candidates: Choice[], { share, enough }: Floor, most: number): Choice[] {
  const ranked = candidates.toSorted((a, b) => b.score - a.score);
  const floor = Math.min(enough, share * (ranked[0]?.score ?? 0));
  const chosen = new Map<Choice, Set<string>>();
  for (const choice of ranked) {
    if (chosen.size >= most || choice.score < floor) break;
    const found = terms(choice.fact.statement);
    const repeats = [...chosen].some(([other, said]) => coverage(found, said) >= REPEAT && !addsFigure(choice, other));
    if (!repeats) chosen.set(choice, new Set(found));
  }
  return [...chosen.keys()];
}

/** The best passage, and with it a close second when the best is one short sentence. */
function openingOf([first = [], second = []]: Choice[][]): Choice[] {
  const [best, ...rest] = first;
  if (!best) return [];
  const isSlight = rest.length === 0 && best.fact.quote.length < 120 && !best.fact.place?.example;
  return isSlight && (second[0]?.score ?? 0) > best.score * 0.85 ? [best, ...second] : first;
}

/** A few passages, and a few sentences of each. */
function briefly(choices: Choice[]): Choice[][] {
  const hasExample = (passage: Choice[]): boolean => passage.some(({ fact }) => fact.place?.example);
  const passages = byPassage(choices).map((passage) => passage.slice(0, MOST.sentencesOfOne));
  const surplus = passages.filter(hasExample).slice(MOST.examples);
  return passages.filter((passage) => !surplus.includes(passage)).slice(0, MOST.passages);
}

/** Choices from one paragraph, definition or table belong together. Passages keep the order of their best choices. */
export function byPassage(choices: Choice[]): Choice[][] {
  return groupBy(choices, ({ source, fact }) => `${source.id} ${fact.place?.passage ?? fact.quote}`);
}

export function groupBy<T>(items: T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/** Sentences that differ only in a figure disagree; they do not repeat each other. */
function addsFigure({ fact }: Choice, other: Choice): boolean {
  const known = new Set(other.fact.quote.match(/\d+/g));
  return fact.quote.match(/\d+/g)?.some((number) => !known.has(number)) ?? false;
}

/** Sources are numbered by their search rank, which knows how rare each word is. */
function byRelevance(sources: NotedSource[]): Choice[] {
  return sources.flatMap(({ source, notes }) => {
    const standing = 0.7 + 0.2 / Math.sqrt(source.id) + 0.1 * source.quality;
    return notes.facts.map((fact) => ({ fact, source, score: fact.relevance * standing }));
  });
}

function alongChains(ask: Ask, sources: NotedSource[], chains: Chain[]): Choice[] {
  return sources.flatMap((noted) => {
    const chain = chains.find(({ steps }) => steps.some((step) => step.noted === noted));
    if (!chain) return [];
    const scored = noted.notes.facts.map((fact) => ({ fact, score: chain.value + roleIn(chain, ask, noted, fact) }));
    return scored
      .sort((a, b) => b.score - a.score)
      .map(({ fact, score }, rank) => ({ fact, source: noted.source, score: score - DECAY * rank }));
  });
}

/** A sentence earns its place by naming the next step, or by holding what the other steps lack. */
function roleIn({ bridges }: Chain, ask: Ask, noted: NotedSource, fact: Fact): number {
  const found = new Set(terms(fact.quote));
  const title = new Set(terms(noted.source.title));
  const own = shareOf(ask, (keyword) => presence(keyword, found) * (1 - presence(keyword, title)));
  const phrase = phraseOf(fact.quote);
  return (
    ROLE.relevance * fact.relevance +
    ROLE.keywords * own +
    ROLE.bridge * Number(bridges.some((name) => mentions(phrase, name))) +
    ROLE.shape * Number(looksLike(ask.kind, fact.quote)) +
    ROLE.opening * Number(fact.place?.position === 0)
  );
}
