import type { TimedCall } from "./model.js";
import { DELAYS } from "./web.js";

/** When the last of the calls ends, if each starts as soon as one of `places` is free. */
function makespan(calls: TimedCall[], places: number): number {
  const freeAt: number[] = new Array(places).fill(0);
  for (const { delayMs } of calls) {
    const earliest = freeAt.indexOf(Math.min(...freeAt));
    freeAt[earliest] = (freeAt[earliest] ?? 0) + delayMs;
  }
  return Math.max(...freeAt);
}

/**
 * The time that the delays alone would take, for an agent that needs no CPU, starts in no time, and knows in advance
 * which pages are slow or dead. Each stage waits for the one before, as in the graph.
 */
export function criticalPathMs(calls: TimedCall[], concurrency: number): number {
  const stages: TimedCall[][] = [];
  for (const call of calls) {
    if (stages.at(-1)?.[0]?.task === call.task) stages.at(-1)?.push(call);
    else stages.push([call]);
  }
  const rounds = stages.filter(([first]) => first?.task === "notes").length;
  const network = rounds * (DELAYS.searchMs + DELAYS.robotsMs + DELAYS.usualMs);
  return stages.reduce((total, stage) => total + makespan(stage, concurrency), network);
}
