import { allowanceOf, SHARES } from "../../state/budget.js";
import type { NodeName } from "../../state/progress.js";
import type { NodeContext } from "./node-context.js";

/** A call reserves more than it uses, so the last of the allowance cannot be spent. */
const USABLE = 0.8;

/** About how many tokens of prompts a node can still pay for, within its share of the caps. */
export async function affordableTokens(node: NodeName, role: "strong" | "fast", context: NodeContext): Promise<number> {
  const { settings, store, runId, model } = context;
  const allowed = allowanceOf(settings, SHARES[node].spend);
  const spent = await store.journal.committed(runId);
  const price = model?.usdPerToken[role] ?? 0;
  const byMoney = price > 0 ? (allowed.usd - spent.usd) / price : Number.POSITIVE_INFINITY;
  return Math.max(0, USABLE * Math.min(byMoney, allowed.tokens - spent.tokens));
}
