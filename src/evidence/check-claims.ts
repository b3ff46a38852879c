import { setImmediate as nextTurn } from "node:timers/promises";
import type { Check } from "../state/result.js";
import { checkAlone, checkCited, isClose, isForeignTo, type Subject, supports, unchecked } from "./check-findings.js";
import { countIndependent } from "./consensus.js";
import { type Gathered, gather } from "./gather.js";
import { askJudge, type Judge, REMARK } from "./judge.js";
import { wantedFor } from "./page-index.js";
import type { SentenceReader } from "./rules/comparison.js";
import type { SourceText } from "./source-text.js";
import { languageOf } from "./wording/language-of.js";
import { type Reading, readSentence } from "./wording/reading.js";

export type { Judge };

export interface ClaimToCheck {
  text: string;
  sourceIds: number[];
  /** What the claim needs to be understood, such as a table row's header. */
  context?: string;
}

export type CheckedClaim = Check & { sourceIds: number[]; consensus: number };

/** Whether a judge found the sentence to be a transition or a comment rather than a claim. */
export function wasRemark({ reason }: Check): boolean {
  return reason === REMARK.reason;
}

interface Progress extends Gathered {
  claim: ClaimToCheck;
  subject: Subject;
  check: Check;
  isForeign: boolean;
}

const REMEMBERED_SENTENCES = 2000;
const FEW_WORDS = 0.35;
const MOST_FOUND_CITATIONS = 3;
const POINTS_BACK = /^(?:\w+ ){0,2}(?:it|its|this|these|those|they|their|such|he|his|she|her)\b/i;

/** A verdict for each claim, in order: by quote, else by the judge if there is one, else by rules. */
export async function checkClaims(
  claims: ClaimToCheck[],
  sources: SourceText[],
  { judge }: { judge?: Judge } = {},
): Promise<CheckedClaim[]> {
  if (claims.length === 0) return [];
  const { gathered, languages } = await gather(claims.map(wantedFor), sources);
  // A short claim may not show its language; the rest of the report does.
  const usualLanguage = languageOf(claims.map(({ text }) => text).join(" "));
  const read = rememberingReader();

  const all: Progress[] = [];
  for (const [i, claim] of claims.entries()) {
    const { cited = [], others = [] } = gathered[i] ?? {};
    const subject = { text: claim.text, language: languageOf(claim.text) ?? usualLanguage, read };
    const foreignSources = languages.filter((language) => isForeignTo(subject, { language }));
    const isCited = claim.sourceIds.length > 0;
    const isForeign = isCited
      ? cited.some((finding) => isForeignTo(subject, finding))
      : foreignSources.length > languages.length / 2;
    const check = isCited
      ? checkCited(subject, cited, new Set(claim.sourceIds).size)
      : checkUncited(subject, { cited, others }, isForeign);
    all.push({ claim, subject, cited, others, check, isForeign });
    await nextTurn();
  }
  if (judge) await applyJudge(judge, all, sources);

  const checked: CheckedClaim[] = [];
  for (const progress of all) {
    checked.push(withSupporters(progress));
    await nextTurn();
  }
  return checked;
}

function checkUncited(subject: Subject, { others }: Gathered, isForeign: boolean): Check {
  const quotedFirst = others.filter(isClose).sort((a, b) => Number(!a.quoted) - Number(!b.quoted));
  const checks: Check[] = [];
  for (const finding of quotedFirst) {
    const check = checkAlone(subject, finding);
    if (check.verdict === "supported") return check;
    checks.push(check);
  }
  if (isForeign)
    return unchecked("It cites no source, and the sources are in another language, which rules cannot compare.");

  const closest = checks.find(({ verdict }) => verdict === "contradicted");
  if (closest) return { ...closest, reason: `It cites no source. ${closest.reason}` };
  const reason = "It cites no source, and no passage was found that shares enough of its wording.";
  return { verdict: "unsupported", checkedBy: "rules", evidence: [], reason };
}

async function applyJudge(judge: Judge, all: Progress[], sources: SourceText[]): Promise<void> {
  const open = all.filter(({ check }) => check.checkedBy !== "quote");
  const before = new Map(all.map(({ claim }, i) => [claim, all[i - 1]?.claim]));
  const cases = open.map(({ claim, cited, others, isForeign }) => ({
    claim: standingAlone(claim, before.get(claim)),
    sourceIds: claim.sourceIds,
    findings: claim.sourceIds.length > 0 ? cited.filter(({ source }) => !source.retracted) : others.slice(0, 4),
    isReworded: isForeign || (cited.length > 0 && cited.every(({ closeness }) => closeness < FEW_WORDS)),
  }));
  const checks = await askJudge(judge, cases, sources);
  for (const [i, progress] of open.entries()) progress.check = checks[i] ?? progress.check;
}

/** A row with each cell under its column's name; a sentence that points back, with the one before it. */
function standingAlone({ text, context }: ClaimToCheck, previous?: ClaimToCheck): string {
  if (!context) return previous && POINTS_BACK.test(text) ? `${text} (It follows: "${previous.text}")` : text;
  const [cells, columns] = [text.split(" | "), context.split(" | ")];
  if (cells.length > columns.length) return `${text} (${context})`;
  return cells.map((cell, i) => (columns[i]?.trim() ? `${columns[i]}: ${cell}` : cell)).join("; ");
}

function withSupporters({ claim, subject, check, cited, others }: Progress): CheckedClaim {
  if (check.verdict !== "supported") return { ...check, sourceIds: claim.sourceIds, consensus: 0 };
  const shownIds = check.evidence.map(({ sourceId }) => sourceId);
  const supporters = [...cited, ...others].filter((finding) => supports(subject, finding));
  // A model's word for one source counts, although the rules cannot see why.
  const vouched = [...cited, ...others].filter(
    ({ source }) => check.checkedBy === "model" && source.id === shownIds[0],
  );
  const consensus = Math.max(1, countIndependent([...new Set([...supporters, ...vouched])]));
  if (claim.sourceIds.length > 0) return { ...check, sourceIds: claim.sourceIds, consensus };

  // Each citation that is added comes with its passage.
  const further = supporters.filter(({ source }) => !shownIds.includes(source.id)).slice(0, MOST_FOUND_CITATIONS - 1);
  const evidence = [...check.evidence, ...further.flatMap((finding) => checkAlone(subject, finding).evidence)];
  return { ...check, evidence, sourceIds: [...new Set(evidence.map(({ sourceId }) => sourceId))], consensus };
}

/** Titles, headings and much-cited sentences come up for claim after claim. */
function rememberingReader(): SentenceReader {
  const readings = new Map<string, Reading>();
  return (text, language) => {
    const key = `${language} ${text}`;
    if (readings.size >= REMEMBERED_SENTENCES) readings.clear();
    const reading = readings.get(key) ?? readSentence(text, language);
    readings.set(key, reading);
    return reading;
  };
}
