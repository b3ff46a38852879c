import { tokensOf } from "../../../state/budget.js";
import { counted, shorten } from "../../../text/format.js";
import { callForJson } from "./api.js";
import { action, attempt, buttonRow, form, problemLine, submitButton } from "./controls.js";
import { type Child, fill, h, heading } from "./dom.js";
import { count, money, when } from "./format.js";
import { announce } from "./layout.js";
import { memory } from "./memory.js";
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

  function addRow({ runId, question, title, follows, createdAt }: ListedRun): HTMLElement {
    const details = h("span", { className: "details" });
    const link = h("a", { className: "name", href: runPath(runId), dir: "auto" }, shorten(question, 200));
    // Words such as "shorter" do not say what they are about.
    const about = follows && h("small", { dir: "auto" }, title ? `Follow-up · ${shorten(title, 100)}` : "Follow-up");
    const row = h("li", null, h("div", null, link, about), details);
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
export async function keepCurrent(rows: RunRows, first: ListedRun[], signal: AbortSignal, search = ""): Promise<void> {
  for (let runs = first; runs.some(({ status }) => status === "queued" || status === "running"); ) {
    await pause(REFRESH_MS, signal);
    if (document.hidden) continue;
    ({ runs } = await load<RunList>(listPath(first.length, search), signal));
    rows.show(runs);
  }
}

export async function runsView({ signal, fail }: Visit): Promise<Child> {
  const typed = memory<string>("runs.search");
  const input = h("input", {
    type: "search",
    ariaLabel: "Search your runs",
    maxLength: 200,
    value: typed.read() ?? "",
  });
  input.placeholder = "In questions and reports…";
  const list = h("div");
  let listing = new AbortController();

  async function search(): Promise<number> {
    listing.abort();
    listing = new AbortController();
    const current = AbortSignal.any([signal, listing.signal]);
    const words = input.value.trim();
    typed.write(words);
    const first = await load<RunList>(listPath(PAGE, words), current);
    const rows = createRunRows();
    rows.show(first.runs);
    keepCurrent(rows, first.runs, current, words).catch((error: unknown) => current.aborted || fail(error));
    fill(list, first.runs.length > 0 ? [rows.element, first.hasMore && olderButton(rows, words)] : nothing(words));
    return first.runs.length;
  }

  const [totals, found] = await Promise.all([load<Totals>("/usage", signal), search()]);
  setTitle("Runs");
  const problem = problemLine();
  const submit = submitButton("Search");
  const searchAgain = (): Promise<void> =>
    attempt(submit, problem, async () => announce(counted(await search(), "run")));
  input.oninput = () => input.value || searchAgain();
  const lookup = (found > 0 || input.value !== "") && form("lookup among-runs", searchAgain, input, submit);
  return [heading("Runs"), h("p", { className: "lead" }, describeMonth(totals)), lookup, problem, list];
}

function listPath(limit: number, search: string, offset = 0): string {
  return `/runs?${new URLSearchParams({ limit: String(limit), offset: String(offset), search })}`;
}

function olderButton(rows: RunRows, search: string): Child {
  const problem = problemLine();
  const more = action("Show older runs", problem, async () => {
    const offset = rows.element.children.length;
    const { runs, hasMore } = await callForJson<RunList>(listPath(PAGE, search, offset));
    rows.show(runs);
    rows.element.children[offset]?.querySelector("a")?.focus();
    more.hidden = !hasMore;
  });
  return [problem, buttonRow(more)];
}

function nothing(search: string): HTMLElement {
  const noneYet = ["No runs yet. ", h("a", { href: "/" }, "Ask a question"), " to start one."];
  return h("p", { className: "empty" }, search ? "No question or report has those words. Try fewer." : noneYet);
}

function describeMonth({ month, left }: Totals): string {
  const tokens = tokensOf(month) > 0 ? ` and ${count(tokensOf(month))} tokens` : "";
  const unpriced = month.unpricedCalls > 0 ? ", not counting calls whose price is unknown" : "";
  const limits = [left.usd !== null && money(left.usd), left.tokens !== null && `${count(left.tokens)} tokens`];
  const remaining = limits.filter(Boolean).join(" and ");
  return `Spent this month: ${money(month.usd)}${tokens}${unpriced}.${remaining && ` This key has ${remaining} left.`}`;
}
