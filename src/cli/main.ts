import { existsSync, readFileSync, statSync } from "node:fs";
import { parseEnv } from "node:util";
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
    await loadDotEnv();
    const program = createProgram();
    refuseFlagsKeptByNpm(program);
    await program.parseAsync();
  } catch (error) {
    process.exitCode = explain(error);
  }
}

async function loadDotEnv(): Promise<void> {
  if (!existsSync(".env") || !statSync(".env").isFile()) return;
  const { decodeText } = await import("../text/decode.js");
  // After a line of spaces, or at an indented comment, Node 20 loses the next setting.
  const text = decodeText(readFileSync(".env")).text.replace(/^[^\S\n]+/gm, "");
  for (const [name, value] of Object.entries(parseEnv(text))) process.env[name] ??= value;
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
