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
