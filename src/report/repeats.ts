import { terms } from "../text/terms.js";
import type { Statement } from "./split-claims.js";

// Search ignores these little words, but each can turn a fact into another one.
const DECISIVE =
  `no not nor never none neither without cannot only all some any each more most less least few before after above
  below over under up down on off until from to or if may might must should can will than against nicht kein keine ne pas
  sin không chưa rarely seldom hardly barely almost nearly often sometimes usually always allegedly possibly probably
  partly formerly fails failed except unless one two three four five six seven eight nine ten eleven twelve half twice
  hundred thousand million billion trillion first second third last`.split(/\s+/);
const DECISIVE_WORDS = new Set(DECISIVE);
const FILLER = new Set(terms("however moreover furthermore additionally notably overall indeed"));
const WORD = /[-−+]?\p{N}+(?:[.,]\p{N}+)*|[\p{L}\p{M}\p{N}_]+(?:['’]t)?|[%$€£¥<>=≤≥+#]/gu;
const NEGATION = /['’]t$|[不没未无非]|ない|ません/u;
const NEGATING_PREFIX = /^(?:un|non|dis)/;
const POINTS_BACK = /^(?:it|its|this|that|these|those|they|their|he|she|such|the default)\b/i;
const MIN_TERMS = 3;
const MIN_SHARE = 0.8;
/** Comparing with only the latest few that look alike keeps the whole search linear. */
const MAX_CANDIDATES = 24;

interface Gist {
  position: number;
  /** The words that carry meaning, in order. */
  words: string[];
  /** The numbers, names and decisive words, all of which a repeat must share. */
  particulars: string;
}

/** For each statement that repeats another, the position of the one to keep: the first, or one that says more. */
export function findRepeats(statements: Statement[]): Map<number, number> {
  const repeats = new Map<number, number>();
  const seen = new Map<string, Gist[]>();
  for (const [position, statement] of statements.entries()) {
    const gist = gistOf(statement, position);
    const keys = keysOf(gist);
    const candidates = keys.flatMap((key) => seen.get(key) ?? []).filter((other) => !repeats.has(other.position));
    const earlier = candidates.find((other) => says(other.words, gist.words));
    if (earlier) {
      repeats.set(position, earlier.position);
      continue;
    }
    const thinner = candidates.find((other) => says(gist.words, other.words));
    if (thinner) repeats.set(thinner.position, position);
    for (const key of keys) seen.set(key, [...(seen.get(key) ?? []).slice(-MAX_CANDIDATES), gist]);
  }
  for (const [position, kept] of repeats) {
    let last = kept;
    while (repeats.has(last)) last = repeats.get(last) ?? last;
    repeats.set(position, last);
  }
  return repeats;
}

function gistOf({ text, context, sourceIds }: Statement, position: number): Gist {
  const words: string[] = [];
  const particulars: string[] = [];
  for (const [i, word] of (text.normalize("NFKC").match(WORD) ?? []).entries()) {
    const lower = word.toLowerCase();
    const isExact = DECISIVE_WORDS.has(lower) || !/\p{L}/u.test(word) || /^[B-Z]$/.test(word);
    const found = isExact ? [lower] : terms(lower).filter((term) => !FILLER.has(term));
    const isName = i > 0 && /\p{Lu}/u.test(word);
    if (NEGATION.test(word)) particulars.push(lower);
    else if (isExact || /\p{N}/u.test(word) || NEGATING_PREFIX.test(lower)) particulars.push(...found);
    words.push(...(isName ? (found.length > 0 ? found : [lower]).map((term) => `^${term}`) : found));
  }
  // "It defaults to 100" is about whatever came before, so only the same source can be repeating it.
  const needsContext = POINTS_BACK.test(text) || words.length < MIN_TERMS;
  const setting = [context, needsContext && `${sourceIds} ${text}`];
  return { position, words, particulars: [...setting, ...particulars.sort()].join(" ") };
}

/** A repeat shares all of its words, or its opening, or its ending. */
function keysOf({ words, particulars }: Gist): string[] {
  const bare = words.map(withoutNameSign);
  return [bare.toSorted(), bare.slice(0, 2), bare.slice(-2)].map((part, i) => `${i} ${part} ${particulars}`);
}

/** Whether `fuller` says all that `other` does: the same with a clause moved, or with a few more plain words. */
function says(fuller: string[], other: string[]): boolean {
  const [long, short] = [fuller.map(withoutNameSign), other.map(withoutNameSign)];
  if (long.length === short.length) return ` ${[...long, ...long].join(" ")} `.includes(` ${short.join(" ")} `);
  if (long.length < short.length || short.length < long.length * MIN_SHARE) return false;
  let matched = 0;
  for (const [i, word] of long.entries()) {
    if (word === short[matched]) matched++;
    else if (i === 0 || fuller[i]?.startsWith("^")) return false;
  }
  return matched === short.length;
}

function withoutNameSign(word: string): string {
  return word.replace("^", "");
}
