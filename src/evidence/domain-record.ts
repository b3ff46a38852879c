import type { DomainRecord, DomainTally } from "../state/feedback.js";
import type { Claim, Source } from "../state/result.js";
import type { Checks } from "../store/feedback.js";
import { isWeb, siteOf } from "../text/url.js";
import { movedByRecord } from "./quality.js";

/** That a page says what it was cited for does not make it true, so being cited often can earn only so much. */
const MAX_FROM_CHECKS = 5;
const WRONG_CLAIM_WEIGHT = 2;
const ORDINARY_QUALITY = 0.5;

/** The domains of the web pages among the addresses, each once. Files have no record. */
export function domainsOf(urls: string[]): string[] {
  return [...new Set(urls.filter((url) => isWeb(URL.parse(url))).map(siteOf))];
}

/** How the claims that cite each domain fared. */
export function checksByDomain(claims: Claim[], sources: Source[]): Checks[] {
  const urls = new Map(sources.map(({ id, url }) => [id, url]));
  const checks = new Map<string, Checks>();
  for (const { verdict, sourceIds, evidence } of claims) {
    if (verdict === "partial" || verdict === "unchecked") continue;
    // Of several sources cited, only those whose passage was found get the credit.
    const ids = verdict === "supported" ? evidence.map(({ sourceId }) => sourceId) : sourceIds;
    for (const domain of domainsOf(ids.flatMap((id) => urls.get(id) ?? []))) {
      const counts = checks.get(domain) ?? { domain, supported: 0, unsupported: 0 };
      counts[verdict === "supported" ? "supported" : "unsupported"]++;
      checks.set(domain, counts);
    }
  }
  return [...checks.values()];
}

/** A report counts once however many claims it makes, a rating once, and a wrong claim twice. */
export function weighRecord(tally: DomainTally): DomainRecord {
  const { runs, supported, unsupported, ratedGood, ratedBad, markedWrong } = tally;
  const perClaim = Math.min(runs, MAX_FROM_CHECKS) / Math.max(1, supported + unsupported);
  const good = rounded(supported * perClaim + ratedGood);
  const bad = rounded(unsupported * perClaim + ratedBad + markedWrong * WRONG_CLAIM_WEIGHT);
  return { ...tally, good, bad, score: rounded(movedByRecord(ORDINARY_QUALITY, { good, bad })) };
}

function rounded(value: number): number {
  return Math.round(value * 100) / 100;
}
