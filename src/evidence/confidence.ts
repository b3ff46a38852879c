import type { Claim, Verdict } from "../state/result.js";
import { counted } from "../text/format.js";
import { siteOf } from "../text/url.js";

/** Evidence below this strength is worth another round of searching. */
export const WEAK = 0.5;

interface RatedSource {
  url: string;
  quality: number;
}

type RatedClaim = Pick<Claim, "verdict" | "sourceIds" | "consensus" | "conflicts">;

/** How well a report answers its question. */
export interface Answer {
  /** From 0 to 1. */
  fit: number;
  reason: string;
  /** The claims that give the answer, or stand where it should be. */
  claims: RatedClaim[];
}

interface Findings {
  claims: RatedClaim[];
  answer: Answer;
  sources: (RatedSource & { id: number })[];
  conflicts: readonly unknown[];
  openQuestions: readonly unknown[];
}

const CREDIT: Record<Verdict, number> = { supported: 1, partial: 0.5, unchecked: 0.4, unsupported: 0, contradicted: 0 };
/** What is left of the confidence when sources dispute the answer itself. */
const DISPUTED_ANSWER = 0.6;
/** What each other conflict and each open question costs, and how many of each count. Candour must stay cheap. */
const ASIDE = { cost: 0.02, most: 3 };

/**
 * How much a set of sources can bear, from 0 to 1, before any report exists. Each site counts once, by its best page,
 * and closes a share of the remaining doubt: one ordinary page gives 0.35, two 0.58, one official source 0.6.
 */
export function strengthOf(sources: readonly RatedSource[]): number {
  const bestBySite = new Map<string, number>();
  for (const { url, quality } of sources) {
    const site = siteOf(url);
    bestBySite.set(site, Math.max(quality, bestBySite.get(site) ?? 0));
  }
  // Many poor sites do not add up to a good one.
  const best = [...bestBySite.values()].sort((a, b) => b - a).slice(0, 4);
  return 1 - best.reduce((doubt, quality) => doubt * (1 - 0.7 * quality), 1);
}

/** How far a reader can rely on a report's answer, from 0 to 1, by the formula in docs/evidence.md. */
export function confidenceOf(findings: Findings): { confidence: number; confidenceReasons: string[] } {
  const { claims, answer, sources, conflicts, openQuestions } = findings;
  if (claims.length === 0)
    return { confidence: 0, confidenceReasons: ["The report makes no claim that could be checked."] };

  const supported = claims.filter(({ verdict }) => verdict === "supported");
  const unchecked = claims.filter(({ verdict }) => verdict === "unchecked");
  const corroborated = supported.filter(({ consensus }) => consensus > 1);
  const citedIds = new Set(claims.flatMap(({ verdict, sourceIds }) => (CREDIT[verdict] > 0 ? sourceIds : [])));
  const cited = sources.filter(({ id }) => citedIds.has(id));
  const isDisputed = answer.claims.some((claim) => claim.conflicts);

  const creditOf = (some: RatedClaim[]): number => mean(some.map(({ verdict }) => CREDIT[verdict]));
  const support = (creditOf(claims) + creditOf(answer.claims.length > 0 ? answer.claims : claims)) / 2;
  const quality = mean(cited.map((source) => source.quality));
  const corroboration = corroborated.length / Math.max(1, supported.length);
  const grounds = 0.5 + 0.2 * quality + 0.2 * strengthOf(cited) + 0.1 * corroboration;
  const asides = Math.min(ASIDE.most, conflicts.length) + Math.min(ASIDE.most, openQuestions.length);
  const agreement = (isDisputed ? DISPUTED_ANSWER : 1) * (1 - ASIDE.cost * asides);

  const sites = new Set(cited.map(({ url }) => siteOf(url))).size;
  const isLocal = cited.length > 0 && cited.every(({ url }) => url.startsWith("file:"));
  const origins = isLocal
    ? counted(sites, "file")
    : `${counted(cited.length, "source")} from ${counted(sites, "site")}`;
  const reasons = [
    answer.reason,
    isDisputed && "Sources disagree on the answer.",
    `${supported.length} of ${counted(claims.length, "claim")} supported.`,
    unchecked.length > 0 && `${counted(unchecked.length, "claim")} could not be checked.`,
    `${origins}, of mean quality ${quality.toFixed(2)}.`,
    corroborated.length > 0 &&
      `${counted(corroborated.length, "claim")} supported by more than one independent ${isLocal ? "file" : "site"}.`,
    conflicts.length > 0 && `${counted(conflicts.length, "conflict")} between sources.`,
    openQuestions.length > 0 && `${counted(openQuestions.length, "question")} left open.`,
  ];
  return {
    confidence: Math.round(answer.fit * support * grounds * agreement * 100) / 100,
    confidenceReasons: reasons.filter((reason) => reason !== false),
  };
}

function mean(values: number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / Math.max(1, values.length);
}
