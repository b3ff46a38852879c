import { ApiError, hasCode, messageOf, session } from "./api.js";
import { askView } from "./ask/view.js";
import { button, buttonRow } from "./controls.js";
import { closeDialogs } from "./dialog.js";
import { type Child, fill, h, heading, moveFocusTo } from "./dom.js";
import { keyView } from "./key.js";
import { drawLayout, main, updateLayout } from "./layout.js";
import { followLink, notePosition, setTitle, type View } from "./navigation.js";
import { notebooksView } from "./notebook/list.js";
import { notebookView } from "./notebook/view.js";
import { load } from "./retry.js";
import { runView } from "./run/view.js";
import { runsView } from "./runs.js";
import type { Config } from "./wire.js";

const VIEWS: [address: RegExp, view: View][] = [
  [/^\/$/, askView],
  [/^\/runs$/, runsView],
  [/^\/runs\/([^/]+)$/, runView],
  [/^\/notebooks$/, notebooksView],
  [/^\/notebooks\/([^/]+)$/, notebookView],
];
const SCROLL_REST_MS = 150;

let config: Config | undefined;
let current = { path: "", leaving: new AbortController() };

function leave(): AbortSignal {
  current.leaving.abort();
  current = { path: location.pathname, leaving: new AbortController() };
  closeDialogs();
  return current.leaving.signal;
}

async function visit(): Promise<void> {
  const signal = leave();
  const fail = (error: unknown): void => {
    if (!signal.aborted) present(failureView(error));
  };
  main.ariaBusy = "true";
  try {
    config ??= await load<Config>("/config", signal);
    updateLayout(config);
    const [address, view] = VIEWS.find(([pattern]) => pattern.test(current.path)) ?? [];
    if (!view) throw new ApiError("not-found", "");
    const subject = decodeURIComponent(address?.exec(current.path)?.[1] ?? "");
    const content = await view({ config, signal, subject, fail });
    if (!signal.aborted) present(content);
  } catch (error) {
    fail(error);
  }
}

function present(content: Child): void {
  const top: number | undefined = history.state?.top;
  fill(main, content).ariaBusy = null;
  const control = main.querySelector<HTMLElement>("[autofocus]");
  if (control) control.focus();
  else moveFocusTo(main.querySelector("h1"));

  const section = top === undefined && document.getElementById(location.hash.slice(1));
  if (section) section.scrollIntoView();
  else scrollTo({ top: top ?? 0 });
}

function failureView(error: unknown): Child {
  const isMissing = hasCode(error, "not-found");
  const title = isMissing ? "There is nothing here" : "This could not be shown";
  const why = isMissing ? "It was deleted, belongs to another key, or the address is mistyped." : messageOf(error);
  setTitle(title);
  const runs = h("a", { className: "button", href: "/runs" }, "See your runs");
  const waysOut = buttonRow(!isMissing && button("Try again", visit, "primary"), runs);
  return [heading(title), h("p", { className: "lead" }, why), waysOut];
}

function askForKey(): void {
  leave();
  config = undefined;
  updateLayout(config);
  present(keyView(visit));
}

let resting: number | undefined;
function onScroll(): void {
  clearTimeout(resting);
  resting = window.setTimeout(() => main.ariaBusy || notePosition(), SCROLL_REST_MS);
}

function onHistory(): void {
  // A link within a report changes the fragment alone.
  if (location.pathname !== current.path) void visit();
  else if (history.state) scrollTo({ top: history.state.top });
}

history.scrollRestoration = "manual";
addEventListener("scroll", onScroll);
addEventListener("click", followLink);
addEventListener("navigated", visit);
addEventListener("popstate", onHistory);
session.addEventListener("unauthorized", askForKey);
drawLayout();
void visit();
