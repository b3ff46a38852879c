import { shorten } from "../../../../text/format.js";
import { type Child, h } from "../dom.js";
import { type Run, runPath } from "../wire.js";

/** Links to the run's earlier and later versions. */
export function threadLinks({ runId: here, thread }: Run): Child {
  if (thread.length < 2) return null;
  const items = thread.map(({ runId, question }) => {
    const link = h("a", { href: runPath(runId), dir: "auto" }, shorten(question, 100));
    if (runId === here) link.ariaCurrent = "page";
    return h("li", null, link);
  });
  const title = h("p", { ariaHidden: "true" }, "Versions");
  return h("div", { className: "thread", role: "navigation", ariaLabel: "Versions" }, title, h("ol", null, items));
}
