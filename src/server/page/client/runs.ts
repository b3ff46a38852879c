import { tokensOf } from "../../../state/budget.js";
import { shorten } from "../../../text/format.js";
import { callForJson } from "./api.js";
import { action, buttonRow, problemLine } from "./controls.js";
import { type Child, fill, h, heading } from "./dom.js";
import { count, money, when } from "./format.js";
import { setTitle, type Visit } from "./navigation.js";
import { load, pause } from "./retry.js";
import { type ListedRun, type RunList, runPath, type Totals } from "./wire.js";

const PAGE = 30;
const REFRESH_MS = 4000;

const STATUS_NAMES: Record<Exclude<ListedRun["status"], "done">, string> = {
  queued: "Queued",
  running: "Running",
  paused: "Needs review",
  stopped: "Stopped",
  cancelled: "Cancelled",
};

/** A run that has its report needs none. */
function statusBadge({ status, stopReason }: ListedRun): Child {
  if (stopReason === "no-evidence") return h("span", { className: "badge paused" }, "No usable source");
  return status !== "done" && h("span", { className: `badge ${status}` }, STATUS_NAMES[status]);
}

export interface RunRows {
  element: HTMLElement;
  /** Adds the runs that it lacks and updates the others in place, which leaves the focus where it is. */
  show(runs: ListedRun[]): void;
}

export function createRunRows(): RunRows {
  const element = h("ul", { className: "rows" });
  const shown = new Map<string, HTMLElement>();

  function addRow({ runId, question, createdAt }: ListedRun): HTMLElement {
    const details = h("span", { className: "details" });
    const link = h("a", { className: "name", href: runPath(runId), dir: "auto" }, shorten(question, 200));
    const row = h("li", null, link, details);
    const older = [...element.children].find((other) => (other.querySelector("time")?.dateTime ?? "") < createdAt);
    element.insertBefore(row, older ?? null);
    shown.set(runId, details);
    return details;
  }

  function show(runs: ListedRun[]): void {
    for (const run of runs) {
      const cost = Boolean(run.usage.usd) && h("span", null, money(run.usage.usd));
      fill(shown.get(run.runId) ?? addRow(run), statusBadge(run), cost, when(run.createdAt));
    }
  }
  return { element, show };
}

/** Looks again for as long as one of the newest runs is under way. */
export async function keepCurrent(rows: RunRows, first: ListedRun[], signal: AbortSignal): Promise<void> {
  for (let runs = first; runs.some(({ status }) => status === "queued" || status === "running"); ) {
    await pause(REFRESH_MS, signal);
    if (document.hidden) continue;
    ({ runs } = await load<RunList>(`/runs?limit=${first.length}`, signal));
    rows.show(runs);
  }
}

export async function runsView({ signal, fail }: Visit): Promise<Child> {
  const [first, totals] = await Promise.all([
    load<RunList>(`/runs?limit=${PAGE}`, signal),
    load<Totals>("/usage", signal),
  ]);
  setTitle("Runs");
  const rows = createRunRows();
  rows.show(first.runs);
  keepCurrent(rows, first.runs, signal).catch(fail);

  const problem = problemLine();
  const more = action("Show older runs", problem, async () => {
    const offset = rows.element.children.length;
    const { runs, hasMore } = await callForJson<RunList>(`/runs?limit=${PAGE}&offset=${offset}`);
    rows.show(runs);
    rows.element.children[offset]?.querySelector("a")?.focus();
    more.hidden = !hasMore;
  });
  const none = h(
    "p",
    { className: "empty" },
    "No runs yet. ",
    h("a", { href: "/" }, "Ask a question"),
    " to start one.",
  );
  return [
    heading("Runs"),
    h("p", { className: "lead" }, describeMonth(totals)),
    first.runs.length > 0 ? rows.element : none,
    problem,
    first.hasMore && buttonRow(more),
  ];
}

function describeMonth({ month, left }: Totals): string {
  const tokens = tokensOf(month) > 0 ? ` and ${count(tokensOf(month))} tokens` : "";
  const unpriced = month.unpricedCalls > 0 ? ", not counting calls whose price is unknown" : "";
  const limits = [left.usd !== null && money(left.usd), left.tokens !== null && `${count(left.tokens)} tokens`];
  const remaining = limits.filter(Boolean).join(" and ");
  return `Spent this month: ${money(month.usd)}${tokens}${unpriced}.${remaining && ` This key has ${remaining} left.`}`;
}
