import { setImmediate as nextTurn } from "node:timers/promises";
import type { Check, Claim } from "../state/result.js";
import { checkArithmetic } from "./arithmetic.js";
import { checkAlone, checkCited, isClose, isForeignTo, type Subject, supports, unchecked } from "./check-findings.js";
import { type CollectedFindings, collectFindings } from "./collect-findings.js";
import { countIndependent } from "./consensus.js";
import { askJudge, type CitedPassage, type Judge, type JudgedCheck, REMARK } from "./judge.js";
import { type Finding, wantedFor } from "./page-index.js";
import type { SentenceReader } from "./rules/comparison.js";
import type { SourceText } from "./source-text.js";
import { languageOf } from "./wording/language-of.js";
import { type ParsedSentence, parseSentence } from "./wording/parse-sentence.js";

export type { Judge };

export interface ClaimToCheck {
  text: string;
  sourceIds: number[];
  /** What the claim needs to be understood, such as a table row's header. */
  context?: string;
  /** The sentence before it, where that is not the claim before it. */
  after?: string;
  /** Its writer marked it as their own inference or advice. */
  isReasoning?: boolean;
  /** The passages that its writer cited; if it cites none, those of its neighbours. */
  passages?: CitedPassage[];
}

export type CheckedClaim = Check & Pick<Claim, "kind" | "sourceIds" | "consensus">;

/** Whether a judge found the sentence to be a transition or a comment rather than a claim. */
export function wasRemark({ reason }: Check): boolean {
  return reason === REMARK.reason;
}

interface Examined extends CollectedFindings {
  claim: ClaimToCheck;
  subject: Subject;
  isForeign: boolean;
}

interface Ruled {
  check: Check;
  /** The sources in which the rules find the claim. */
  supporters: Finding[];
}

const REMEMBERED_SENTENCES = 2000;
const FEW_WORDS = 0.35;
const MAX_FOUND_CITATIONS = 3;
const POINTS_BACK = /^(?:\w+ ){0,2}(?:it|its|this|these|those|they|their|such|he|his|she|her)\b/i;

/** A verdict for each claim, in order: by the judge if there is one, else by quote or by rules. */
export async function checkClaims(
  claims: ClaimToCheck[],
  sources: SourceText[],
  { judge }: { judge?: Judge } = {},
): Promise<CheckedClaim[]> {
  if (claims.length === 0) return [];
  const { gathered, languages } = await collectFindings(claims.map(wantedFor), sources);
  // A short claim may not show its language; the rest of the report does.
  const usualLanguage = languageOf(claims.map(({ text }) => text).join(" "));
  const read = memoizedParser();

  const all = claims.map((claim, i): Examined => {
    const { cited = [], others = [] } = gathered[i] ?? {};
    const subject = { text: claim.text, language: languageOf(claim.text) ?? usualLanguage, read };
    const isForeign =
      claim.sourceIds.length > 0
        ? cited.some((finding) => isForeignTo(subject, finding))
        : languages.filter((language) => isForeignTo(subject, { language })).length > languages.length / 2;
    return { claim, subject, cited, others, isForeign };
  });

  const ruled = await applyRules(all, Boolean(judge));
  const judged = judge && (await applyJudge(judge, ruled, sources));
  return [...ruled].map(([one, byRules]) => settle(one, byRules, judged?.get(one)));
}

/** Code has the last word on arithmetic, the judge on the rest. Rules can check a fact, but no reasoning. */
function settle(one: Examined, { check, supporters }: Ruled, judged: JudgedCheck | undefined): CheckedClaim {
  const { claim } = one;
  const { isInference, ...verdict }: JudgedCheck = judged ?? check;
  const working = checkArithmetic(claim.text);
  // A sum that a source itself gives is that source's statement.
  const isQuoted = check.checkedBy === "quote";
  if (isQuoted || !(working || claim.isReasoning || isInference))
    return { kind: "fact", ...withConsensus(one, verdict, supporters) };

  const own = { kind: working ? "calculation" : "analysis", sourceIds: claim.sourceIds, consensus: 0 } as const;
  // Reasoning never gets a citation that its writer did not give it.
  const evidence = verdict.evidence.filter(({ sourceId }) => claim.sourceIds.includes(sourceId));
  if (working?.mistake)
    return { ...own, verdict: "contradicted", checkedBy: "rules", evidence: [], reason: working.mistake };
  if (judged && !wasRemark(judged)) return { ...own, ...verdict, evidence };
  return { ...own, ...unchecked("It is reasoning, and no model has judged it."), evidence };
}

