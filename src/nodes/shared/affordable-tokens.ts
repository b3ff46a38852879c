import { type Allowance, allowanceOf, SHARES } from "../../state/budget.js";
import type { NodeName } from "../../state/progress.js";
import type { NodeContext } from "./node-context.js";

/** A call reserves more than it uses, so the last of the allowance cannot be spent. */
const USABLE = 0.8;
/** A prompt is reserved at about four times its tokens, and its reply comes on top. */
const WINDOW_SHARE = 1 / 16;

/** About how many tokens of prompts a node can still pay for, within its share of the caps. */
export async function affordableTokens(node: NodeName, role: "strong" | "fast", context: NodeContext): Promise<number> {
  const { settings, store, runId, model } = context;
  const allowed = allowanceOf(settings, SHARES[node].spend);
  const spent = await store.journal.committed(runId);
  const left = { usd: allowed.usd - spent.usd, tokens: allowed.tokens - spent.tokens };
  return Math.max(0, USABLE * tokensWithin(left, model?.usdPerToken[role]));
}

/** The largest prompt for notes that the caps can still reserve late in a run. It does not change on resuming. */
export function affordableWindow({ settings, model }: NodeContext): number {
  return WINDOW_SHARE * tokensWithin(allowanceOf(settings, SHARES.extract.spend), model?.usdPerToken.fast);
}

function tokensWithin({ usd, tokens }: Allowance, usdPerToken = 0): number {
  return usdPerToken > 0 ? Math.min(usd / usdPerToken, tokens) : tokens;
}
