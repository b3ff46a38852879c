import { describeStep } from "../../../../state/describe-step.js";
import type { NodeName, Progress } from "../../../../state/progress.js";
import type { Usage } from "../../../../state/result.js";
import { fill, h } from "../dom.js";
import type { Config, Run } from "../wire.js";
import { createActivityLog } from "./activity-log.js";
import { drawGauges, drawPhases } from "./gauges.js";

export interface Live {
  /** One line on what is happening, which a screen reader follows. */
  doing: HTMLElement;
  board: HTMLElement;
  activityLog: HTMLElement;
  onProgress(progress: Progress): void;
  onRun(run: Run): void;
}

const WAITING: Partial<Record<Run["status"], string>> = {
  queued: "Waiting for its turn",
  paused: "Waiting for you",
  stopped: "Stopped",
};

export function createLive(first: Run, config: Config): Live {
  const { caps } = first;
  const activityLog = createActivityLog();
  const doing = h("p", { role: "status" });
  const phases = h("ol", { className: "phases", ariaLabel: "Steps" });
  const gauges = h("dl", { className: "gauges" });
  const board = h("div", null, phases, gauges);
  let run = first;
  let toldUsage: Usage | undefined;
  let step: { node: NodeName; round: number } | undefined;
  let hasModel = config.model !== null;
  let isDrawPending = false;

  function draw(): void {
    isDrawPending = false;
    const { status, review } = run;
    // The run was last read when its status changed, so while it goes on the stream knows better.
    const usage = (status === "running" && toldUsage) || run.usage;
    const words = WAITING[status] ?? (step ? describeStep(step) : "Running");
    if (doing.textContent !== words) fill(doing, words);
    doing.className = `doing ${status}`;
    board.className = `board ${status}`;
    fill(phases, drawPhases(review?.stage === "plan" ? "plan" : step?.node));
    fill(gauges, drawGauges({ usage, sources: activityLog.sourceCount(), round: step?.round ?? 0 }, caps, hasModel));
  }

  function onProgress(progress: Progress): void {
    activityLog.add(progress);
    if (progress.type === "start") hasModel = progress.model !== null;
    if (progress.type === "step") step = progress;
    if (progress.type === "usage") toldUsage = progress.usage;
    // After a reload the whole history comes at once, and only where it ends is worth drawing or reading aloud.
    if (!isDrawPending) requestAnimationFrame(draw);
    isDrawPending = true;
  }

  function onRun(latest: Run): void {
    run = latest;
    draw();
  }

  return { doing, board, activityLog: activityLog.element, onProgress, onRun };
}