async function applyRules(all: Examined[], mayBeOverruled: boolean): Promise<Map<Examined, Ruled>> {
  const ruled = new Map<Examined, Ruled>();
  for (const one of all) {
    await nextTurn();
    const { claim, subject, cited, others } = one;
    const citations = new Set(claim.sourceIds).size;
    const check = citations > 0 ? checkCited(subject, cited, citations) : checkUncited(one);
    const candidates = mayBeOverruled || check.verdict === "supported" ? [...cited, ...others] : [];
    ruled.set(one, { check, supporters: candidates.filter((finding) => supports(subject, finding)) });
  }
  return ruled;
}

function checkUncited({ subject, others, isForeign }: Examined): Check {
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

async function applyJudge(
  judge: Judge,
  ruled: Map<Examined, Ruled>,
  sources: SourceText[],
): Promise<Map<Examined, JudgedCheck | undefined>> {
  const all = [...ruled.keys()];
  const standing = new Set(sources.filter(({ retracted }) => !retracted).map(({ id }) => id));
  const cases = [...ruled].map(([{ claim, cited, others, isForeign }, { check }], i) => ({
    claim: standingAlone(claim, claim.after ?? all[i - 1]?.claim.text),
    sourceIds: claim.sourceIds,
    passages: (claim.passages ?? []).filter(({ sourceId }) => standing.has(sourceId)),
    caution: cautionOn(claim, check),
    findings: claim.sourceIds.length > 0 ? cited.filter(({ source }) => !source.retracted) : others.slice(0, 4),
    isReworded: isForeign || (cited.length > 0 && cited.every(({ closeness }) => closeness < FEW_WORDS)),
  }));
  const checks = await askJudge(judge, cases, sources);
  return new Map(all.map((one, i) => [one, checks[i]]));
}

/** Models read past a changed figure, which code does not. */
function cautionOn({ text, isReasoning }: ClaimToCheck, byRules: Check): string | undefined {
  if (checkArithmetic(text))
    return "code checks its arithmetic; check that its inputs are given or are common constants";
  if (isReasoning) return "the writer gives it as an inference";
  return byRules.verdict === "contradicted" && /\d/.test(byRules.reason ?? "")
    ? `code suspects: ${byRules.reason}`
    : undefined;
}

/** A row with each cell under its column's name; a sentence that points back, with the one before it. */
function standingAlone({ text, context }: ClaimToCheck, previous?: string): string {
  if (!context) return previous && POINTS_BACK.test(text) ? `${text} (It follows: "${previous}")` : text;
  const [cells, columns] = [text.split(" | "), context.split(" | ")];
  if (cells.length > columns.length) return `${text} (${context})`;
  return cells.map((cell, i) => (columns[i]?.trim() ? `${columns[i]}: ${cell}` : cell)).join("; ");
}

function withConsensus(
  { claim, subject, cited, others }: Examined,
  check: Check,
  supporters: Finding[],
): Omit<CheckedClaim, "kind"> {
  if (check.verdict !== "supported") return { ...check, sourceIds: claim.sourceIds, consensus: 0 };
  const shownIds = check.evidence.map(({ sourceId }) => sourceId);
  // A model's word for one source counts, although the rules cannot see why.
  const vouched = [...cited, ...others].filter(
    ({ source }) => check.checkedBy === "model" && source.id === shownIds[0],
  );
  const consensus = Math.max(1, countIndependent([...new Set([...supporters, ...vouched])]));
  if (claim.sourceIds.length > 0) return { ...check, sourceIds: claim.sourceIds, consensus };

  // Each citation that is added comes with its passage.
  const further = supporters.filter(({ source }) => !shownIds.includes(source.id)).slice(0, MAX_FOUND_CITATIONS - 1);
  const evidence = [...check.evidence, ...further.flatMap((finding) => checkAlone(subject, finding).evidence)];
  return { ...check, evidence, sourceIds: [...new Set(evidence.map(({ sourceId }) => sourceId))], consensus };
}

/** Titles, headings and much-cited sentences come up for claim after claim. */
function memoizedParser(): SentenceReader {
  const readings = new Map<string, ParsedSentence>();
  return (text, language) => {
    const key = `${language} ${text}`;
    if (readings.size >= REMEMBERED_SENTENCES) readings.clear();
    const reading = readings.get(key) ?? parseSentence(text, language);
    readings.set(key, reading);
    return reading;
  };
}
