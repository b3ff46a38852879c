import type { ReviewRequest } from "../../../../state/review.js";
import { folded } from "../controls.js";
import { h } from "../dom.js";
import { count } from "../format.js";
import { sourceEntry } from "../run/activity-log.js";
import type { Editor } from "./editor.js";

/** Its draft is the addresses that were dropped. */
export function sourcesEditor({ sources, toRead }: ReviewRequest, drafted: string[] = []): Editor<string[]> {
  const dropped = new Set(drafted);
  const rows = sources.map((source) => {
    const { url, title } = source;
    const box = h("input", { type: "checkbox", checked: !dropped.has(url), ariaLabel: `Read ${title || url}` });
    box.oninput = () => (box.checked ? dropped.delete(url) : dropped.add(url));
    return h("li", null, box, sourceEntry(source));
  });

  const list = (items: HTMLElement[]): HTMLElement => h("ul", { className: "entries numbered" }, items);
  const spare = rows.slice(toRead);
  const reserve = spare.length > 0 && folded(`${count(spare.length)} in reserve, for pages that fail`, list(spare));
  return {
    element: h("div", null, list(rows.slice(0, toRead)), reserve),
    draft: () => [...dropped],
    answer: () => (dropped.size > 0 ? { drop: [...dropped] } : {}),
  };
}
