import { messageOf, SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import { advanceRun, type Outcome } from "../operations/advance-run.js";
import { describeSpend } from "../state/budget.js";
import type { Result } from "../state/result.js";
import type { ReviewAnswer } from "../state/review.js";
import { stopAfterCalls } from "../store/budget-guard.js";
import { counted } from "../text/format.js";
import { deliver, type OutputFlags } from "./deliver.js";
import { EXIT } from "./exit-status.js";
import { interruption } from "./interruption.js";
import { commandLine } from "./invocation.js";
import { createProgressView } from "./progress.js";
import { describeReview, promptForReview } from "./review-prompt.js";
import { printJson, say } from "./terminal.js";

/** How long the first Ctrl-C waits for the calls under way, and after how long it says so. */
const GRACE_MS = 60_000;
const NOTICE_MS = 300;

/** Sees a stored run through at the terminal: progress, reviews, then the report. */
export async function followRun(
  runId: string,
  settings: Settings,
  flags: OutputFlags & { home?: string },
  firstAnswer?: ReviewAnswer,
): Promise<void> {
  const signal = interruption.signal();
  const view = createProgressView(flags.quiet ?? false);
  // A run keeps neither of these flags.
  const { out, home } = flags;
  const resume = commandLine("resume", runId, ...(out ? ["--out", out] : []), ...(home ? ["--home", home] : []));

  // A call that is cut off stays charged at its worst case, and is paid for again on resuming.
  const stop = new AbortController();
  function stopGently(): void {
    const notice = setTimeout(() => {
      view.clear();
      say(`Letting the calls under way finish. Press Ctrl-C again to stop at once; then continue with: ${resume}`);
    }, NOTICE_MS).unref();
    setTimeout(() => stop.abort(), GRACE_MS).unref();
    stopAfterCalls(runId, () => {
      clearTimeout(notice);
      stop.abort();
    });
  }
  if (signal.aborted) stop.abort();
  signal.addEventListener("abort", stopGently, { once: true });

  async function advance(answer?: ReviewAnswer): Promise<Outcome | undefined> {
    try {
      return await advanceRun(runId, { settings }, { signal: stop.signal, onProgress: view.show, answer });
    } catch (cause) {
      if (signal.aborted) return undefined;
      const code = cause instanceof SourceboundError ? cause.code : "unavailable";
      if (code === "conflict" || code === "usage") throw cause;
      throw new SourceboundError(code, `${messageOf(cause)} Then continue with: ${resume}`, { cause });
    } finally {
      view.clear();
    }
  }

  let outcome = await advance(firstAnswer);
  while (outcome?.status === "paused") {
    const canAsk = process.stdin.isTTY && process.stderr.isTTY;
    const answer = canAsk ? await promptForReview(outcome.review, signal) : undefined;
    if (!answer) {
      if (flags.json) printJson({ runId, status: "paused", review: outcome.review });
      if (!canAsk) say(describeReview(outcome.review));
      say(`\nPaused for review. To go on: ${resume} --answer approve\n(or "cancel", or a direction in your own words)`);
      process.exitCode = EXIT.paused;
      return;
    }
    outcome = await advance(answer);
  }

  if (!outcome) {
    say(`Interrupted. Nothing is lost; continue with: ${resume}`);
    process.exitCode = EXIT.interrupted;
    return;
  }
  if (outcome.result.report && !flags.quiet) say(summarise(outcome.result));
  if (outcome.result.manuscript?.modelFailed && flags.quiet) say(`warning: ${outcome.result.warnings.at(-1)}`);
  await deliver(outcome.result, flags);
}

function summarise({ claims, sources, usage }: Result): string {
  const supported = claims.filter(({ verdict }) => verdict === "supported").length;
  return `Done · ${supported} of ${counted(claims.length, "claim")} supported · ${counted(sources.length, "source")} · ${describeSpend(usage)}\n`;
}
