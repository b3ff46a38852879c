import { call } from "../api.js";
import { draftFrom, draftMemory, followUpMemory } from "../ask/options.js";
import { button } from "../controls.js";
import { confirmFirst } from "../dialog.js";
import { mayResearch, navigate, type Visit } from "../navigation.js";
import { type Run, runPath } from "../wire.js";

/** A run on the screen. */
export interface OpenRun extends Visit {
  run: Run;
  /** Draws the run afresh, after something was done to it. */
  reopen(): Promise<void>;
}

export function cancelButton(open: OpenRun): HTMLElement | false {
  async function work(): Promise<void> {
    await call(`${runPath(open.run.runId)}/cancel`, { method: "POST" });
    await open.reopen();
  }
  const consequence = "It ends without a report, and what it has spent stays spent.";
  const confirm = (): void =>
    confirmFirst({ question: "Cancel this run?", consequence, yes: "Cancel the run", no: "Keep going", work });
  return mayResearch(open) && button("Cancel run", confirm);
}

export function deleteButton(open: OpenRun): HTMLElement | false {
  async function work(): Promise<void> {
    await call(runPath(open.run.runId), { method: "DELETE" });
    navigate("/runs");
  }
  const files = open.run.attachments.length > 0 ? ", and so do the files that no other run uses" : "";
  const others = open.run.thread.length > 1 ? " The other versions stay." : "";
  const consequence = `Its report and its share link go with it${files}.${others} This cannot be undone.`;
  const confirm = (): void =>
    confirmFirst({ question: "Delete this run?", consequence, yes: "Delete the run", no: "Keep it", work });
  return mayResearch(open) && button("Delete", confirm, "quiet");
}

export function askAgainButton(open: OpenRun, className: string): HTMLElement | false {
  const { follows, thread } = open.run;
  // A follow-up's words mean something only under the report that they were about.
  const isOrphan = follows !== null && !thread.some(({ runId }) => runId === follows);
  function askAgain(): void {
    (follows ? followUpMemory(follows) : draftMemory).write(draftFrom(open.run, open.config));
    navigate(follows ? `${runPath(follows)}#follow-up` : "/");
  }
  return mayResearch(open) && !isOrphan && button("Ask again", askAgain, className);
}
