import { createRequire } from "node:module";
import { availableParallelism } from "node:os";
import { pathToFileURL } from "node:url";
import PQueue from "p-queue";
import type { Piscina } from "piscina";
import type { Document } from "../../state/document.js";
import { messageOf, SourceboundError } from "../../state/errors.js";
import { isCompressed } from "./detect-format.js";
import { checkSize, LIMITS, megabytes, tooLarge } from "./limits.js";
import { type Origin, readDocument } from "./read-document.js";
import type { Outcome, PageImages, Task } from "./worker.js";

/** Text up to this size is read in less time than a thread takes to start. */
const INLINE_BYTES = 500_000;
/** Each thread loads the parsers anew, so there are few, and they end soon after their work. */
const MAX_THREADS = 2;
const IDLE_MS = 2000;

interface Control {
  signal?: AbortSignal;
  timeoutMs?: number;
}

let started: Promise<{ pool: Piscina<Task, Outcome>; turns: PQueue }> | undefined;

/** `readDocument` for a run: a heavy or compressed document is read on another thread, with limited time and memory. */
export async function readInBackground(bytes: Uint8Array, options: Origin & Control = {}): Promise<Document> {
  const { url, contentType, signal } = options;
  signal?.throwIfAborted();
  checkSize(bytes.length);
  if (bytes.length <= INLINE_BYTES && !isCompressed(bytes)) return readDocument(bytes, { url, contentType });
  return (await run({ bytes, origin: { url, contentType } }, options)) as Document;
}

export async function pageImagesInBackground(bytes: Uint8Array, pages: number[]): Promise<PageImages> {
  return (await run({ bytes, pages }, {})) as PageImages;
}

async function run(task: Task, { signal, timeoutMs = LIMITS.seconds * 1000 }: Control): Promise<unknown> {
  started ??= start();
  const { pool, turns } = await started;

  // Tasks wait here rather than in the pool, so that the clock runs only while one is being read.
  async function takeTurn(): Promise<Outcome> {
    const clock = new AbortController();
    const timeout = clock.signal;
    // The pool never holds the process open, so this timer does while there is work.
    const timer = setTimeout(() => clock.abort(), timeoutMs);
    try {
      return await pool.run(task, { signal: signal ? AbortSignal.any([signal, timeout]) : timeout });
    } catch (cause) {
      signal?.throwIfAborted();
      if (timeout.aborted) throw tooLarge(`takes more than ${timeoutMs / 1000} seconds to read`);
      if ((cause as NodeJS.ErrnoException).code === "ERR_WORKER_OUT_OF_MEMORY") {
        throw tooLarge(`needs more than ${megabytes(LIMITS.heapBytes)} of memory`);
      }
      throw new SourceboundError("unavailable", `The reader stopped: ${messageOf(cause)}`, { cause });
    } finally {
      clearTimeout(timer);
    }
  }

  // A signal of its own for each task keeps many waiting tasks from piling listeners on the run's.
  const outcome = await turns.add(takeTurn, { signal: signal && AbortSignal.any([signal]) });
  if ("code" in outcome) throw new SourceboundError(outcome.code, outcome.message);
  return outcome.value;
}

async function start(): Promise<Awaited<NonNullable<typeof started>>> {
  const { Piscina } = await import("piscina");
  const threads = Math.max(1, Math.min(MAX_THREADS, availableParallelism() - 1));
  const pool = new Piscina<Task, Outcome>({
    filename: workerUrl(),
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: IDLE_MS,
    // The host's flags, such as a debugger's or a test runner's, are not meant for this thread.
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: LIMITS.heapBytes / 1e6, maxYoungGenerationSizeMb: 16 },
    recordTiming: false,
  });
  // Raised by a thread that fails while idle. The pool replaces it, and no document is lost.
  pool.on("error", () => {});
  return { pool, turns: new PQueue({ concurrency: threads }) };
}

function workerUrl(): string {
  if (!/\.ts($|\?)/.test(import.meta.url)) return new URL("worker.js", import.meta.url).href;
  // Run from source, a new thread has no TypeScript loader until it registers one itself.
  const loader = pathToFileURL(createRequire(import.meta.url).resolve("tsx/esm/api")).href;
  const bootstrap = `
    (await import(${JSON.stringify(loader)})).register();
    export default (await import(${JSON.stringify(new URL("worker.ts", import.meta.url).href)})).default;`;
  return `data:text/javascript,${encodeURIComponent(bootstrap)}`;
}
