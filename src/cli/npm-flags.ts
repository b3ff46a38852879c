import type { Command } from "commander";
import { SourceboundError } from "../common/errors.js";
import { isNpmStart } from "./invocation.js";

/** Flags of ours that people also set for npm itself. */
const SHARED_WITH_NPM = ["--proxy", "--version"];

/**
 * Without `--`, npm keeps the flags and passes on their values. `npm start "Why?" --docs private --budget 0.1` would
 * then search the web for "Why? private 0.1", at the default budget. What npm kept shows in the environment.
 */
export function refuseFlagsKeptByNpm(program: Command): void {
  const { env } = process;
  if (!isNpmStart()) return;
  const kept = [...new Set(flagsOf(program))].filter(
    (flag) => !SHARED_WITH_NPM.includes(flag) && env[`npm_config_${flag.replace(/^-+/, "").replaceAll("-", "_")}`],
  );
  if (kept.length === 0) return;
  throw new SourceboundError(
    "usage",
    `npm kept ${kept.join(", ")} for itself. Run it again with two dashes after start: npm start -- …`,
  );
}

function flagsOf({ options, commands }: Command): string[] {
  const own = options.flatMap(({ long, short }) => [long, short].filter((flag) => flag !== undefined));
  return [...own, ...commands.flatMap(flagsOf)];
}
