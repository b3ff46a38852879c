import { isAbort, messageOf, SourceboundError } from "../../common/errors.js";
import { type Checker, createChecker } from "../../evidence/checker/checker.js";
import type { NodeContext } from "../shared/node-context.js";

/** The run's checker. If it fails or time runs out, the report is still finished, by rules and with a warning. */
export function runChecker({ settings, signal, deadline, warn }: NodeContext): Checker | undefined {
  const checker = createChecker(settings, deadline);
  if (!checker) return undefined;
  let hasFailed = false;
  return async (...asked) => {
    try {
      return hasFailed ? undefined : await checker(...asked);
    } catch (error) {
      signal.throwIfAborted();
      if (!isAbort(error) && !(error instanceof SourceboundError)) throw error;
      hasFailed = true;
      const cause = isAbort(error) ? "The time cap left no room for the checker." : messageOf(error);
      warn(`${cause} Some claims were checked by rules alone.`);
      return undefined;
    }
  };
}
