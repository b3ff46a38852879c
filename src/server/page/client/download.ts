import { call, overNetwork } from "./api.js";
import { action, button, buttonRow, problemLine } from "./controls.js";
import { openDialog } from "./dialog.js";
import { h } from "./dom.js";

/** By the name that the API gives each format. */
export type Formats = Record<string, [name: string, holds: string]>;

export const BIBLIOGRAPHIES: Formats = {
  bib: ["BibTeX", "The sources, for LaTeX"],
  ris: ["RIS", "The sources, for EndNote and Mendeley"],
  csl: ["CSL-JSON", "The sources, for Zotero and Pandoc"],
};
const KEEP_BLOB_MS = 60_000;

export function downloadButton(path: string, formats: Formats): HTMLElement {
  function offer(close: () => void): HTMLElement[] {
    const problem = problemLine();
    const choices = Object.entries(formats).map(([format, [name, holds]]) => {
      const label = [h("strong", null, name), " ", h("small", null, holds)];
      return action(label, problem, () => save(`${path}?format=${format}`).then(close));
    });
    return [h("div", { className: "choices" }, choices), problem, buttonRow(button("Close", close))];
  }
  return button("Download", () => openDialog("Download", offer));
}

/** A plain link would not carry the access key. */
async function save(path: string): Promise<void> {
  const response = await call(path);
  const download = fileNameIn(response.headers.get("Content-Disposition") ?? "");
  const href = URL.createObjectURL(await overNetwork(response.blob()));
  h("a", { href, download }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_BLOB_MS);
}

function fileNameIn(disposition: string): string {
  const encoded = /filename\*=UTF-8''([^;]+)/i.exec(disposition)?.[1];
  return encoded ? decodeURIComponent(encoded) : (/filename="(.+?)"/.exec(disposition)?.[1] ?? "download");
}
