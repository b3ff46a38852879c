import { exportRun, formatOf } from "../report/formats.js";
import { SourceboundError } from "../state/errors.js";
import type { Progress } from "../state/progress.js";
import type { Result } from "../state/result.js";
import type { ReviewAnswer, ReviewRequest } from "../state/review.js";
import { assertWritable, writeAtomically } from "../tools/write-file.js";
import { advanceRun } from "./advance-run.js";
import { type Options, setupFrom } from "./options.js";
import { startRun } from "./start-run.js";

export interface ResearchOptions extends Options {
  /** Names the run. The same id and question again continue it, or return its result. */
  runId?: string;
  /** Also writes the report to this file, in the format that its ending names. */
  out?: string;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Answers the pauses that `review` and `reviewSources` ask for. */
  onReview?(request: ReviewRequest): ReviewAnswer | Promise<ReviewAnswer>;
  /** Accepted as flags are; the library prints nothing either way. */
  quiet?: boolean;
  json?: boolean;
}

/**
 * Researches a question as a stored run, which survives a kill.
 * @example
 * const { report, claims } = await research("How do I retry a request?", { docs: ["./docs"] });
 */
export async function research(question: string, options: ResearchOptions = {}): Promise<Result> {
  const { runId: name, out, signal, onProgress, onReview, quiet: _quiet, json: _json, ...rest } = options;
  const setup = setupFrom(rest);
  if (out) assertWritable(out);
  signal?.throwIfAborted();
  const runId = await startRun(question, setup, { runId: name });

  let outcome = await advanceRun(runId, setup, { signal, onProgress });
  while (outcome.status === "paused") {
    if (!onReview) {
      const wayOut = `Pass onReview with this runId, or run: sourcebound resume ${runId}`;
      throw new SourceboundError("usage", `The run ${runId} is paused for review. ${wayOut}`);
    }
    outcome = await advanceRun(runId, setup, { signal, onProgress, answer: await onReview(outcome.review) });
  }
  if (out && outcome.result.report) writeAtomically(out, await exportRun(outcome.result, formatOf(out)));
  return outcome.result;
}
