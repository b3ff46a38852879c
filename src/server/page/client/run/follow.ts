// EventSource cannot send an access key, so the stream is read with fetch.
import type { Progress } from "../../../../state/progress.js";
import { call } from "../api.js";
import { pause, withRetry } from "../retry.js";
import { runPath } from "../wire.js";

const RECONNECT_MS = 500;
const HIDDEN_LISTEN_MS = 1000;
const HIDDEN_PAUSE_MS = 5000;

export interface Listener {
  onProgress(progress: Progress): void;
  /** The status has changed, now or long ago. */
  onStatus(): void;
}

/** A function that follows a run to its end, from wherever its last call left off. */
export function createFollower(runId: string, listener: Listener, signal: AbortSignal): () => Promise<void> {
  let lastId = "0";
  let following: Promise<void> | undefined;

  /** Whether the run has ended. */
  async function listen(): Promise<boolean> {
    const headers = { "Last-Event-ID": lastId };
    const { status, body } = await withRetry(() => call(`${runPath(runId)}/events`, { headers, signal }), signal);
    if (status === 204 || !body) return true;

    for await (const event of eventsIn(body)) {
      lastId = event.id ?? lastId;
      if (event.event === "progress") listener.onProgress(JSON.parse(event.data ?? ""));
      else if (event.event) listener.onStatus();
      if (event.event === "end") return true;
    }
    return false;
  }

  async function follow(): Promise<void> {
    while (!(await listen())) await pause(document.hidden ? HIDDEN_PAUSE_MS : RECONNECT_MS, signal);
    following = undefined;
  }

  return () => {
    following ??= follow();
    return following;
  };
}

/** Ends quietly when the connection breaks. */
async function* eventsIn(body: ReadableStream<BufferSource>): AsyncGenerator<Record<string, string | undefined>> {
  const reader = body.pipeThrough(new TextDecoderStream()).getReader();
  const hangUp = (): Promise<void> => reader.cancel().catch(() => undefined);
  // A browser gives one server six connections for all its tabs, so a hidden tab only looks in now and then.
  const watch = setInterval(() => document.hidden && hangUp(), HIDDEN_LISTEN_MS);
  try {
    let rest = "";
    while (true) {
      const chunk = await reader.read().catch(() => undefined);
      if (!chunk || chunk.done) return;
      const blocks = (rest + chunk.value).split("\n\n");
      rest = blocks.pop() ?? "";
      for (const block of blocks) yield Object.fromEntries(block.split("\n").map((line) => line.split(/: (.*)/s, 2)));
    }
  } finally {
    clearInterval(watch);
    await hangUp();
  }
}
