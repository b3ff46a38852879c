import type { Command } from "commander";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { openServices } from "../../graph/runtime/services.js";
import { settingsToStore, storedSettings } from "../../operations/start-run.js";
import { LooseReviewAnswer, type ReviewAnswer } from "../../state/review.js";
import { findRun, LOCAL_OWNER } from "../../store/runs.js";
import { openStore, type Store } from "../../store/store.js";
import { assertDeliverable, deliver, type OutputFlags } from "../deliver.js";
import { settingsOf } from "../flags.js";
import { followRun } from "../follow-run.js";

export async function resumeCommand(command: Command): Promise<void> {
  const flags = command.optsWithGlobals<OutputFlags & { answer?: string }>();
  assertDeliverable(flags);
  const answer = flags.answer === undefined ? undefined : parseAnswer(flags.answer);
  const current = await settingsOf(command);
  const store = await openStore(current);
  const run = await findRun(store.runs, command.args[0] ?? (await lastUnfinished(store)));
  if (run.result) return deliver(run.result, flags);
  if (answer && !run.review)
    throw new SourceboundError("usage", `The run ${run.id} is not paused. Leave out --answer.`);

  // Flags given now outrank the run's own, and stay with it once they have proved sound.
  const settings = await settingsOf(command, storedSettings(run, current));
  await openServices({ settings }, run.id);
  if (!(await store.leases.isHeld(run.id))) await store.runs.setSettings(run.id, settingsToStore(settings));
  await followRun(run.id, settings, flags, answer);
}

async function lastUnfinished({ runs, leases }: Store): Promise<string> {
  const unfinished = (await runs.list({ owner: LOCAL_OWNER })).filter(
    ({ status }) => status !== "done" && status !== "cancelled",
  );
  for (const { id } of unfinished) if (!(await leases.isHeld(id))) return id;
  if (unfinished[0]) return unfinished[0].id;
  throw new SourceboundError("usage", 'No run is unfinished. "sourcebound runs" lists them all.');
}

function parseAnswer(text: string): ReviewAnswer {
  try {
    return LooseReviewAnswer.parse(text.trim().startsWith("{") ? JSON.parse(text) : text);
  } catch (cause) {
    const problem = cause instanceof z.ZodError ? z.prettifyError(cause) : "it is not valid JSON";
    throw new SourceboundError("usage", `--answer cannot be used: ${problem}. See docs/review.md.`, { cause });
  }
}
