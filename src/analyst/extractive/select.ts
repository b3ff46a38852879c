import { groupBy } from "../../common/arrays.js";
import type { Fact } from "../../state/findings.js";
import type { Source } from "../../state/result.js";
import { coverage, terms } from "../../text/terms.js";
import type { NotedSource } from "../analyst.js";
import { type AnswerKind, looksLike } from "./answer-kind.js";
import { type Chain, findChains } from "./chains.js";
import { isAnswered } from "./gaps.js";
import { mentions, phraseOf } from "./names.js";
import { type ParsedQuestion, presence, shareOf } from "./parse-question.js";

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
/** The share of the best one's score that a passage, a chain of sources or a sentence along one must reach. */
const FLOOR = { passage: 0.72, chain: 0.88, sentence: 0.5 };
/** One sentence answers these and towers over the rest, yet the reader wants more than that one. */
const LOWER_FLOOR: Partial<Record<AnswerKind, number>> = { definition: 0.67, workings: 0.55 };
const MAX_FACTS = { passages: 6, examples: 3, offChain: 2 };
/** Release notes mention everything and explain little. */
const CHANGE_LOG = /\b(?:release (?:notes|v?\d)|change ?log)/i;
const ABOUT_CHANGES = /\b(?:new|changed|changes|releases?|versions?|fixed|added|latest|since)\b|\d/i;
/** What a sentence adds to the value of its source's chain. */
const ROLE = { relevance: 0.5, keywords: 0.3, bridge: 0.1, shape: 0.1, opening: 0.1 };
/** Each further sentence from one source adds this much less. */
const DECAY = 0.04;

export function selectFacts(parsed: ParsedQuestion, sources: NotedSource[], most: number): Selection {
  if (!parsed.followsNames || (parsed.keywords.length <= SIMPLE && isAnswered(parsed, sources))) {
    const floor = LOWER_FLOOR[parsed.kind] ?? FLOOR.passage;
    const passages = briefly(distinct(byPassage(byRelevance(parsed, sources)), floor), most);
    return { choices: passages.flat(), answer: openingOf(passages) };
  }
  const chains = findChains(parsed, sources);
  const sentences = alongChains(parsed, sources, chains).toSorted(byScore);
  const choices = distinct(
    sentences.map((choice) => [choice]),
    FLOOR.sentence,
  )
    .flat()
    .slice(0, most);
  const steps = chains[0]?.steps.toSorted((a, b) => b.anchored - a.anchored) ?? [];
  return { choices, answer: steps.flatMap(({ noted }) => choices.find(({ source }) => source === noted.source) ?? []) };
}

function byScore(a: Choice, b: Choice): number {
  return b.score - a.score;
}

/** Of passages that are ranked and led by their best choices, the good ones that repeat no better one. */
function distinct(passages: Choice[][], share: number): Choice[][] {
  const floor = share * (passages[0]?.[0]?.score ?? 0);
  const said = new Map<Choice, Set<string>>();
  return passages.filter((passage) => {
    const [lead] = passage;
    if (!lead || lead.score < floor) return false;
    const found = terms(lead.fact.place?.isRow ? lead.fact.quote : lead.fact.statement);
    if ([...said].some(([other, known]) => coverage(found, known) >= REPEAT && !addsFigure(lead, other))) return false;
    for (const choice of passage) said.set(choice, new Set(terms(choice.fact.statement)));
    return true;
  });
}

/** The best passage, and with it a close second when the best is one short sentence. */
function openingOf([first = [], second = []]: Choice[][]): Choice[] {
  const [best, ...rest] = first;
  if (!best) return [];
  const isSlight = rest.length === 0 && best.fact.quote.length < 120 && !best.fact.place?.example;
  return isSlight && (second[0]?.score ?? 0) > best.score * 0.9 ? [best, ...second] : first;
}

/** A few passages, and no more once they come to `most` sentences. */
function briefly(passages: Choice[][], most: number): Choice[][] {
  const hasExample = (passage: Choice[]): boolean => passage.some(({ fact }) => fact.place?.example);
  const surplus = passages.filter(hasExample).slice(MAX_FACTS.examples);
  const kept = passages.filter((passage) => !surplus.includes(passage)).slice(0, MAX_FACTS.passages);
  return kept.filter((_, i) => kept.slice(0, i).flat().length < most);
}

/** Choices from one paragraph, definition or table belong together. Passages keep the order of their best choices. */
export function byPassage(choices: Choice[]): Choice[][] {
  return [...groupBy(choices, ({ source, fact }) => `${source.id} ${fact.place?.passage ?? fact.quote}`).values()];
}

/** Sentences that differ only in a figure disagree; they do not repeat each other. */
function addsFigure({ fact }: Choice, other: Choice): boolean {
  const known = new Set(other.fact.quote.match(/\d+/g));
  return fact.quote.match(/\d+/g)?.some((number) => !known.has(number)) ?? false;
}

/** Sources are numbered by their search rank, which knows how rare each word is. */
function byRelevance(parsed: ParsedQuestion, sources: NotedSource[]): Choice[] {
  const choices = sources.flatMap(({ source, notes }) => {
    const isAside = CHANGE_LOG.test(source.title) && !ABOUT_CHANGES.test(parsed.text);
    const standing = (0.65 + 0.25 / Math.sqrt(source.id) + 0.1 * source.quality) * (isAside ? 0.7 : 1);
    return notes.facts.map((fact) => ({ fact, source, score: fact.relevance * standing }));
  });
  return choices.sort(byScore);
}

function alongChains(parsed: ParsedQuestion, sources: NotedSource[], chains: Chain[]): Choice[] {
  return sources.flatMap((noted) => {
    const chain = chains.find(({ steps }) => steps.some((step) => step.noted === noted));
    if (!chain || chain.value < FLOOR.chain * (chains[0]?.value ?? 0)) return [];
    const scored = noted.notes.facts.map((fact) => ({ fact, score: chain.value + roleIn(chain, parsed, noted, fact) }));
    return scored
      .sort((a, b) => b.score - a.score)
      .slice(0, chain === chains[0] ? undefined : MAX_FACTS.offChain)
      .map(({ fact, score }, rank) => ({ fact, source: noted.source, score: score - DECAY * rank }));
  });
}

/** A sentence earns its place by naming the next step, or by holding what the other steps lack. */
function roleIn({ bridges }: Chain, parsed: ParsedQuestion, noted: NotedSource, fact: Fact): number {
  const found = new Set(terms(fact.quote));
  const title = new Set(terms(noted.source.title));
  const own = shareOf(parsed, (keyword) => presence(keyword, found) * (1 - presence(keyword, title)));
  const phrase = phraseOf(fact.quote);
  return (
    ROLE.relevance * fact.relevance +
    ROLE.keywords * own +
    ROLE.bridge * Number(bridges.some((name) => mentions(phrase, name))) +
    ROLE.shape * Number(looksLike(parsed.kind, fact.quote)) +
    ROLE.opening * Number(fact.place?.position === 0)
  );
}
