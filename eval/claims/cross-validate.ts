import { hashOf } from "../../src/common/hash.js";
import { checkCited } from "../../src/evidence/check-findings.js";
import { collectFindings } from "../../src/evidence/collect-findings.js";
import { wantedFor } from "../../src/evidence/page-index.js";
import { compare } from "../../src/evidence/rules/comparison.js";
import { objectionTo, overlapOf, TUNING, type Tuning } from "../../src/evidence/rules/rules.js";
import { prepareSource } from "../../src/evidence/source-text.js";
import { languageOf } from "../../src/evidence/wording/language-of.js";
import { parseSentence } from "../../src/evidence/wording/parse-sentence.js";
import type { Row } from "./data.js";
import { type Outcome, scoreOf } from "./score.js";

export const FOLDS = 5;
const MAX_CONTRADICTED_ACCEPTED = 20;
const THRESHOLDS = Array.from({ length: 21 }, (_, i) => (40 + 2 * i) / 100);
const SHAPES = [0.1, 0.2].flatMap((namePenalty) =>
  [0.5, 1].flatMap((lightWeight) =>
    [0, 0.6].flatMap((tilt) =>
      [0.55, 0.7].map((leastFit) => ({ threshold: 0, namePenalty, lightWeight, tilt, leastFit })),
    ),
  ),
);

export interface Measured extends Row {
  fold: number;
  /** For each of SHAPES, the highest threshold at which the claim is accepted. */
  margins: number[];
}

export async function measure(row: Row): Promise<Measured> {
  const source = prepareSource({ id: 1, url: "", title: "", markdown: row.source });
  const { gathered } = await collectFindings([wantedFor({ text: row.claim, sourceIds: [1] })], [source]);
  const findings = gathered[0]?.cited ?? [];
  const subject = { text: row.claim, language: languageOf(row.claim), read: parseSentence };
  const comparison = compare(parseSentence(row.claim, subject.language), findings);
  const { checkedBy } = checkCited(subject, findings, 1, TUNING);
  const isRefused = checkedBy === null || findings[0]?.quoted?.faithful === false;
  const margins = SHAPES.map((shape) => {
    if (checkedBy === "quote") return 1;
    return isRefused || objectionTo(comparison, shape) ? 0 : overlapOf(comparison, shape);
  });
  return { ...row, margins, fold: Number.parseInt(hashOf([row.set, row.group]).slice(0, 8), 16) % FOLDS };
}

/** The most accurate setting among those that accept few enough contradicted claims, or else the one that comes nearest. */
export function fit(rows: Measured[]): { tuning: Tuning; predict: (rows: Measured[]) => Outcome[] } {
  const candidates = SHAPES.flatMap((shape, i) =>
    THRESHOLDS.map((threshold) => {
      const predict = (some: Measured[]): Outcome[] =>
        some.map(({ set, label, margins }) => ({ set, label, accepted: (margins[i] ?? 0) >= threshold }));
      const { mean, contradictedAccepted } = scoreOf(predict(rows));
      const merit = mean - Math.max(0, contradictedAccepted - MAX_CONTRADICTED_ACCEPTED);
      return { tuning: { ...shape, threshold }, predict, merit };
    }),
  );
  return candidates.reduce((best, candidate) => (candidate.merit > best.merit ? candidate : best));
}

/** Each row's outcome under a setting that was fitted without its group. */
export function crossValidate(rows: Measured[]): Outcome[] {
  return Array.from({ length: FOLDS }, (_, held) => {
    const { predict } = fit(rows.filter(({ fold }) => fold !== held));
    return predict(rows.filter(({ fold }) => fold === held));
  }).flat();
}
