// "The drug shrank tumours" is in "The drug shrank tumours in mice", and says more.
import { matches } from "../rules/alignment.js";
import { CONDITION, holds } from "../wording/cues.js";
import type { ParsedSentence, Word } from "../wording/parse-sentence.js";

/** A phrase that says for which cases a sentence holds. */
export interface Limit {
  text: string;
  kind: "condition" | "scope" | "share";
  start: number;
  end: number;
}

const CIRCUMSTANCE = /\b(?:when(?:ever)?|once|until|where)(?= )/giu;
const SCOPE =
  /\b(?:in|among|for|at|on|under|with|during|within|above|below|before|after|bei|chez)(?= )|在(?=.{1,12}[中时下])/giu;
const SHARE =
  /\b(?:some|many|most|few|certain|several|einige|manche)(?: of(?: the)?)?(?= \p{L})(?! \w+ly\b)|有些|部分/giu;
const PHRASE_END = /[,;:()—，；。]|[.!?](?:\s|$)|$/u;
/** Beyond this a new statement begins, with limits of its own. */
const NEW_STATEMENT = /[;:—；]|, (?:but|and|yet|so|which|while|whereas|although|though)\b| (?:but|and|because|which) /;
const IS_PAST = /\b(?:was|were|had|did|\p{Ll}{2,}[^e\s]ed)\b/u;
const IS_PRESENT = /\b(?:is|are|has|have|does|do|can|will|must)\b/;
/** These restrict whom or what a finding is about, even in the telling of a single event. */
const POPULATION = /^(?:in|among|under|bei|chez|在)/i;
const SET_PHRASE =
  /^(?:in (?:fact|all|total|addition|general|turn|short|particular|contrast|practice|order|other words|the end)|for (?:example|instance)|at (?:least|most|all|the (?:same )?time)|on (?:the other hand|average)|after all)\b/i;

/** The conditions and scopes that a sentence sets. A date is none: figures are compared apart. */
export function limitsIn({ text, words }: ParsedSentence): Limit[] {
  // What happened once, happened, wherever and whenever it did.
  const isEvent = IS_PAST.test(text) && !IS_PRESENT.test(text);
  const phrases = (opener: RegExp, kind: Limit["kind"]): Limit[] =>
    [...text.matchAll(opener)].map(({ index: start, 0: cue }) => {
      const rest = text.slice(start + cue.length);
      const end = start + cue.length + (kind === "share" ? 0 : rest.search(PHRASE_END));
      return { text: text.slice(start, end), kind, start, end };
    });
  const isScope = (limit: Limit): boolean => {
    const [phrase, [head]] = [limit.text, wordsOf(limit, words)];
    if (!head || head.figure?.kind === "date" || SET_PHRASE.test(phrase)) return false;
    if (!isEvent) return true;
    const isBareNoun = !/^\w+ (?:the|an?|his|her|its|their|this|that) /i.test(phrase) && !head.isName && !head.figure;
    return POPULATION.test(phrase) && (isBareNoun || !/^in/i.test(phrase));
  };
  const isCircumstance = ({ text: phrase, start }: Limit): boolean =>
    !text.endsWith(", ", start) && (!isEvent || /^when \w+(?:ed|en)\b/i.test(phrase));
  return [
    ...phrases(CONDITION, "condition"),
    ...phrases(CIRCUMSTANCE, "condition").filter(isCircumstance),
    ...phrases(SCOPE, "scope").filter(isScope),
    ...phrases(SHARE, "share"),
  ];
}

/**
 * A limit that the sentence sets on the very words that the claim repeats, and that the claim leaves out.
 * A claim with words of its own may be giving the limit in those, and is left to a judge.
 */
export function droppedLimit(claim: ParsedSentence, sentence: ParsedSentence): Limit | undefined {
  const isShared = (word: Word): boolean => claim.words.some((own) => matches(own, word));
  const span = spanOf(claim, sentence);
  const [first, last] = [span[0], span.at(-1)];
  if (!first || !last || span.length < 2) return undefined;

  const { text, words } = sentence;
  const between = (from: number, to: number): Word[] => words.filter(({ start }) => start >= from && start < to);
  const [kept, limits] = [limitsIn(claim), limitsIn(sentence)];
  const isInLimit = (word: Word): boolean =>
    limits.some(({ start, end }) => start > first.start && word.start >= start && word.start < end);
  if (span.filter((word) => !isShared(word) && !isInLimit(word)).length > 1) return undefined;

  return limits.find((limit) => {
    const { kind, start, end } = limit;
    if (kind === "share") return !holds(SHARE, claim.text) && between(end, first.start + 1).length === 1;
    const own = wordsOf(limit, words);
    const gap = start > last.start ? text.slice(last.start, start) : text.slice(start, first.start);
    if (own.every(isShared) || NEW_STATEMENT.test(gap)) return false;
    if (kind === "condition") return !kept.some((other) => other.kind === kind);
    if (own[0] && isShared(own[0])) return false;

    // A scope bears on what it touches: it opens the sentence, or stands among the claim's words or just after them.
    if (start < first.start)
      return between(0, start).length === 0 && (end >= first.start || between(end, first.start).length === 0);
    const isKept =
      start < last.start && own.some(isShared) && claim.text.includes(` ${text.slice(start, end).split(" ")[0]} `);
    return !isKept && between(last.start + 1, start).every(({ figure }) => figure) && !gap.includes(",");
  });
}

/** Without the word that opens it, where the script sets that apart. */
function wordsOf({ text, start, end }: Limit, words: Word[]): Word[] {
  return words.filter((word) => word.start < end && (word.start === start ? word.text === text : word.start > start));
}

/** The shortest run of the sentence's words that holds all of the claim's, in their order. */
function spanOf(claim: ParsedSentence, { words, above }: ParsedSentence): Word[] {
  const wanted = claim.words.filter((own) => !above?.has(own.term) || words.some((word) => matches(own, word)));
  // For each of the claim's words, where the latest run that reaches it begins.
  const starts = wanted.map(() => -1);
  let best: Word[] = [];
  for (const [end, word] of words.entries()) {
    for (const [i, own] of [...wanted.entries()].reverse()) {
      if (matches(own, word)) starts[i] = i === 0 ? end : (starts[i - 1] ?? -1);
    }
    const start = starts.at(-1) ?? -1;
    if (start >= 0 && (best.length === 0 || end - start + 1 < best.length)) best = words.slice(start, end + 1);
  }
  return best;
}
