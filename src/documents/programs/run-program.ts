import { spawn } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, delimiter, isAbsolute, join } from "node:path";
import PQueue from "p-queue";
import { messageOf, SourceboundError } from "../../common/errors.js";
import { LIMITS } from "../limits.js";

export interface Control {
  signal?: AbortSignal;
  timeoutMs?: number;
}

interface Run extends Control {
  /** Its working folder and home. */
  folder: string;
  env?: Record<string, string>;
}

/** All that a program is told of our environment, which holds the user's keys. */
const PASSED_ON = ["PATH", "LANG", "LC_ALL", "SystemRoot", "TESSDATA_PREFIX"];
const IS_WINDOWS = process.platform === "win32";
const turns = new PQueue({ concurrency: 2 });

/** The first of these programs that is on PATH. The working folder, which may be a stranger's, does not count. */
export function findProgram(...names: string[]): string | undefined {
  const folders = (process.env.PATH ?? "").split(delimiter).filter((folder) => isAbsolute(folder));
  return names
    .flatMap((name) => folders.map((folder) => join(folder, IS_WINDOWS ? `${name}.exe` : name)))
    .find(existsSync);
}

export async function inTemporaryFolder<T>(work: (folder: string) => Promise<T>): Promise<T> {
  let folder: string | undefined;
  try {
    folder = await mkdtemp(join(tmpdir(), "sourcebound-"));
    return await work(folder);
  } catch (cause) {
    if (!(cause instanceof Error && "syscall" in cause)) throw cause;
    throw new SourceboundError("unavailable", `A temporary file could not be used (${messageOf(cause)}).`, { cause });
  } finally {
    if (folder) await rm(folder, { recursive: true, force: true, maxRetries: 3 }).catch(() => {});
  }
}

/** Runs a program with no shell and limited time. Its time starts when its turn comes. */
export async function runProgram(
  path: string,
  args: string[],
  run: Run,
): Promise<{ succeeded: boolean; output: string }> {
  const outcome = await turns.add(() => start(path, args, run));
  run.signal?.throwIfAborted();
  return outcome;
}

function start(path: string, args: string[], run: Run): Promise<{ succeeded: boolean; output: string }> {
  const { folder, signal, timeoutMs = LIMITS.seconds * 1000 } = run;
  signal?.throwIfAborted();
  const env = {
    ...Object.fromEntries(PASSED_ON.map((name) => [name, process.env[name]])),
    HOME: folder,
    TMPDIR: folder,
    ...run.env,
  };
  // In a group of its own, so that whatever it starts can be ended with it.
  const child = spawn(path, args, { cwd: folder, env, stdio: ["ignore", "pipe", "ignore"], detached: !IS_WINDOWS });
  const chunks: Buffer[] = [];
  child.stdout.on("data", (chunk: Buffer) => chunks.push(chunk));

  function kill(): void {
    try {
      if (child.pid) process.kill(IS_WINDOWS ? child.pid : -child.pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  }
  let isLate = false;
  const timer = setTimeout(() => {
    isLate = true;
    kill();
  }, timeoutMs);
  signal?.addEventListener("abort", kill);
  process.once("exit", kill);

  return new Promise<{ succeeded: boolean; output: string }>((resolve, reject) => {
    const fail = (reason: string): void => reject(new SourceboundError("unavailable", `${basename(path)} ${reason}`));
    child.on("error", (error) => fail(`could not be started (${error.message}).`));
    child.on("close", (code) => {
      if (isLate) fail(`took more than ${timeoutMs / 1000} seconds. Try again when the machine is less busy.`);
      else if (code === null && !signal?.aborted) fail("was stopped before it finished. Try again.");
      else resolve({ succeeded: code === 0, output: Buffer.concat(chunks).toString() });
    });
  }).finally(() => {
    clearTimeout(timer);
    signal?.removeEventListener("abort", kill);
    process.off("exit", kill);
  });
}
