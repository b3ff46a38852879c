// Reading from the server is tried again until it works, under one banner for the whole page.
import { callForJson, hasCode } from "./api.js";
import { fill, h } from "./dom.js";

const FIRST_WAIT_MS = 500;
const MAX_WAIT_MS = 8000;
const AWAY = "The server does not answer. This page carries on when it is back.";
const BUSY = "This key has made too many requests. The page carries on in a moment.";

export const banner = h("div", { className: "banner", role: "status" });
const troubles = new Map<symbol, string>();
const wakeUp = new EventTarget();
const wake = (): boolean => wakeUp.dispatchEvent(new Event("wake"));
addEventListener("online", wake);
document.addEventListener("visibilitychange", () => document.hidden || wake());

function drawBanner(): void {
  const [trouble] = troubles.values();
  if (trouble === banner.querySelector("p")?.textContent) return;
  fill(banner, trouble && [h("p", null, trouble), h("button", { type: "button", onclick: wake }, "Try now")]);
}

/** Ends early when the network or the reader comes back. */
export async function pause(ms: number, signal: AbortSignal): Promise<void> {
  const over = AbortSignal.any([signal, AbortSignal.timeout(ms)]);
  signal.throwIfAborted();
  await new Promise((resolve) => {
    over.addEventListener("abort", resolve);
    wakeUp.addEventListener("wake", resolve, { signal: over, once: true });
  });
  signal.throwIfAborted();
}

export async function withRetry<T>(read: () => Promise<T>, signal: AbortSignal): Promise<T> {
  const reader = Symbol();
  try {
    for (let wait = FIRST_WAIT_MS; ; wait = Math.min(wait * 2, MAX_WAIT_MS)) {
      try {
        return await read();
      } catch (error) {
        if (!hasCode(error, "away", "rate-limit")) throw error;
        troubles.set(reader, error.code === "away" ? AWAY : BUSY);
        drawBanner();
        await pause(error.retryAfterMs || wait, signal);
      }
    }
  } finally {
    troubles.delete(reader);
    drawBanner();
  }
}

export function load<Reply>(path: string, signal: AbortSignal): Promise<Reply> {
  return withRetry(() => callForJson<Reply>(path, { signal }), signal);
}
