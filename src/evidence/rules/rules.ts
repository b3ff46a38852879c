import type { Check, Verdict } from "../../state/result.js";
import type { Word } from "../wording/parse-sentence.js";
import { vocabulary } from "../wording/vocabulary.js";
import { CLOSE_FIT, type Clash } from "./clashes.js";
import type { ComparedPassage, Comparison } from "./comparison.js";
import { missingNames } from "./names.js";
import { exchangedSmallWord } from "./small-words.js";

/** Every number that was fitted to data. `npm run eval:claims` fits them afresh in each fold. */
export interface Tuning {
  /** The least overlap that counts as support. */
  threshold: number;
  /** Taken off the overlap when the source lacks part of a name. */
  namePenalty: number;
  /** What a general word such as "provide" weighs, or one word of a name, against 1 for any other. */
  lightWeight: number;
  /** How much more the last word weighs than the first: a sentence opens with its topic and ends with its news. */
  tilt: number;
  /** How closely a passage must match around a difference for that to count against the claim. */
  leastFit: number;
}

export const TUNING: Tuning = { threshold: 0.54, namePenalty: 0.1, lightWeight: 0.5, tilt: 0.6, leastFit: 0.55 };

interface Objection {
  verdict: Verdict;
  reason: string;
  passage?: ComparedPassage;
}

const SUPERLATIVE = /^(?:\p{Ll}{3,}est|best|worst|sole)$/u;
const NOT_SUPERLATIVE = /(?:inter|for|qu|sugg|prot|cont|harv|inv|arr|dig|manif|hon|mod|w|lat)est$/;
const MAX_EVIDENCE = 3;

/** The rules' verdict on a claim that is not a quote. */
export function applyRules(comparison: Comparison, tuning: Tuning = TUNING): Check {
  const overlap = overlapOf(comparison, tuning);
  const isRelated = overlap >= tuning.threshold / 2;
  const objection = isRelated ? objectionTo(comparison, tuning) : undefined;
  const shown = objection?.passage ? [objection.passage] : passagesToShow(comparison);
  const check = { checkedBy: "rules" as const, evidence: shown.map(({ excerpt }) => excerpt.evidence) };
  if (objection) return { ...check, verdict: objection.verdict, reason: objection.reason };
  if (overlap >= tuning.threshold) return { ...check, verdict: "supported" };
  if (overlap < tuning.threshold * 0.7) {
    return { ...check, verdict: "unsupported", reason: "No passage was found that shares enough of its wording." };
  }
  const lacking = [...comparison.absent].map(({ text }) => text);
  const detail = lacking.length > 0 ? `not found: ${listed(lacking)}` : "its words stand apart there";
  return { ...check, verdict: "partial", reason: `Only part of its wording matches the source; ${detail}.` };
}

/**
 * From 0 to 1, the mean of two shares of the claim's words: those found together, within three sentences of each
 * source, and those found when each clause may choose its own sentence.
 */
export function overlapOf(comparison: Comparison, { lightWeight, tilt, namePenalty }: Tuning): number {
  const { claim, passages } = comparison;
  const { general } = vocabulary();
  const words = [...new Map(claim.words.toReversed().map((word) => [word.term || word.text, word])).values()];
  const weightOf = (word: Word): number =>
    (word.isName || general.has(word.term) ? lightWeight : 1) * (1 + (tilt * word.start) / claim.text.length);
  const weigh = (some: Word[]): number => some.reduce((sum, word) => sum + weightOf(word), 0);
  const shared = (some: Word[], found: Set<Word>): number => weigh(some.filter((word) => found.has(word)));

  const bestBySource = new Map<number, Set<Word>>();
  for (const { excerpt, nearby } of passages) {
    const best = bestBySource.get(excerpt.evidence.sourceId);
    if (!best || shared(words, nearby) > shared(words, best)) bestBySource.set(excerpt.evidence.sourceId, nearby);
  }
  const together = shared(words, new Set([...bestBySource.values()].flatMap((found) => [...found])));

  let byClause = 0;
  for (const clause of new Set(words.map((word) => word.clause))) {
    const inClause = words.filter((word) => word.clause === clause);
    byClause += Math.max(0, ...passages.map(({ own }) => shared(inClause, own)));
  }
  const penalty = missingNames(comparison).partly.length > 0 ? namePenalty : 0;
  return words.length === 0 ? 0 : (together + byClause) / (2 * weigh(words)) - penalty;
}

