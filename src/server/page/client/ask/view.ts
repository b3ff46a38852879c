import { type Child, h, heading } from "../dom.js";
import { mayResearch, setTitle, type Visit } from "../navigation.js";
import { load } from "../retry.js";
import { createRunRows, keepCurrent } from "../runs.js";
import type { RunList } from "../wire.js";
import { askForm } from "./form.js";
import { noModelPanel } from "./no-model.js";

const PROMPT = "What do you want to find out?";
const RECENT = 5;

export async function askView(visit: Visit): Promise<Child> {
  setTitle("Ask");
  const recent = visit.config.scopes.includes("read") && recentRuns(visit);
  if (!mayResearch(visit)) {
    const wayOut = "To start a run, sign out and enter a key with the “research” scope.";
    return [heading("This key cannot start runs"), h("p", { className: "lead" }, wayOut), recent];
  }
  const promise = "Every claim leads to the passage behind it, for a price fixed in advance.";
  const noModel = !visit.config.model && noModelPanel(visit.config);
  return [heading(PROMPT), h("p", { className: "lead" }, promise), askForm(visit), noModel, recent];
}

/** Fills in late, so that the form never waits for it. */
function recentRuns({ signal }: Visit): HTMLElement {
  const rows = createRunRows();
  const title = h("div", { className: "titled" }, h("h2", null, "Recent runs"), h("a", { href: "/runs" }, "All runs"));
  const section = h("div", { className: "block", hidden: true }, title, rows.element);
  async function show(): Promise<void> {
    const { runs } = await load<RunList>(`/runs?limit=${RECENT}`, signal);
    rows.show(runs);
    section.hidden = runs.length === 0;
    await keepCurrent(rows, runs, signal);
  }
  // A list that fails must not take the form away. The Runs view tells the cause.
  show().catch(() => undefined);
  return section;
}
