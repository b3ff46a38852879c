import { availableParallelism } from "node:os";
import PQueue from "p-queue";
import type { Piscina } from "piscina";
import { messageOf, SourceboundError } from "../common/errors.js";
import type { Document } from "../state/document.js";
import { isCompressed } from "./detect-format.js";
import { LIMITS, megabytes, tooLarge } from "./limits.js";
import { type Origin, parseDocument } from "./parse-document.js";
import type { Control } from "./programs/run-program.js";
import { readWithPrograms } from "./read-with-programs.js";
import type { Outcome, PageImages, Task } from "./worker.js";

/** Text up to this size is read in less time than a thread takes to start. */
const INLINE_BYTES = 500_000;
/** So is a larger page with few tags: most of it is scripts and styles, which are passed over. */
const INLINE_PAGE = { bytes: 2_000_000, tags: 12_000 };
/** Each thread loads the parsers anew, so there are few, and they end soon after their work. */
const MAX_THREADS = 2;
const IDLE_MS = 2000;
const FROM_SOURCE = new URL(import.meta.url).pathname.endsWith(".ts");
const WORKER = new URL(FROM_SOURCE ? "worker.ts" : "worker.js", import.meta.url).href;

type Pool = Piscina<Task, Outcome>;

let started: Promise<{ pool: Pool; turns: PQueue }> | undefined;

/** `readDocument` for a run: a heavy or compressed document is read on another thread, with limited time and memory. */
export async function readInBackground(bytes: Uint8Array, options: Origin & Control = {}): Promise<Document> {
  const { url, contentType, signal } = options;
  signal?.throwIfAborted();
  const origin = { url, contentType };
  return readWithPrograms(bytes, options, {
    parse: async (file) =>
      isLight(file) ? parseDocument(file, origin) : ((await run({ bytes: file, origin }, options)) as Document),
    pageImages: async (file, pages, sideLength) =>
      (await run({ bytes: file, pages, sideLength }, options)) as PageImages,
  });
}

export async function pageImagesInBackground(bytes: Uint8Array, pages: number[]): Promise<PageImages> {
  return (await run({ bytes, pages }, {})) as PageImages;
}

function isLight(bytes: Uint8Array): boolean {
  if (isCompressed(bytes) || bytes.length > INLINE_PAGE.bytes) return false;
  if (bytes.length <= INLINE_BYTES) return true;
  const text = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString("latin1");
  return (
    /^\W*<(?:!doctype )?html/i.test(text.slice(0, 500)) && text.split("<", INLINE_PAGE.tags).length < INLINE_PAGE.tags
  );
}

async function run(task: Task, control: Control): Promise<unknown> {
  started ??= start();
  const { pool, turns } = await started;
  // A signal of its own for each task keeps many waiting tasks from piling listeners on the run's.
  const signal = AbortSignal.any(control.signal ? [control.signal] : []);
  // Tasks wait here rather than in the pool, so that the clock runs only while one is being read.
  const outcome = await turns.add(() => runWithinLimits(pool, task, { ...control, signal }), { signal });
  if ("code" in outcome) throw new SourceboundError(outcome.code, outcome.message);
  return outcome.value;
}

async function runWithinLimits(pool: Pool, task: Task, control: Control & { signal: AbortSignal }): Promise<Outcome> {
  const { timeoutMs = LIMITS.seconds * 1000 } = control;
  const stop = new AbortController();
  const signal = AbortSignal.any([control.signal, stop.signal]);
  // The pool never holds the process open, so this timer does while there is work.
  const timer = setTimeout(() => stop.abort(tooSlow(timeoutMs)), timeoutMs);
  // A thread that fails to start tells the pool, and would leave the task waiting.
  const fail = (cause: unknown): void => stop.abort(explainCrash(cause));
  pool.on("error", fail);
  try {
    return await pool.run(task, { filename: WORKER, signal });
  } catch (cause) {
    signal.throwIfAborted();
    throw explainCrash(cause);
  } finally {
    clearTimeout(timer);
    pool.off("error", fail);
  }
}

/** Not "too-large", which would be final: the machine may only have been busy. */
function tooSlow(timeoutMs: number): SourceboundError {
  const message = `The document took more than ${timeoutMs / 1000} seconds to read. Try again when the machine is less busy, or split it.`;
  return new SourceboundError("unavailable", message);
}

function explainCrash(cause: unknown): SourceboundError {
  return (cause as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY"
    ? tooLarge(`needs more than ${megabytes(LIMITS.heapBytes)} of memory`)
    : new SourceboundError("unavailable", `The reader stopped: ${messageOf(cause).split("\n")[0]}`, { cause });
}

async function start(): Promise<{ pool: Pool; turns: PQueue }> {
  const { Piscina } = await import("piscina");
  const threads = Math.max(1, Math.min(MAX_THREADS, availableParallelism() - 1));
  const pool = new Piscina<Task, Outcome>({
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: IDLE_MS,
    // The host's flags, such as a debugger's or a test runner's, are not meant for this thread.
    execArgv: FROM_SOURCE ? loaderFlags() : [],
    resourceLimits: { maxOldGenerationSizeMb: LIMITS.heapBytes / 1e6, maxYoungGenerationSizeMb: 16 },
    recordTiming: false,
  });
  // A thread that fails while idle costs no document, and must not take the process with it.
  pool.on("error", () => {});
  return { pool, turns: new PQueue({ concurrency: threads }) };
}

/** Run from source, a new thread has no TypeScript loader until it registers one itself. */
function loaderFlags(): string[] {
  const register = `(await import(${JSON.stringify(import.meta.resolve("tsx/esm/api"))})).register();`;
  return ["--import", `data:text/javascript,${encodeURIComponent(register)}`];
}
