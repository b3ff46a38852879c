// Where a run stands among its steps, and against its caps.

import { tokensOf } from "../../../../state/budget.js";
import type { NodeName } from "../../../../state/progress.js";
import type { Usage } from "../../../../state/result.js";
import { type Child, h } from "../dom.js";
import { count, money } from "../format.js";
import type { Caps } from "../wire.js";

const PHASES: Record<string, NodeName[]> = {
  Plan: ["plan"],
  Search: ["search", "expand"],
  Read: ["fetch", "extract", "gap-check"],
  Write: ["chunk-report", "merge"],
  Check: ["verify"],
};

export function drawPhases(node: NodeName | undefined): Child {
  const now = Object.values(PHASES).findIndex((nodes) => node && nodes.includes(node));
  return Object.keys(PHASES).map((name, i) =>
    h("li", { className: i < now ? "past" : "", ariaCurrent: i === now ? "step" : undefined }, name),
  );
}

export interface Used {
  usage: Usage;
  sources: number;
  round: number;
}

export function drawGauges({ usage, sources, round }: Used, caps: Caps, hasModel: boolean): Child {
  return [
    gauge("Spent", usage.usd, caps.budget, money),
    gauge("Sources", sources, caps.maxSources, count),
    gauge("Round", round, caps.depth, count),
    hasModel && gauge("Tokens", tokensOf(usage), caps.maxTokens, count),
  ];
}

function gauge(name: string, used: number | null, cap: number, write: (amount: number) => string): HTMLElement {
  const figure = used === null ? "Unknown" : [write(used), h("small", null, ` of ${write(cap)}`)];
  const bar = h("progress", { value: cap > 0 ? (used ?? 0) / cap : 0, ariaHidden: "true" });
  return h("div", null, h("dt", null, name), h("dd", null, figure, bar));
}
