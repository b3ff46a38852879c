import { describeSpend, NO_USAGE } from "../state/budget.js";
import { describeStep } from "../state/describe-step.js";
import type { Progress } from "../state/progress.js";
import { counted, shorten } from "../text/format.js";
import { printable, say } from "./terminal.js";

const SPINNER = "⠋⠙⠹⠸⠼⠴⠦⠧⠇⠏";
const CLEAR_LINE = "\r\u001b[2K";

export interface ProgressView {
  show(progress: Progress): void;
  /** Takes the live line away, before anything else is printed. */
  clear(): void;
}

/** One live line on a terminal; elsewhere a plain line for each thing that happens. */
export function createProgressView(quiet: boolean): ProgressView {
  const isLive = !quiet && process.stderr.isTTY && process.env.TERM !== "dumb";
  const now = { doing: "", sources: 0, usage: NO_USAGE, frame: 0, introduced: false, began: Date.now() };
  let timer: NodeJS.Timeout | undefined;

  // A resumed run has sources that were never announced here.
  let isFromStart = false;

  const status = (): string =>
    [now.doing, ...(isFromStart ? [counted(now.sources, "source")] : []), describeSpend(now.usage)].join(" · ");
  function draw(): void {
    const line = `${SPINNER[now.frame++ % SPINNER.length]} ${status()} · ${Math.round((Date.now() - now.began) / 1000)} s`;
    process.stderr.write(CLEAR_LINE + shorten(printable(line), (process.stderr.columns || 80) - 1));
  }
  function clear(): void {
    if (timer) process.stderr.write(CLEAR_LINE);
    clearInterval(timer);
    timer = undefined;
  }

  function lineFor(progress: Progress): string | undefined {
    if (progress.type === "start") return now.introduced ? undefined : introduce(progress);
    if (progress.type === "warning") return `warning: ${progress.message}`;
    if (progress.type === "source")
      return `  [${progress.id}] ${shorten(progress.title, 90)}${progress.recalled ? " (recalled)" : ""}`;
    if (isLive) return undefined;
    if (progress.type === "step") return status();
    if (progress.type === "search") return `  "${shorten(progress.query, 90)}": ${counted(progress.hits, "result")}`;
    return progress.type === "skipped" ? `  skipped ${progress.url}: ${progress.reason}` : undefined;
  }

  function show(progress: Progress): void {
    if (quiet) return;
    if (progress.type === "usage") now.usage = progress.usage;
    if (progress.type === "source") now.sources++;
    if (progress.type === "step") now.doing = describeStep(progress);
    if (progress.type === "step" && progress.node === "plan") isFromStart = true;
    const line = lineFor(progress);
    now.introduced ||= progress.type === "start";
    if (line) {
      clear();
      say(line);
    }
    if (!isLive || !now.doing) return;
    timer ??= setInterval(draw, 100).unref();
    draw();
  }
  return { show, clear };
}

function introduce({ runId, model, search, folders }: Extract<Progress, { type: "start" }>): string {
  const web = search.length > 0 ? search.join(", ") : "no web search";
  const local = folders.length > 0 ? ` · folders: ${folders.join(", ")}` : "";
  return `Run ${runId} · model: ${model ?? "none (quotes only)"} · search: ${web}${local}`;
}
