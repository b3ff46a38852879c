import type { Command } from "commander";
import { SourceboundError } from "../../common/errors.js";
import { findRun } from "../../store/runs.js";
import { openStore } from "../../store/store.js";
import { assertDeliverable, deliver, type OutputFlags } from "../deliver.js";
import { settingsOf } from "../flags.js";
import { commandLine } from "../invocation.js";

export async function showCommand(command: Command): Promise<void> {
  const flags = command.optsWithGlobals<OutputFlags>();
  assertDeliverable(flags);
  const { runs } = await openStore(await settingsOf(command));
  const { id, status, result } = await findRun(runs, command.args[0] ?? "");
  if (result) return deliver(result, flags);
  throw new SourceboundError(
    "not-found",
    `The run ${id} is ${status} and has no report yet. Continue it with: ${commandLine("resume", id)}`,
  );
}
