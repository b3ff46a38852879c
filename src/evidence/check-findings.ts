// The first two tiers, for one claim and what was found on it.
import type { Check } from "../state/result.js";
import { terms } from "../text/terms.js";
import { MIN_CLOSENESS } from "./collect-findings.js";
import type { Finding } from "./page-index.js";
import { inFull } from "./quote.js";
import { compare } from "./rules/comparison.js";
import { describeDenial, describeLimit } from "./rules/objections.js";
import { applyRules, type Ruling, TUNING, type Tuning } from "./rules/rules.js";
import { languageOf } from "./wording/language-of.js";
import { parseSentence } from "./wording/parse-sentence.js";

export interface Subject {
  text: string;
  language?: string;
}

/** Among hundreds of sources some will share words by chance, so one that is not cited must share more. */
const UNCITED: Tuning = { ...TUNING, threshold: 0.75 };
const MAX_CLAIM_LENGTH = 3000;
/** A shorter fragment occurs in too many sentences to show anything. */
const MIN_FRAGMENT_LENGTH = 3;
/** A claim that knows of it, or that gives it. */
const WITHDRAWAL = /\b(?:supersed|withdr|obsolet|rescind|repeal|retract|former|earlier|previous)/i;

export function unchecked(reason: string): Check {
  return { verdict: "unchecked", checkedBy: null, evidence: [], reason };
}

/** The first tier: undefined unless the claim is a faithful quote that its source stands by. */
function checkQuoted({ text }: Subject, findings: Finding[]): Check | undefined {
  const quotes = findings.flatMap(({ quoted }) => (quoted?.faithful && !quoted.denial ? quoted : []));
  const telling = quotes.filter(({ whole }) => whole || terms(text).length >= MIN_FRAGMENT_LENGTH);
  if (telling.length === 0) return undefined;
  return { verdict: "supported", checkedBy: "quote", evidence: telling.map(({ evidence }) => evidence) };
}

/** The claim's very words are there, and mean something else. */
function checkMisquoted(findings: Finding[]): Check | undefined {
  const quotes = findings.flatMap(({ quoted }) => quoted ?? []);
  const quoted = quotes.find(({ denial }) => denial) ?? quotes.find(({ faithful }) => !faithful);
  if (!quoted) return undefined;
  const check = { checkedBy: "rules" as const, evidence: [inFull(quoted)] };
  if (quoted.denial) return { ...check, verdict: "contradicted", reason: describeDenial(quoted.denial) };
  const reason = quoted.limit ? describeLimit(quoted.limit) : "It is cut from a sentence that denies or hedges it.";
  return { ...check, verdict: "partial", reason };
}

/** Checks a claim against the sources that it cites, taken together. */
export function checkCited(subject: Subject, findings: Finding[], citations: number, tuning: Tuning = TUNING): Ruling {
  const standing = findings.filter(({ source, excerpts }) => !source.retracted && excerpts.length > 0);
  const retracted = findings.filter(({ source }) => source.retracted);
  if (retracted.length === citations) {
    const reason = "Its source has been retracted.";
    return { check: { verdict: "unsupported", checkedBy: "rules", evidence: [], reason } };
  }
  if (standing.length === 0) return { check: unchecked("Its source could not be read.") };

  const ruling = checkWording(subject, standing, tuning);
  const { check } = ruling;
  const withdrawn = standing.every(({ status }) => status?.isWithdrawn) ? standing[0]?.status : undefined;
  if (withdrawn && !WITHDRAWAL.test(subject.text)) {
    const caution = `Its source no longer stands: “${withdrawn.text}”`;
    const lowered: Check = { ...check, verdict: "partial", checkedBy: "rules", reason: caution };
    return check.verdict === "supported" ? { check: lowered, caution } : { check, caution: ruling.caution };
  }
  const compared = standing.filter((finding) => !isForeignTo(subject, finding)).length;
  if (compared + retracted.length >= citations || !["partial", "unsupported"].includes(check.verdict)) return ruling;
  const reason = "One of its sources could not be read or is in another language, and the rest do not show it.";
  return { check: unchecked(reason) };
}

function checkWording(subject: Subject, findings: Finding[], tuning: Tuning): Ruling {
  const byQuote = checkQuoted(subject, findings);
  if (byQuote) return { check: byQuote };

  const comparable = findings.filter((finding) => !isForeignTo(subject, finding));
  if (comparable.length === 0)
    return { check: unchecked("It is in another language than its source, which rules cannot compare.") };
  if (subject.text.length > MAX_CLAIM_LENGTH) return { check: unchecked("It is too long to be checked as one claim.") };
  const claim = parseSentence(subject.text, subject.language);
  if (claim.words.length === 0) return { check: unchecked("It has no words that rules can look for.") };

  const comparison = compare(claim, comparable);
  const ruling = applyRules(comparison, tuning);
  const misquoted = checkMisquoted(findings);
  if (!misquoted || (ruling.check.verdict === "contradicted" && misquoted.verdict !== "contradicted")) return ruling;
  return { check: misquoted, caution: misquoted.reason };
}

/** Checks a claim against one source that it does not cite. The sentences around a passage earn it nothing. */
export function checkAlone(subject: Subject, finding: Finding): Ruling {
  const excerpts = finding.excerpts.map((excerpt) => ({ ...excerpt, before: "", after: "" }));
  return checkCited(subject, [{ ...finding, excerpts }], 1, UNCITED);
}

/** Whether a source that is not cited is worth reading against the claim. */
export function isClose({ closeness, quoted }: Finding): boolean {
  return quoted !== undefined || closeness >= MIN_CLOSENESS;
}

export function supports(subject: Subject, finding: Finding): boolean {
  return isClose(finding) && checkAlone(subject, finding).check.verdict === "supported";
}

export function isForeignTo({ language }: Subject, source: Partial<Finding>): boolean {
  if (!language || !source.language || language === source.language) return false;
  // A page may mix languages; then its closest sentence decides.
  return (source.closeness ?? 0) < 0.9 && languageOf(source.excerpts?.[0]?.evidence.quote ?? "") !== language;
}
