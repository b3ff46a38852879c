import { appendFileSync, existsSync, readFileSync } from "node:fs";
import { z } from "zod";
import { type Checker, createChecker } from "../../src/evidence/checker/checker.js";
import { type Options, setupFrom } from "../../src/graph/runtime/options.js";
import { standaloneContext } from "../../src/graph/runtime/standalone-context.js";
import type { NodeContext } from "../../src/nodes/shared/node-context.js";
import type { EvalOptions } from "./options.js";

const Score = z.tuple([z.string(), z.string(), z.number(), z.number()]);

export async function openContext({ settings }: EvalOptions): Promise<NodeContext> {
  return (await standaloneContext(setupFrom(settings as Options), { node: "verify" })).context;
}

/** The checker that the options name. It reads from `--scores` what it has scored before, and times the rest. */
export function openChecker(options: EvalOptions): { checker: Checker; describeTime(): string } | undefined {
  const { scores: file, settings } = options;
  const real = createChecker({ checker: settings.checker, env: process.env }, new AbortController().signal);
  if (!real) return undefined;
  const lines = file && existsSync(file) ? readFileSync(file, "utf8").split("\n").filter(Boolean) : [];
  const known = new Map(
    lines
      .map((line) => Score.parse(JSON.parse(line)))
      .map(([premise, claim, entails, contradicts]) => [`${premise}\n${claim}`, { entails, contradicts }]),
  );
  const seconds: number[] = [];

  const checker: Checker = async (premise, claim, language) => {
    const kept = known.get(`${premise}\n${claim}`);
    if (kept) return kept;
    const before = process.cpuUsage();
    const scores = await real(premise, claim, language);
    if (!scores) return undefined;
    seconds.push(process.cpuUsage(before).user / 1e6);
    known.set(`${premise}\n${claim}`, scores);
    if (file) appendFileSync(file, `${JSON.stringify([premise, claim, scores.entails, scores.contradicts])}\n`);
    return scores;
  };
  function describeTime(): string {
    // The first call loads the model.
    const timed = seconds.slice(1);
    if (timed.length === 0) return "The checker's scores were all read from the file.";
    const mean = timed.reduce((sum, one) => sum + one, 0) / timed.length;
    return `The checker took ${mean.toFixed(2)} CPU seconds a call, over ${timed.length} calls.`;
  }
  return { checker, describeTime };
}
