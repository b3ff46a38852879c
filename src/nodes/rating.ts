import { type RatedPage, rateSource } from "../evidence/quality.js";
import type { Source } from "../state/result.js";
import type { Step } from "./step.js";

export type Rate = (page: RatedPage) => Pick<Source, "quality" | "qualityReasons">;

/** Rates pages as this run's settings and question ask. */
export async function raterFor({ settings, today }: Step, timeSensitive: boolean): Promise<Rate> {
  const { raiseDomain, lowerDomain } = settings;
  return (page) => rateSource(page, { raiseDomain, lowerDomain, timeSensitive, today });
}
