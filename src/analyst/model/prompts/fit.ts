// Fitting material to the room that a prompt has.
import { estimateTokens } from "../../../llm/tokens.js";

/** What the fence and a prompt's own labels take. */
export const OVERHEAD_TOKENS = 80;

/** The opening of a text, within a number of tokens. */
export function clip(text: string, tokens: number): string {
  if (estimateTokens(text) <= tokens) return text;
  const { read } = new TextEncoder().encodeInto(text, new Uint8Array(Math.max(0, Math.floor(tokens) - 1) * 3));
  return `${text.slice(0, read)}…`;
}

/** Both ends of a text. A brief opens with its subject and closes with its demands. */
export function clipMiddle(text: string, tokens: number): string {
  if (estimateTokens(text) <= tokens) return text;
  const reversed = (part: string): string => [...part].reverse().join("");
  return `${clip(text, tokens / 2)} ${reversed(clip(reversed(text), tokens / 2))}`;
}

/** As many of the items, from the first, as fit a number of tokens once each is fenced on its own line. */
export function takeWithin<T>(items: T[], tokens: number, textOf: (item: T) => string): T[] {
  let left = tokens;
  return items.filter((item) => {
    const cost = estimateFenced(textOf(item));
    if (cost > left) return false;
    left -= cost;
    return true;
  });
}

/** Consecutive batches of about equal size, each within a number of tokens. */
export function splitByTokens<T>(items: T[], tokens: number, textOf: (item: T) => string): T[][] {
  const costs = items.map((item) => estimateFenced(textOf(item)));
  const total = costs.reduce((sum, cost) => sum + cost, 0);
  const evenShare = total / Math.ceil(total / tokens);
  const batches: T[][] = [];
  let used = 0;
  for (const [i, item] of items.entries()) {
    const cost = costs[i] ?? 0;
    if (batches.length === 0 || used >= evenShare || used + cost > tokens) {
      batches.push([]);
      used = 0;
    }
    batches.at(-1)?.push(item);
    used += cost;
  }
  return batches;
}

export function estimateFenced(text: string): number {
  return estimateTokens(text) + 2 * text.split("\n").length;
}
