import { setImmediate as nextTurn } from "node:timers/promises";
import type { Check, Claim } from "../state/result.js";
import { checkArithmetic } from "./arithmetic.js";
import { checkAlone, checkCited, isClose, isForeignTo, type Subject, supports, unchecked } from "./check-findings.js";
import { checkByEntailment } from "./checker/check-by-entailment.js";
import type { Checker } from "./checker/checker.js";
import { type CollectedFindings, collectFindings } from "./collect-findings.js";
import { countIndependent } from "./consensus.js";
import { askJudge, type JudgedCheck, REMARK } from "./judge/ask-judge.js";
import type { Case } from "./judge/first-look.js";
import type { CitedPassage, Judge } from "./judge/judge.js";
import { type Finding, wantedFor } from "./page-index.js";
import type { Ruling } from "./rules/rules.js";
import type { SourceText } from "./source-text.js";
import { languageOf } from "./wording/language-of.js";

export type { Judge };

export interface Checkers {
  judge?: Judge;
  /** Speaks on what the judge does not. */
  checker?: Checker;
  /** The caller looks for more evidence itself for what the judge flags. */
  willMend?: boolean;
}

export interface ClaimToCheck {
  text: string;
  sourceIds: number[];
  /** What the claim needs to be understood, such as a table row's header. */
  context?: string;
  /** The heading of the section that it stands in. */
  heading?: string;
  /** The sentence before it, where it points back to that. */
  after?: string;
  /** Its writer marked it as their own inference or advice. */
  isReasoning?: boolean;
  /** The passages that its writer cited; if it cites none, those of its neighbours. */
  passages?: CitedPassage[];
}

export type CheckedClaim = Check & Pick<Claim, "kind" | "sourceIds" | "consensus" | "answers">;

/** Whether a judge found the sentence to be a transition or a comment rather than a claim. */
export function wasRemark({ reason }: Check): boolean {
  return reason === REMARK.reason;
}

interface Examined extends CollectedFindings {
  claim: ClaimToCheck;
  subject: Subject;
  isForeign: boolean;
  /** By quote or by rules. */
  ruling: Ruling;
}

const FEW_WORDS = 0.35;
const MAX_FOUND_CITATIONS = 3;

/** A verdict for each claim, in order: by the judge if there is one, else by quote, by the checker or by rules. */
export async function checkClaims(
  claims: ClaimToCheck[],
  sources: SourceText[],
  { judge, checker, willMend = false }: Checkers = {},
): Promise<CheckedClaim[]> {
  if (claims.length === 0) return [];
  const all = await examine(claims, sources);
  const standing = new Set(sources.filter(({ retracted }) => !retracted).map(({ id }) => id));
  const cases = judge ? all.map((one) => caseOf(one, standing)) : [];
  const judged = judge ? await askJudge(judge, cases, sources, { looksAgain: !willMend }) : [];

  const checked: CheckedClaim[] = [];
  for (const [i, one] of all.entries()) {
    await nextTurn();
    const { claim, ruling, subject } = one;
    const isOpen = checker && !judged[i] && !claim.isReasoning && ruling.grounds;
    const hypothesis = { text: withColumns(claim), language: subject.language, isCited: claim.sourceIds.length > 0 };
    const entailed = isOpen ? await checkByEntailment(hypothesis, ruling, checker) : undefined;
    checked.push(settle(one, entailed ?? ruling.check, judged[i]));
  }
  return checked;
}

async function examine(claims: ClaimToCheck[], sources: SourceText[]): Promise<Examined[]> {
  const { gathered, languages } = await collectFindings(claims.map(wantedFor), sources);
  // A short claim may not show its language; the rest of the report does.
  const usualLanguage = languageOf(claims.map(({ text }) => text).join(" "));

  const all: Examined[] = [];
  for (const [i, claim] of claims.entries()) {
    await nextTurn();
    const { cited = [], others = [] } = gathered[i] ?? {};
    const subject = { text: claim.text, language: languageOf(claim.text) ?? usualLanguage };
    const citations = new Set(claim.sourceIds).size;
    const isForeign =
      citations > 0
        ? cited.some((finding) => isForeignTo(subject, finding))
        : languages.filter((language) => isForeignTo(subject, { language })).length > languages.length / 2;
    const ruling = citations > 0 ? checkCited(subject, cited, citations) : checkUncited(subject, others, isForeign);
    all.push({ claim, subject, cited, others, isForeign, ruling });
  }
  return all;
}

