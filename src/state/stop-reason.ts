import { allowanceOf, SHARES, tokensOf } from "./budget.js";
import type { ResearchState } from "./research-state.js";
import type { StopReason } from "./result.js";

export type RoundEnd = Pick<
  ResearchState,
  "round" | "gaps" | "sources" | "newFacts" | "usage" | "elapsedMs" | "caps" | "capsHit" | "stopReason" | "hasUnread"
>;

/** Why the search should end now, or undefined to go another round. */
export function stopReason(state: RoundEnd): StopReason | undefined {
  if (state.stopReason === "cancelled") return "cancelled";
  const reason = whyStop(state);
  return reason && state.sources.length === 0 ? "no-evidence" : reason;
}

function whyStop(state: RoundEnd): StopReason | undefined {
  const { round, gaps, sources, newFacts, caps, capsHit } = state;
  if (capsHit.includes("budget")) return "budget";
  if (capsHit.includes("time")) return "time";
  if (gaps.length === 0) return "answered";
  if (gaps.every(({ isDeadEnd }) => isDeadEnd)) return "no-progress";
  if (sources.length >= caps.maxSources && !state.hasUnread) return "sources";
  if (round > 1 && newFacts === 0) return "no-progress";
  if (round >= caps.depth) return "depth";
  if (!canAffordRound(state)) return "budget";
  if (!hasTimeForRound(state)) return "time";
  return undefined;
}

/** Later rounds read fewer sources, so another is expected to take half of what one has taken so far. */
function afterAnotherRound(used: number, round: number): number {
  return used + used / Math.max(1, round) / 2;
}

function canAffordRound({ usage, round, caps }: RoundEnd): boolean {
  const { usd, tokens } = allowanceOf(caps, SHARES.extract.spend);
  return afterAnotherRound(usage.usd ?? 0, round) <= usd && afterAnotherRound(tokensOf(usage), round) <= tokens;
}

function hasTimeForRound({ elapsedMs, round, caps }: RoundEnd): boolean {
  return caps.maxTime === undefined || afterAnotherRound(elapsedMs, round) <= caps.maxTime * 1000 * SHARES.fetch.time;
}
