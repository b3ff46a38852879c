import type { RunFeedback } from "../../../../state/feedback.js";
import { button, toolbar } from "../controls.js";
import { type Child, fill } from "../dom.js";
import { BIBLIOGRAPHIES, downloadButton, type Formats } from "../download.js";
import { mayResearch } from "../navigation.js";
import { load } from "../retry.js";
import { askAgainButton, deleteButton, type OpenRun } from "../run/actions.js";
import { runPath } from "../wire.js";
import { loadReport } from "./embed.js";
import { feedbackPanel } from "./feedback.js";
import { offerSharing } from "./share.js";

const FORMATS: Formats = {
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

  const shareLabel = (): string => (run.shared ? "Shared" : "Share");
  const share = button(shareLabel(), () => offerSharing(run, () => fill(share, shareLabel())));
  const tools = toolbar(
    "This report",
    downloadButton(`${path}/report`, FORMATS),
    mayResearch(open) && share,
    askAgainButton(open, "quiet"),
    deleteButton(open),
  );
  return [tools, report, feedback && feedbackPanel(feedback, report)];
}