/** Code has the last word on arithmetic, the judge on the rest. Rules can check a fact, but no reasoning. */
function settle(one: Examined, check: Check, judged: JudgedCheck | undefined): CheckedClaim {
  const { claim } = one;
  const { isInference, ...verdict }: JudgedCheck = judged ?? check;
  const working = checkArithmetic(claim.text);
  // A sum that a source itself gives is that source's statement.
  const isQuoted = check.checkedBy === "quote";
  if (isQuoted || !(working || claim.isReasoning || isInference))
    return { kind: "fact", ...withConsensus(one, verdict) };

  const own = { kind: working ? "calculation" : "analysis", sourceIds: claim.sourceIds, consensus: 0 } as const;
  // Reasoning never gets a citation that its writer did not give it.
  const evidence = verdict.evidence.filter(({ sourceId }) => claim.sourceIds.includes(sourceId));
  if (working?.mistake)
    return { ...own, verdict: "contradicted", checkedBy: "rules", evidence: [], reason: working.mistake };
  if (judged && !wasRemark(judged)) return { ...own, ...verdict, evidence };
  return { ...own, ...unchecked("It is reasoning, and no model has judged it."), evidence };
}

function checkUncited(subject: Subject, others: Finding[], isForeign: boolean): Ruling {
  const quotedFirst = others.filter(isClose).sort((a, b) => Number(!a.quoted) - Number(!b.quoted));
  const rulings: Ruling[] = [];
  for (const finding of quotedFirst) {
    const ruling = checkAlone(subject, finding);
    if (ruling.check.verdict === "supported") return ruling;
    rulings.push(ruling);
  }
  if (isForeign) {
    const reason = "It cites no source, and the sources are in another language, which rules cannot compare.";
    return { check: unchecked(reason) };
  }

  const closest = rulings.find(({ check }) => check.verdict === "contradicted");
  if (closest)
    return { ...closest, check: { ...closest.check, reason: `It cites no source. ${closest.check.reason}` } };
  const reason = "It cites no source, and no passage was found that shares enough of its wording.";
  return { ...rulings[0], check: { verdict: "unsupported", checkedBy: "rules", evidence: [], reason } };
}

function caseOf({ claim, cited, others, isForeign, ruling }: Examined, standing: Set<number>): Case {
  const { text, after, heading, sourceIds, passages = [] } = claim;
  return {
    claim: after ? `${text} (It follows: "${after}")` : withColumns(claim),
    heading,
    sourceIds,
    passages: passages.filter(({ sourceId }) => standing.has(sourceId)),
    caution: cautionOn(claim, ruling),
    findings: sourceIds.length > 0 ? cited.filter(({ source }) => !source.retracted) : others.slice(0, 4),
    isReworded: isForeign || (cited.length > 0 && cited.every(({ closeness }) => closeness < FEW_WORDS)),
  };
}

function cautionOn({ text, isReasoning }: ClaimToCheck, { caution }: Ruling): string | undefined {
  if (checkArithmetic(text))
    return "code checks its arithmetic; check that its inputs are given or are common constants";
  if (isReasoning) return "the writer gives it as an inference";
  return caution && `code suspects: ${caution}`;
}

/** A row with each cell under its column's name. */
function withColumns({ text, context }: ClaimToCheck): string {
  if (!context) return text;
  const [cells, columns] = [text.split(" | "), context.split(" | ")];
  if (cells.length > columns.length) return `${text} (${context})`;
  return cells.map((cell, i) => (columns[i]?.trim() ? `${columns[i]}: ${cell}` : cell)).join("; ");
}

function withConsensus({ claim, subject, cited, others }: Examined, check: Check): Omit<CheckedClaim, "kind"> {
  if (check.verdict !== "supported") return { ...check, sourceIds: claim.sourceIds, consensus: 0 };
  const supporters = [...cited, ...others].filter((finding) => supports(subject, finding));
  const shownIds = check.evidence.map(({ sourceId }) => sourceId);
  // A model's word for one source counts, although the rules cannot see why.
  const vouched = [...cited, ...others].filter(
    ({ source }) => (check.checkedBy === "model" || check.checkedBy === "checker") && source.id === shownIds[0],
  );
  const consensus = Math.max(1, countIndependent([...new Set([...supporters, ...vouched])]));
  if (claim.sourceIds.length > 0) return { ...check, sourceIds: claim.sourceIds, consensus };

  // Each citation that is added comes with its passage.
  const further = supporters.filter(({ source }) => !shownIds.includes(source.id)).slice(0, MAX_FOUND_CITATIONS - 1);
  const evidence = [...check.evidence, ...further.flatMap((finding) => checkAlone(subject, finding).check.evidence)];
  return { ...check, evidence, sourceIds: [...new Set(evidence.map(({ sourceId }) => sourceId))], consensus };
}
