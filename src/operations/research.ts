import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { untilAborted } from "../common/signals.js";
import { assertWritable, writeAtomically } from "../common/write-file.js";
import { type Options, setupFrom } from "../graph/runtime/options.js";
import type { Setup } from "../graph/runtime/services.js";
import { exportRun, formatOf } from "../report/formats.js";
import type { Progress } from "../state/progress.js";
import type { Result } from "../state/result.js";
import { LooseReviewAnswer, type ReviewAnswer, type ReviewRequest } from "../state/review.js";
import { advanceRun } from "./advance-run.js";
import { withInheritedSettings } from "./follow-up.js";
import { startRun } from "./start-run.js";

export interface ResearchOptions extends Options {
  /** Names the run. The same id and question again continue it, or return its result. */
  runId?: string;
  /** Also writes the report to this file, in the format that its ending names. */
  out?: string;
  signal?: AbortSignal;
  onProgress?(progress: Progress): void;
  /** Answers the pauses that `review` and `reviewSources` ask for. Text is "approve", "cancel" or a direction. */
  onReview?(request: ReviewRequest): ReviewAnswer | string | Promise<ReviewAnswer | string>;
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
  const setup = await setupOf(rest, name);
  const file = out ? { path: out, format: formatOf(out) } : undefined;
  if (file) assertWritable(file.path);
  signal?.throwIfAborted();
  const runId = await startRun(question, setup, { runId: name });

  let outcome = await advanceRun(runId, setup, { signal, onProgress });
  while (outcome.status === "paused") {
    const { review } = outcome;
    const answer = await askReviewer(review, runId, { onReview, signal });
    outcome = await advanceRun(runId, setup, { signal, onProgress, answer, answerTo: review });
    // A program that was told what is wrong, and answers the same, would do so for ever.
    if (outcome.status === "paused" && review.problem && outcome.review.problem === review.problem) {
      throw stillPaused(runId, review.problem);
    }
  }
  if (file && outcome.result.report) writeAtomically(file.path, await exportRun(outcome.result, file.format));
  return outcome.result;
}

async function setupOf(options: Options, runId: string | undefined): Promise<Setup> {
  const setup = setupFrom(options);
  return setup.settings.follow ? setupFrom(await withInheritedSettings(setup.settings, options, runId)) : setup;
}

async function askReviewer(
  review: ReviewRequest,
  runId: string,
  { onReview, signal }: Pick<ResearchOptions, "onReview" | "signal">,
): Promise<ReviewAnswer> {
  if (!onReview) throw stillPaused(runId, "No onReview was given.");
  const given: unknown = await untilAborted(Promise.resolve(onReview(review)), signal);
  if (given === undefined || given === null) throw stillPaused(runId, 'onReview gave no answer, such as "approve".');
  const { data, error } = LooseReviewAnswer.safeParse(given);
  if (error) throw stillPaused(runId, `The answer cannot be used: ${z.prettifyError(error).replace(/\s+/g, " ")}.`);
  return data;
}

function stillPaused(runId: string, reason: string): SourceboundError {
  const wayOut = `Call again with this runId and an onReview that answers it, or run: sourcebound resume ${runId}`;
  return new SourceboundError("usage", `The run ${runId} is paused for review. ${reason} ${wayOut}`);
}
