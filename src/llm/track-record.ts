import { SourceboundError } from "../common/errors.js";

/** Which tasks a model has given usable replies to, so that it is not paid again and again for the others. */
export interface TrackRecord {
  hasSucceeded(): boolean;
  noteUsable(task: string): void;
  /** A question was given up. */
  noteUnusable(task: string): void;
  noteOutput(tokens: number): void;
  /** Throws a recoverable error, so that the step is done without the model. */
  assertWorthAsking(task: string): void;
}

/** Failures in a row, for a task that the model has never managed, and for one that it has. */
const MAX_INITIAL_FAILURES = 3;
const MAX_LATER_FAILURES = 8;
/** A model that has written this much, and nothing usable, gets no second chance. */
const MAX_WASTED_TOKENS = 24_000;

export function createTrackRecord(model: string): TrackRecord {
  const managed = new Set<string>();
  const failuresInARow = new Map<string, number>();
  let failures = 0;
  let outputTokens = 0;

  return {
    hasSucceeded: () => managed.size > 0,
    noteUsable(task) {
      managed.add(task);
      failuresInARow.delete(task);
    },
    noteUnusable(task) {
      failuresInARow.set(task, (failuresInARow.get(task) ?? 0) + 1);
      failures++;
    },
    noteOutput(tokens) {
      outputTokens += tokens;
    },
    assertWorthAsking(task) {
      const maxFailures = outputTokens >= MAX_WASTED_TOKENS ? 1 : MAX_INITIAL_FAILURES;
      const isUseless = managed.size === 0 && failures >= maxFailures;
      const limit = managed.has(task) ? MAX_LATER_FAILURES : MAX_INITIAL_FAILURES;
      if (!isUseless && (failuresInARow.get(task) ?? 0) < limit) return;
      throw new SourceboundError("unavailable", `${model} kept giving no usable reply, and was not asked again.`);
    },
  };
}
