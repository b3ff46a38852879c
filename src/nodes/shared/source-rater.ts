import { weighRecord } from "../../evidence/domain-record.js";
import { type RatedPage, rateSource } from "../../evidence/quality.js";
import type { Source } from "../../state/result.js";
import { siteOf } from "../../text/url.js";
import type { NodeContext } from "./node-context.js";

export type SourceRater = (page: RatedPage) => Pick<Source, "quality" | "qualityReasons">;

/** Rates pages as this run's settings and question ask, and as their domains have fared in its owner's earlier runs. */
export async function createSourceRater(
  { settings, today, store, owner }: NodeContext,
  timeSensitive: boolean,
): Promise<SourceRater> {
  const { raiseDomain, lowerDomain } = settings;
  const records = new Map((await store.feedback.tallies(owner)).map((tally) => [tally.domain, weighRecord(tally)]));
  return (page) =>
    rateSource(page, { raiseDomain, lowerDomain, timeSensitive, today, record: records.get(siteOf(page.url)) });
}
