import { SourceboundError } from "../common/errors.js";
import { domainsOf, weighRecord } from "../evidence/domain-record.js";
import { asWrongClaim, faultyEvidence } from "../evidence/wrong-claims.js";
import type { Setup } from "../graph/runtime/services.js";
import { toSavedClaims } from "../notebook/to-saved.js";
import type { DomainRecord, Feedback, RunFeedback } from "../state/feedback.js";
import type { SavedClaim } from "../state/notebook.js";
import type { ReportId } from "../store/feedback.js";
import { LOCAL_OWNER } from "../store/runs.js";
import { openStore } from "../store/store.js";

/** Records a rating and marks, and returns all that has been said of the run. Saying the same again changes nothing. */
export async function giveFeedback(runId: string, given: Feedback, setup: Setup): Promise<RunFeedback> {
  const { rating, wrong = [], unmark = [] } = given;
  const { report, claims } = await findReport(runId, setup);
  const stray = [...wrong, ...unmark].find((number) => !claims[number - 1]);
  if (stray !== undefined) {
    throw new SourceboundError("usage", `The run has no claim ${stray}. It has ${claims.length}, numbered from 1.`);
  }
  const both = wrong.find((number) => unmark.includes(number));
  if (both) throw new SourceboundError("usage", `Claim ${both} is both marked and unmarked. Choose one.`);

  const { feedback } = await openStore(setup.settings);
  const domainsBehind = (evidence: SavedClaim["evidence"]): string[] => domainsOf(evidence.map(({ url }) => url));
  if (rating !== undefined)
    await feedback.rate(report, rating, domainsBehind(claims.flatMap(({ evidence }) => evidence)));
  for (const [i, claim] of claims.entries()) {
    if (wrong.includes(i + 1))
      await feedback.mark(report, i + 1, asWrongClaim(claim), domainsBehind(faultyEvidence(claim)));
    if (unmark.includes(i + 1)) await feedback.mark(report, i + 1, null, []);
  }
  return feedbackOn(runId, setup);
}

/** The run's rating, and its claims with their numbers and marks. */
export async function feedbackOn(runId: string, setup: Setup): Promise<RunFeedback> {
  const { report, claims } = await findReport(runId, setup);
  const { rating, wrong } = await (await openStore(setup.settings)).feedback.of(report);
  return {
    runId,
    rating,
    claims: claims.map(({ text }, i) => ({ number: i + 1, text, wrong: wrong.includes(i + 1) })),
  };
}

export async function domainRecords({ settings, owner = LOCAL_OWNER }: Setup): Promise<DomainRecord[]> {
  return (await (await openStore(settings)).feedback.tallies(owner)).map(weighRecord);
}

/** Forgets the record of one domain, or of all, and says how many it forgot. Claims stay marked. */
export async function resetDomainRecords({ settings, owner = LOCAL_OWNER }: Setup, domain?: string): Promise<number> {
  const { feedback } = await openStore(settings);
  if (domain === undefined) return feedback.reset(owner);
  const [site] = domainsOf([/^https?:\/\//i.test(domain) ? domain : `http://${domain}`]);
  if (!site) throw new SourceboundError("usage", "That is not a domain. Name one such as example.org.");
  return feedback.reset(owner, site);
}

/** A run that was pruned can still be judged while a notebook holds it. */
async function findReport(runId: string, setup: Setup): Promise<{ report: ReportId; claims: SavedClaim[] }> {
  const { settings, owner = LOCAL_OWNER } = setup;
  const { runs, notebooks } = await openStore(settings);
  const run = await runs.get(runId);
  if (run?.owner === owner) {
    if (!run.result?.manuscript) throw new SourceboundError("conflict", `The run ${runId} has no report to judge.`);
    const { manuscript, claims, sources } = run.result;
    return { report: { owner, runId, writtenAt: manuscript.writtenAt }, claims: toSavedClaims(claims, sources) };
  }
  const kept = await notebooks.findRun(owner, runId);
  if (!kept)
    throw new SourceboundError("not-found", `There is no run ${runId}, stored or in a notebook. Check its id.`);
  return { report: { owner, runId, writtenAt: kept.writtenAt }, claims: kept.claims };
}
