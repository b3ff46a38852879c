import type { RunFeedback } from "../../../../state/feedback.js";
import { askForm } from "../ask/form.js";
import { button, toolbar } from "../controls.js";
import { type Child, fill, h } from "../dom.js";
import { BIBLIOGRAPHIES, downloadButton, type Formats } from "../download.js";
import { mayResearch } from "../navigation.js";
import { load } from "../retry.js";
import { askAgainButton, deleteButton, type OpenRun } from "../run/actions.js";
import { threadLinks } from "../run/thread.js";
import { runPath } from "../wire.js";
import { loadReport } from "./embed.js";
import { feedbackPanel } from "./feedback.js";
import { openFilesInPage } from "./file-text.js";
import { offerSharing } from "./share.js";

const DESCRIPTIONS: Formats = {
  html: ["Web page", "One file, with the passage behind each citation"],
  md: ["Markdown", "Plain text, with linked citations"],
  docx: ["Word", "For editing and comments"],
  pdf: ["PDF", "To print or hand on, with the passages as notes"],
  json: ["JSON", "Every claim, passage and skipped page"],
  ...BIBLIOGRAPHIES,
};

export async function reportView(open: OpenRun): Promise<Child> {
  const { run, signal } = open;
  const path = runPath(run.runId);
  const [report, feedback] = await Promise.all([
    loadReport(run.runId, signal),
    mayResearch(open) && load<RunFeedback>(`${path}/feedback`, signal),
  ]);

  openFilesInPage(report, open);
  const followUp = mayResearch(open) && followUpPanel(open);

  const shareLabel = (): string => (run.shared ? "Shared" : "Share");
  const share = button(shareLabel(), () => offerSharing(run, () => fill(share, shareLabel())));
  const tools = toolbar(
    "This report",
    downloadButton(`${path}/report`, describe(open.config.formats)),
    followUp && button("Follow up", () => followUp.querySelector("textarea")?.focus()),
    mayResearch(open) && share,
    askAgainButton(open, "quiet"),
    deleteButton(open),
  );
  return [tools, threadLinks(run), report, followUp, feedback && feedbackPanel(feedback, report)];
}

/** The server's formats, in our order. One that has no description here goes by its ending. */
function describe(offered: string[]): Formats {
  const names = [...new Set([...Object.keys(DESCRIPTIONS), ...offered])].filter((name) => offered.includes(name));
  return Object.fromEntries(names.map((name) => [name, DESCRIPTIONS[name] ?? [name.toUpperCase(), ""]]));
}

function followUpPanel(open: OpenRun): HTMLElement {
  const title = h("h2", null, open.config.model ? "Ask more, or change this report" : "Ask more");
  const help = h("p", { className: "help" }, "It starts from what this run has read. This version is kept.");
  return h("div", { className: "block follow-up", id: "follow-up" }, title, help, askForm(open, open.run));
}
