// What a run has done so far. Lists only grow, so nothing moves under the reader's focus.

import { placeOf } from "../../../../report/links.js";
import type { Progress } from "../../../../state/progress.js";
import { shorten } from "../../../../text/format.js";
import { type Child, fill, h } from "../dom.js";
import { count, sourceLink } from "../format.js";

export interface ActivityLog {
  element: HTMLElement;
  add(progress: Progress): void;
  sourceCount(): number;
}

interface Listing {
  element: HTMLElement;
  list: HTMLElement;
  add(...content: Child[]): void;
}

/** Hidden until it has an entry. */
function listing(title: string, className: string, open: boolean): Listing {
  const list = h(className === "plan" ? "ol" : "ul", { className });
  const total = h("small");
  const element = h(
    "details",
    { className: "folded", open, hidden: true },
    h("summary", null, title, " ", total),
    list,
  );
  function add(...content: Child[]): void {
    list.append(h("li", { dir: "auto" }, content));
    fill(total, count(list.children.length));
    element.hidden = false;
  }
  return { element, list, add };
}

function skippedEntry({ url, reason }: { url: string; reason: string }): Child {
  // A page that was refused or is dead should not be one click away.
  const place = url.startsWith("file:") ? placeOf(url) : shorten(url, 200);
  return [h("span", { className: "name" }, place), h("small", null, reason)];
}

export function sourceEntry(source: { url: string; title: string }, ...notes: Child[]): HTMLElement {
  const place = placeOf(source.url);
  const isNamedTwice = place === source.title && source.url.startsWith("file:");
  return h("div", null, sourceLink(source), h("small", null, isNamedTwice ? "File" : place, notes));
}

export function createActivityLog(): ActivityLog {
  const warnings = listing("Warnings", "entries warnings", true);
  const plan = listing("Plan", "plan", true);
  const sources = listing("Sources", "entries numbered", true);
  const searches = listing("Searches", "entries", false);
  const skipped = listing("Skipped pages", "entries", false);

  function add(progress: Progress): void {
    switch (progress.type) {
      case "plan":
        fill(plan.list);
        for (const text of progress.subQuestions) plan.add(text);
        break;
      case "source":
        sources.add(
          h("span", { className: "number" }, String(progress.id)),
          sourceEntry(progress, progress.recalled && " · recalled from the notebook"),
        );
        break;
      case "search":
        searches.add(
          h("span", { className: "name" }, progress.query),
          h("small", null, `${count(progress.hits)} found`),
        );
        break;
      case "skipped":
        skipped.add(skippedEntry(progress));
        break;
      case "warning":
        warnings.add(progress.message);
    }
  }

  const parts = [warnings, plan, sources, searches, skipped].map(({ element }) => element);
  return {
    element: h("div", { className: "activity-log" }, parts),
    add,
    sourceCount: () => sources.list.children.length,
  };
}
