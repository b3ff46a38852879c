import type { NodeName, Progress } from "../../../../state/progress.js";
import { describeStep } from "../../../../state/step-names.js";
import { fill, h } from "../dom.js";
import type { Config, Run } from "../wire.js";
import { drawGauges, drawPhases } from "./gauges.js";
import { createTrail } from "./trail.js";

export interface Live {
  /** One line on what is happening, which a screen reader follows. */
  doing: HTMLElement;
  board: HTMLElement;
  trail: HTMLElement;
  onProgress(progress: Progress): void;
  onRun(run: Run): void;
}

const WAITING: Partial<Record<Run["status"], string>> = {
  queued: "Waiting for its turn",
  paused: "Waiting for your review",
  stopped: "Stopped",
};

export function createLive(first: Run, config: Config): Live {
  const caps = { ...config.defaults, ...first.options };
  const trail = createTrail();
  const doing = h("p", { role: "status" });
  const phases = h("ol", { className: "phases", ariaLabel: "Steps" });
  const gauges = h("dl", { className: "gauges" });
  const board = h("div", null, phases, gauges);
  let { status, usage } = first;
  let step: { node: NodeName; round: number } | undefined;
  let hasModel = config.model !== null;
  let isDrawPending = false;

  function draw(): void {
    isDrawPending = false;
    const words = WAITING[status] ?? (step ? describeStep(step) : "Starting");
    if (doing.textContent !== words) fill(doing, words);
    doing.className = `doing ${status}`;
    board.className = `board ${status}`;
    fill(phases, drawPhases(step?.node));
    fill(gauges, drawGauges({ usage, sources: trail.sourceCount(), round: step?.round ?? 0 }, caps, hasModel));
  }

  function onProgress(progress: Progress): void {
    trail.add(progress);
    if (progress.type === "start") hasModel = progress.model !== null;
    if (progress.type === "step") step = progress;
    if (progress.type === "usage") usage = progress.usage;
    // After a reload the whole history comes at once, and only where it ends is worth drawing or reading aloud.
    if (!isDrawPending) requestAnimationFrame(draw);
    isDrawPending = true;
  }

  function onRun(run: Run): void {
    ({ status, usage } = run);
    draw();
  }

  return { doing, board, trail: trail.element, onProgress, onRun };
}
