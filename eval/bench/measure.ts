import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { z } from "zod";

export const CLI = resolve("dist/cli/bin.js");
const PRELOADS = ["test/support/loopback-only.mjs", "eval/bench/report-usage.mjs"].map((path) => resolve(path));

const Usage = z.object({ userCPUTime: z.number(), systemCPUTime: z.number(), maxRSS: z.number() });

export interface Measured {
  stdout: string;
  wallMs: number;
  /** Until the first line of progress: starting Node and loading modules. */
  startMs: number;
  cpuMs: number;
  peakBytes: number;
}

/** Runs the built command as a user does, from its start to its exit. */
export async function measureCli(args: string[], home: string, env: Record<string, string> = {}): Promise<Measured> {
  const began = performance.now();
  const child = spawn(process.execPath, [...PRELOADS.flatMap((path) => ["--import", path]), CLI, ...args], {
    cwd: home,
    env: { SOURCEBOUND_HOME: home, ...env },
    stdio: ["ignore", "pipe", "pipe", "pipe"],
  });
  let startMs = 0;
  child.stderr?.once("readable", () => {
    startMs = performance.now() - began;
  });
  const outputs = Promise.all(child.stdio.slice(1).map((stream) => text(stream as Readable)));
  const [status] = await once(child, "exit");
  const wallMs = performance.now() - began;

  const [stdout = "", stderr = "", used = ""] = await outputs;
  if (status !== 0) throw new Error(`sourcebound exited with ${status}:\n${stderr}`);
  const { userCPUTime, systemCPUTime, maxRSS } = Usage.parse(JSON.parse(used));
  return { stdout, wallMs, startMs, cpuMs: (userCPUTime + systemCPUTime) / 1000, peakBytes: maxRSS * 1024 };
}

export function bytesIn(folder: string): number {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" });
  return paths.reduce((total, path) => total + statSync(join(folder, path)).size, 0);
}

export function median(values: number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? Number.NaN;
}
