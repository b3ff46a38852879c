import { counted, inDollars } from "../text/format.js";
import type { NodeName } from "./progress.js";
import type { Spend, Usage } from "./result.js";

/** What one call costs. `usd` is null when the price is unknown. */
export interface Charge {
  usd: number | null;
  inputTokens: number;
  outputTokens: number;
}

/** An amount that may be spent. */
export interface Allowance {
  usd: number;
  tokens: number;
}

export const FREE: Charge = { usd: 0, inputTokens: 0, outputTokens: 0 };
export const NO_SPEND: Spend = { ...FREE, modelCalls: 0, searches: 0 };
export const NO_USAGE: Usage = { ...NO_SPEND, byNode: {} };

export function tokensOf({ inputTokens, outputTokens }: Charge): number {
  return inputTokens + outputTokens;
}

export function addSpend(a: Spend, b: Spend): Spend {
  return {
    usd: a.usd === null || b.usd === null ? null : a.usd + b.usd,
    inputTokens: a.inputTokens + b.inputTokens,
    outputTokens: a.outputTokens + b.outputTokens,
    modelCalls: a.modelCalls + b.modelCalls,
    searches: a.searches + b.searches,
  };
}

/**
 * The part of the money and tokens, and of the time, that a run may have used by the end of each node.
 * What the search leaves is held back for writing and checking the report.
 */
export const SHARES: Record<NodeName, { spend: number; time: number }> = {
  plan: { spend: 0.58, time: 0.25 },
  search: { spend: 0.58, time: 0.5 },
  fetch: { spend: 0.58, time: 0.6 },
  extract: { spend: 0.58, time: 0.7 },
  "gap-check": { spend: 0.65, time: 0.75 },
  expand: { spend: 0.58, time: 0.7 },
  "chunk-report": { spend: 0.8, time: 0.84 },
  merge: { spend: 0.88, time: 0.9 },
  verify: { spend: 1, time: 0.97 },
};

export function allowanceOf({ budget, maxTokens }: { budget: number; maxTokens: number }, share = 1): Allowance {
  return { usd: budget * share, tokens: Math.floor(maxTokens * share) };
}

export function describeSpend(usage: Pick<Usage, "usd" | "inputTokens" | "outputTokens">): string {
  const tokens = tokensOf(usage);
  const money = usage.usd === null ? "price unknown" : inDollars(usage.usd);
  return tokens > 0 ? `${money} · ${counted(tokens, "token")}` : money;
}
