// The ways in which a run ends without a report.
import type { Result } from "../../../../state/result.js";
import { call } from "../api.js";
import { action, buttonRow, problemLine } from "../controls.js";
import { type Child, h } from "../dom.js";
import { money } from "../format.js";
import { mayResearch } from "../navigation.js";
import { runPath } from "../wire.js";
import { askAgainButton, deleteButton, type OpenRun } from "./actions.js";

function outcome(tone: string, title: string, ...content: Child[]): HTMLElement {
  return h("div", { className: `panel stack outcome ${tone}` }, h("h2", null, title), content);
}

export function stoppedPanel(open: OpenRun): HTMLElement {
  const problem = problemLine();
  async function resume(): Promise<void> {
    await call(`${runPath(open.run.runId)}/resume`, { method: "POST" });
    await open.reopen();
  }
  return outcome(
    "stopped",
    "The run stopped",
    h("p", null, open.run.error ?? "It was interrupted."),
    h("p", null, "Its work so far is kept. Once the cause is gone, it resumes without paying for anything twice."),
    problem,
    buttonRow(mayResearch(open) && action("Resume", problem, resume, "primary"), deleteButton(open)),
  );
}

export function noReportPanel(open: OpenRun, result: Result): HTMLElement {
  const waysOut = buttonRow(askAgainButton(open, "primary"), deleteButton(open));
  const spent = result.usage.usd ? ` It cost ${money(result.usage.usd)}.` : "";
  if (result.stopReason === "cancelled")
    return outcome("cancelled", "The run was cancelled", h("p", null, `There is no report.${spent}`), waysOut);

  const reasons = [...new Set(result.warnings)];
  return outcome(
    "paused",
    "No usable source was found",
    h("p", null, `With nothing to cite, there is no report.${spent}`),
    h(
      "ul",
      null,
      reasons.map((reason) => h("li", null, reason)),
    ),
    h("p", null, "Try other words, lift a limit on sites or dates, or name pages to read under “More options”."),
    waysOut,
  );
}
