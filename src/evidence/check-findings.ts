// The first two tiers, for one claim and what was found on it.
import type { Check } from "../state/result.js";
import { terms } from "../text/terms.js";
import { MIN_CLOSENESS } from "./collect-findings.js";
import type { Finding } from "./page-index.js";
import { compare, type SentenceReader } from "./rules/comparison.js";
import { applyRules, TUNING, type Tuning } from "./rules/rules.js";
import { languageOf } from "./wording/language-of.js";

export interface Subject {
  text: string;
  language?: string;
  read: SentenceReader;
}

/** Among hundreds of sources some will share words by chance, so one that is not cited must share more. */
const UNCITED: Tuning = { ...TUNING, threshold: 0.75 };
const MAX_CLAIM_LENGTH = 3000;
/** A shorter fragment occurs in too many sentences to show anything. */
const MIN_FRAGMENT_LENGTH = 3;

export function unchecked(reason: string): Check {
  return { verdict: "unchecked", checkedBy: null, evidence: [], reason };
}

/** The first tier: undefined unless the claim is a faithful quote. */
export function checkQuoted({ text }: Subject, findings: Finding[]): Check | undefined {
  const quotes = findings.flatMap(({ source, quoted }) => (quoted?.faithful && !source.retracted ? quoted : []));
  const telling = quotes.filter(({ whole }) => whole || terms(text).length >= MIN_FRAGMENT_LENGTH);
  if (telling.length === 0) return undefined;
  return { verdict: "supported", checkedBy: "quote", evidence: telling.map(({ evidence }) => evidence) };
}

/** Checks a claim against the sources that it cites, taken together. */
export function checkCited(subject: Subject, findings: Finding[], citations: number, tuning: Tuning = TUNING): Check {
  const standing = findings.filter(({ source, excerpts }) => !source.retracted && excerpts.length > 0);
  const retracted = findings.filter(({ source }) => source.retracted);
  if (retracted.length === citations) {
    return { verdict: "unsupported", checkedBy: "rules", evidence: [], reason: "Its source has been retracted." };
  }
  if (standing.length === 0) return unchecked("Its source could not be read.");

  const byQuote = checkQuoted(subject, standing);
  if (byQuote) return byQuote;

  const comparable = standing.filter((finding) => !isForeignTo(subject, finding));
  if (comparable.length === 0)
    return unchecked("It is in another language than its source, which rules cannot compare.");
  if (subject.text.length > MAX_CLAIM_LENGTH) return unchecked("It is too long to be checked as one claim.");
  const claim = subject.read(subject.text, subject.language);
  if (claim.words.length === 0) return unchecked("It has no words that rules can look for.");

  const check = applyRules(compare(claim, comparable, subject.read), tuning);
  if (check.verdict === "contradicted") return check;
  const cut = standing.find(({ quoted }) => quoted?.faithful === false)?.quoted;
  if (cut) {
    const reason = "It is cut from a sentence whose other words deny, hedge or limit it.";
    return { verdict: "partial", checkedBy: "rules", evidence: [cut.evidence], reason };
  }
  const sawAll = comparable.length + retracted.length >= citations;
  return check.verdict === "supported" || sawAll
    ? check
    : unchecked("One of its sources could not be read or is in another language, and the rest do not show it.");
}

/** Checks a claim against one source that it does not cite. The sentences around a passage earn it nothing. */
export function checkAlone(subject: Subject, finding: Finding): Check {
  const excerpts = finding.excerpts.map((excerpt) => ({ ...excerpt, before: "", after: "" }));
  return checkCited(subject, [{ ...finding, excerpts }], 1, UNCITED);
}

/** Whether a source that is not cited is worth reading against the claim. */
export function isClose({ closeness, quoted }: Finding): boolean {
  return quoted !== undefined || closeness >= MIN_CLOSENESS;
}

export function supports(subject: Subject, finding: Finding): boolean {
  return isClose(finding) && checkAlone(subject, finding).verdict === "supported";
}

export function isForeignTo({ language }: Subject, source: Partial<Finding>): boolean {
  if (!language || !source.language || language === source.language) return false;
  // A page may mix languages; then its closest sentence decides.
  return (source.closeness ?? 0) < 0.9 && languageOf(source.excerpts?.[0]?.evidence.quote ?? "") !== language;
}
