import { existsSync } from "node:fs";
import { CommanderError } from "commander";
import { hasCode, messageOf } from "../common/errors.js";
import { EXIT } from "./exit-status.js";
import { interruption } from "./interruption.js";
import { refuseFlagsKeptByNpm } from "./npm-flags.js";
import { createProgram } from "./program.js";
import { say } from "./terminal.js";

export async function main(): Promise<void> {
  // A reader such as `head` may leave early; the run is stored all the same.
  for (const stream of [process.stdout, process.stderr]) {
    stream.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE") throw error;
    });
  }
  try {
    if (existsSync(".env")) (await import("../config/dot-env.js")).loadDotEnv();
    const program = createProgram();
    refuseFlagsKeptByNpm(program);
    await program.parseAsync();
  } catch (error) {
    process.exitCode = explain(error);
  }
}

function explain(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.usage;
  if (interruption.happened()) {
    say(hasCode(error, "conflict") ? error.message : "Interrupted.");
    return EXIT.interrupted;
  }
  say(`sourcebound: ${messageOf(error).replace(/\s*\n\s*/g, " ")}`);
  if (process.env.DEBUG?.includes("sourcebound")) console.error(error);
  return hasCode(error, "usage", "key") ? EXIT.usage : EXIT.failed;
}