/** What speaks against a claim however many of its words are found. */
export function objectionTo(comparison: Comparison, { leastFit }: Tuning): Objection | undefined {
  const { claim, passages, absent } = comparison;
  const telling = comparison.clashes().filter((clash) => clash.fit >= leastFit && isTelling(clash, comparison));
  const clash = telling.find(contradicts) ?? telling[0];
  if (clash) {
    const verdict = contradicts(clash) ? "contradicted" : "partial";
    return { verdict, reason: describe(clash), passage: passages[clash.passage] };
  }

  const [closest] = passagesToShow(comparison);
  const exchanged = exchangedSmallWord(claim.text, closest?.sentence.text ?? "");
  if (exchanged) return { verdict: "partial", reason: instead(exchanged.found, exchanged.claimed), passage: closest };

  // "One reason" counts nothing that a source must count too.
  const figures = [...absent].filter(({ figure, text }) => figure && !/^one$/i.test(text)).map(({ text }) => text);
  const isRanked = !/\b(?:one of|some of|among) the\b/i.test(claim.text);
  const superlatives = [...absent].filter(
    ({ text }) => isRanked && SUPERLATIVE.test(text) && !NOT_SUPERLATIVE.test(text),
  );
  const lacking = [...figures, ...replacedNames(comparison), ...superlatives.map(({ text }) => text)];
  if (lacking.length === 0) return undefined;
  return { verdict: "partial", reason: `The closest passages do not give ${listed(lacking)}.` };
}

/** Another name or noun may mean the same thing, and a hedge denies nothing. */
function contradicts({ kind, fit }: Clash): boolean {
  return fit >= CLOSE_FIT && kind !== "hedge" && kind !== "name" && kind !== "unit";
}

/** Sentences are full of names, so another name tells only if the claim's is absent or stands somewhere unrelated. */
function isTelling({ kind, claimed, fit, agreement }: Clash, { absent, claim }: Comparison): boolean {
  if (kind === "hedge") return fit - agreement >= 0.5;
  if (kind !== "name") return true;
  const mayBeOrdinary = !claimed.isName || (claimed.opens && !claim.words[1]?.isName);
  if (absent.has(claimed)) return !mayBeOrdinary || fit >= CLOSE_FIT;
  const isSpelledOut = agreement === 0 && /^[A-Z]+s?$/.test(claimed.text);
  return fit >= CLOSE_FIT && agreement < fit / 2 && !isSpelledOut;
}

/** A name that the source lacks may only have been added, unless the closest passage names something else. */
function replacedNames(comparison: Comparison): string[] {
  const words = passagesToShow(comparison)[0]?.sentence.words ?? [];
  const namesAnother = words.some(({ isName, opens, term }) => isName && !opens && !comparison.claim.terms.has(term));
  return namesAnother ? missingNames(comparison).wholly : [];
}

function describe({ kind, claimed, found }: Clash): string {
  if (kind === "hedge") return "The closest passage says this only with a reservation.";
  if (kind === "roles") return `The closest passage has “${claimed.text}” and “${found.text}” the other way round.`;
  if (kind !== "negation") return instead(found.text, claimed.text);
  return claimed.negated
    ? "The claim has a negation that the closest passage lacks."
    : "The closest passage has a negation that the claim lacks.";
}

function instead(found: string, claimed: string): string {
  return `The closest passage has “${found}” where the claim has “${claimed}”.`;
}

/** The passage that shares most with the claim, then those that add most. */
function passagesToShow({ passages }: Comparison): ComparedPassage[] {
  const shown: ComparedPassage[] = [];
  const covered = new Set<Word>();
  const gain = ({ own }: ComparedPassage): number =>
    [...own].reduce((sum, word) => sum + (covered.has(word) ? 0 : word.figure ? 2 : 1), 0);
  while (shown.length < MAX_EVIDENCE) {
    const [next] = passages.toSorted((a, b) => gain(b) - gain(a));
    if (!next || gain(next) < (shown.length === 0 ? 1 : 2)) break;
    shown.push(next);
    for (const word of next.own) covered.add(word);
  }
  return shown;
}

function listed(words: string[]): string {
  return [...new Set(words)]
    .slice(0, 4)
    .map((word) => `“${word}”`)
    .join(", ");
}
