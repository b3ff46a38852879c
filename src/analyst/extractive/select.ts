import type { Fact } from "../../state/findings.js";
import type { Source } from "../../state/result.js";
import { similarity, terms } from "../../text/terms.js";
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

/** A question of this many keywords or fewer needs no more than the passage that answers it. */
const SIMPLE = 4;
const REPEAT = 0.7;
export const S = { own: 0.5, rest: 0.3, bridge: 0.1, shape: 0.1, first: 0.1, floor: 0.5, decay: 0.04 };

/** The facts worth printing, best first, with none that repeats a better one. */
export function chooseFacts(ask: Ask, sources: NotedSource[], most: number): Choice[] {
  const chained = ask.followsNames && (ask.keywords.length > SIMPLE || !isAnswered(ask, sources));
  const ranked = (chained ? alongChains(ask, sources) : byRelevance(sources)).sort((a, b) => b.score - a.score);
  const floor = (ranked[0]?.score ?? 0) * (chained ? S.floor : 0.68);
  const chosen: { choice: Choice; found: Set<string> }[] = [];
  for (const choice of ranked) {
    if (chosen.length >= most || choice.score < floor) break;
    const found = new Set(terms(choice.fact.statement));
    const repeats = chosen.some(
      (other) => similarity(found, other.found) >= REPEAT && numbersIn(choice) === numbersIn(other.choice),
    );
    if (!repeats) chosen.push({ choice, found });
  }
  return chosen.map(({ choice }) => choice);
}

/** Sentences that differ only in a figure disagree; they do not repeat each other. */
function numbersIn({ fact }: Choice): string {
  return fact.quote.match(/\d+/g)?.join() ?? "";
}

/** Sources are numbered by their search rank, which knows how rare each word is. */
function byRelevance(sources: NotedSource[]): Choice[] {
  return sources.flatMap(({ source, notes }) => {
    const standing = 0.7 + 0.2 / Math.sqrt(source.id) + 0.1 * source.quality;
    return notes.facts.map((fact) => ({ fact, source, score: fact.relevance * standing }));
  });
}

function alongChains(ask: Ask, sources: NotedSource[]): Choice[] {
  const chains = findChains(ask, sources);
  return sources.flatMap((noted) => {
    const chain = chains.find(({ steps }) => steps.some((step) => step.noted === noted));
    if (!chain) return [];
    const scored = noted.notes.facts.map((fact) => ({ fact, score: chain.value + roleIn(chain, ask, noted, fact) }));
    // Each further sentence from one source adds less.
    return scored
      .sort((a, b) => b.score - a.score)
      .map(({ fact, score }, rank) => ({ fact, source: noted.source, score: score - S.decay * rank }));
  });
}

/** A sentence earns its place by naming the next step, or by holding what the other steps lack. */
function roleIn({ bridges }: Chain, ask: Ask, noted: NotedSource, fact: Fact): number {
  const found = new Set(terms(fact.quote));
  const title = new Set(terms(noted.source.title));
  const own = shareOf(ask, (keyword) => presence(keyword, found) * (1 - presence(keyword, title)));
  const phrase = phraseOf(fact.quote);
  return (
    S.own * fact.relevance +
    S.rest * own +
    S.bridge * Number(bridges.some((name) => mentions(phrase, name))) +
    S.shape * Number(looksLike(ask.kind, fact.quote)) +
    S.first * Number(fact.place?.position === 0)
  );
}
