import { assertWritable, writeAtomically } from "../common/write-file.js";
import { exportRun, formatOf } from "../report/formats.js";
import type { Result } from "../state/result.js";
import { EXIT } from "./exit-status.js";
import { print, printJson, say } from "./terminal.js";

export interface OutputFlags {
  out?: string;
  json?: boolean;
  quiet?: boolean;
}

export function assertDeliverable({ out }: OutputFlags): void {
  if (out === undefined) return;
  assertWritable(out);
  formatOf(out);
}

/** Prints or writes a finished run, and sets the exit status. */
export async function deliver(result: Result, { out, json, quiet }: OutputFlags): Promise<void> {
  if (json) printJson(result);
  if (result.stopReason === "cancelled") {
    say("The run was cancelled.");
    process.exitCode = EXIT.interrupted;
  } else if (!result.report) {
    say("No usable source was found, so there is no report.");
    for (const reason of result.warnings) say(`  ${reason}`);
    say("Try other words, or other sources with --docs, --url or --search.");
    process.exitCode = EXIT.noSource;
  } else if (out) {
    const onWarning = (message: string): void => say(`warning: ${message}`);
    writeAtomically(out, await exportRun(result, formatOf(out), { onWarning }));
    if (!quiet) say(`Wrote ${out}.`);
  } else if (!json) print(result.report);
}
