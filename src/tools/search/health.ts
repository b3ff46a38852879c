import { hasCode, messageOf, type SourceboundError } from "../../common/errors.js";
import { NoTurnError } from "./failure.js";

const FAILURES_BEFORE_REST = 3;
const REST_MS = 60_000;

/** How one provider has fared with one searcher. */
export interface Health {
  /** The error that ruled it out for good: a bad key, a spent quota, a wrong set-up or a block. */
  dropped(): SourceboundError | undefined;
  /** The error that it keeps giving, while it is left alone for a minute. */
  resting(): unknown;
  succeeded(): void;
  /** Returns the warning to give, unless it has been given. */
  failed(error: unknown): string | undefined;
}

export function trackHealth(name: string): Health {
  let dropped: SourceboundError | undefined;
  let streak: { count: number; error?: unknown; at: number } = { count: 0, at: 0 };
  return {
    dropped: () => dropped,
    resting: () =>
      streak.count >= FAILURES_BEFORE_REST && Date.now() - streak.at < REST_MS ? streak.error : undefined,
    succeeded() {
      streak = { count: 0, at: 0 };
    },
    failed(error) {
      if (dropped || error === streak.error) return undefined;
      if (hasCode(error, "budget")) return `The budget left no room for some searches with ${name}.`;
      if (error instanceof NoTurnError) return error.message;
      if (hasCode(error, "key", "credit", "usage", "refused")) dropped = error;
      else streak = { count: streak.count + 1, error, at: Date.now() };
      return messageOf(error);
    },
  };
}
