import type { Check } from "../../state/result.js";
import { isSection } from "../wording/figures.js";
import type { Word } from "../wording/parse-sentence.js";
import { vocabulary } from "../wording/vocabulary.js";
import { type Comparison, passagesToShow } from "./comparison.js";
import { missingNames } from "./names.js";
import { listed, type Objection, objectionsTo } from "./objections.js";

/** The numbers that were fitted to the three claim sets. */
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

export interface Ruling {
  check: Check;
  /** What code has found that a judge should be told. */
  caution?: string;
  /** Present where the verdict rests on wording alone, so that a checker may know better. */
  grounds?: Grounds;
}

export interface Grounds {
  comparison: Comparison;
  overlap: number;
  objections: Objection[];
}

/** Models read past these, and code does not. */
const WORTH_TELLING: Objection["kind"][] = ["denial", "limit", "strength", "figure", "unit", "lacks a figure"];

/** The rules' verdict on a claim that is not a quote. */
export function applyRules(comparison: Comparison, tuning: Tuning = TUNING): Ruling {
  const overlap = overlapOf(comparison, tuning);
  const objections = overlap >= tuning.threshold / 2 ? objectionsTo(comparison, tuning.leastFit) : [];
  const grounds = { comparison, overlap, objections };
  const caution = objections.find(({ kind }) => WORTH_TELLING.includes(kind))?.reason;
  const shown = objections[0]?.passage ? [objections[0].passage] : passagesToShow(comparison);
  const evidence = shown.map(({ excerpt }) => excerpt.evidence);
  return { check: { checkedBy: "rules", evidence, ...verdictOf(grounds, tuning) }, caution, grounds };
}

function verdictOf(
  { comparison, overlap, objections: [objection] }: Grounds,
  { threshold }: Tuning,
): Pick<Check, "verdict" | "reason"> {
  if (objection) return { verdict: objection.verdict, reason: objection.reason };
  if (overlap >= threshold) return { verdict: "supported" };
  if (overlap < threshold * 0.7)
    return { verdict: "unsupported", reason: "No passage was found that shares enough of its wording." };
  const lacking = [...comparison.absent].map(({ text }) => text);
  const detail = lacking.length > 0 ? `not found: ${listed(lacking)}` : "its words stand apart there";
  return { verdict: "partial", reason: `Only part of its wording matches the source; ${detail}.` };
}

/**
 * From 0 to 1, the mean of two shares of the claim's words: those found together, within three sentences of each
 * source, and those found when each clause may choose its own sentence.
 */
function overlapOf(comparison: Comparison, { lightWeight, tilt, namePenalty }: Tuning): number {
  const { claim, passages } = comparison;
  const { general } = vocabulary();
  const asserted = claim.words.filter(({ figure }) => !figure || !isSection(figure));
  const words = [...new Map(asserted.toReversed().map((word) => [word.term || word.text, word])).values()];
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
