import { shorten } from "../../../../text/format.js";
import { folded } from "../controls.js";
import { closeDialogs } from "../dialog.js";
import { type Child, fill, h, heading, moveFocusTo } from "../dom.js";
import { announce } from "../layout.js";
import { mayResearch, setTitle, type Visit } from "../navigation.js";
import { reportView } from "../report/view.js";
import { load } from "../retry.js";
import { reviewPanel } from "../review/panel.js";
import { type Run, runPath } from "../wire.js";
import { cancelButton, type OpenRun } from "./actions.js";
import { createFollower } from "./follow.js";
import { createLive, type Live } from "./live.js";
import { noReportPanel, stoppedPanel } from "./outcomes.js";
import { threadLinks } from "./thread.js";

const LONG_QUESTION = 160;

/**
 * The stream tells the run's whole history, past pauses included. So an event only prompts a fresh look at the run,
 * and what is drawn is always what the server says now.
 */
export async function runView(visit: Visit): Promise<Child> {
  const { signal, subject, fail } = visit;
  const read = (): Promise<Run> => load<Run>(runPath(subject), signal);
  const first = await read();
  const element = h("div");
  const live = createLive(first, visit.config);
  const follow = createFollower(subject, { onProgress: live.onProgress, onStatus }, signal);
  let drawnStage = "";
  let turns = Promise.resolve();
  let isLookPending = false;

  async function show(run: Run): Promise<void> {
    live.onRun(run);
    if (!run.result) follow().catch(fail);
    const stage = stageOf(run);
    if (stage === drawnStage) return;

    const open = { ...visit, run, reopen };
    const content = [
      run.result?.manuscript ? await reportView(open) : [threadLinks(run), withoutReport(open, live)],
      run.result && history(live, () => follow().catch(fail)),
    ];
    signal.throwIfAborted();
    drawnStage = stage;
    setTitle(prefixOf(run) + shorten(run.question, 80));
    fill(element, content);
    if (!element.isConnected) return;
    closeDialogs();
    scrollTo({ top: 0 });
    moveFocusTo(element.querySelector(".review h2, .outcome h2") ?? element.querySelector("h1"));
    if (run.result?.manuscript) announce("The report is ready.");
  }

  function inTurn(work: () => Promise<void>): Promise<void> {
    turns = turns.then(work).catch(fail);
    return turns;
  }

  function onStatus(): void {
    if (isLookPending) return;
    isLookPending = true;
    void inTurn(async () => {
      isLookPending = false;
      await show(await read());
    });
  }

  function reopen(): Promise<void> {
    return inTurn(async () => {
      drawnStage = "";
      await show(await read());
    });
  }

  turns = show(first);
  await turns;
  return element;
}

/** The view is rebuilt only when this changes, which keeps what the reader is typing. */
function stageOf({ status, review }: Run): string {
  return JSON.stringify([status === "queued" ? "running" : status, review]);
}

/** For someone who waits in another tab. */
function prefixOf({ status }: Run): string {
  if (status === "queued" || status === "running") return "Researching: ";
  return status === "paused" ? "Needs review: " : "";
}

function withoutReport(open: OpenRun, live: Live): Child {
  const { question, result, review, status } = open.run;
  const title = heading(question, question.length > LONG_QUESTION ? "long" : "");
  if (result) return [title, noReportPanel(open, result)];
  if (status === "stopped") return [title, stoppedPanel(open), live.board, live.activityLog];

  const state = h("div", { className: "state" }, live.doing, cancelButton(open));
  if (!review || !mayResearch(open)) return [title, state, live.board, live.activityLog];
  return [title, state, live.board, reviewPanel(open, review), review.stage === "sources" && live.activityLog];
}

/** Fetched only when it is opened. */
function history({ activityLog }: Live, onOpen: () => void): HTMLElement {
  const details = folded("How the run went", activityLog);
  details.classList.add("history");
  details.addEventListener("toggle", onOpen, { once: true });
  return details;
}
