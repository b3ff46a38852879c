// A browser follows no link from a page to a file, and an attachment has no file left. So the page shows the text itself.
import type { SourceText } from "../../../../operations/source-text.js";
import { placeOf } from "../../../../report/links.js";
import { messageOf } from "../api.js";
import { button, buttonRow } from "../controls.js";
import { openDialog } from "../dialog.js";
import { type Child, fill, h } from "../dom.js";
import { load } from "../retry.js";
import type { OpenRun } from "../run/actions.js";
import { runPath } from "../wire.js";
import { locateQuotes, type Mark } from "./locate-quotes.js";

/** A book is drawn this many blocks at a time. */
const BLOCKS_AT_ONCE = 150;

export function openFilesInPage(report: HTMLElement, { run, signal }: OpenRun): void {
  function open(event: Event): void {
    if (!(event.target instanceof Element)) return;
    const citation = event.target.closest(".cite");
    const isOnCard = event.target.closest(".card") !== null;
    const link = event.target.closest("a") ?? (isOnCard ? null : citation?.querySelector("a"));
    const [address, fragment = ""] = link?.href.split("#") ?? [];
    const source = run.result?.sources.find(({ url }) => url.startsWith("file:") && URL.parse(url)?.href === address);
    if (!source) return;
    event.preventDefault();

    const quotes = [...(citation?.querySelectorAll(".passage") ?? [])].map(({ textContent }) => textContent ?? "");
    const page = Number(/^page=(\d+)/.exec(fragment)?.[1]) || undefined;
    const sheet = h("div", { className: "sheet", role: "region", ariaLabel: "Text", tabIndex: 0 }, "Opening…");
    const note = h("p", { className: "meta", role: "status" }, "Its text, as this run read it.");
    openDialog(placeOf(source.url), (close) => [note, sheet, buttonRow(button("Close", close))], "file-text");
    load<SourceText>(`${runPath(run.runId)}/sources/${source.id}`, signal).then(
      ({ blocks }) => {
        const marks = locateQuotes(blocks, quotes, page);
        if (quotes.length > 0 && marks.length === 0) note.append(" The passage could not be marked.");
        drawAround(sheet, blocks, marks);
      },
      (error: unknown) => fill(sheet, messageOf(error)),
    );
  }
  report.addEventListener("click", open);
  report.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target instanceof Element && event.target.matches(".cite")) open(event);
  });
}

function drawAround(sheet: HTMLElement, blocks: SourceText["blocks"], marks: Mark[]): void {
  let start = Math.max(0, (marks[0]?.block ?? 0) - BLOCKS_AT_ONCE / 2);
  let end = start + BLOCKS_AT_ONCE;

  function drawBlocks(from: number, to: number): HTMLElement {
    const drawn = blocks.slice(from, to).map(({ kind, text, page }, i) => {
      const opensPage = page !== undefined && page !== blocks[from + i - 1]?.page;
      const own = marks.filter(({ block }) => block === from + i);
      const words = h("p", { className: `as-${kind}`, dir: "auto" }, marked(text, own));
      return [opensPage && h("p", { className: "meta page" }, `Page ${page}`), words];
    });
    return h("div", null, drawn);
  }

  const earlier = button("Show earlier text", () => {
    const to = start;
    start = Math.max(0, start - BLOCKS_AT_ONCE);
    const added = drawBlocks(start, to);
    earlier.after(added);
    earlier.hidden = start === 0;
    sheet.focus();
    added.lastElementChild?.scrollIntoView({ block: "center" });
  });
  const later = button("Show later text", () => {
    later.before(drawBlocks(end, end + BLOCKS_AT_ONCE));
    end += BLOCKS_AT_ONCE;
    later.hidden = end >= blocks.length;
    sheet.focus();
  });
  earlier.hidden = start === 0;
  later.hidden = end >= blocks.length;
  fill(sheet, earlier, drawBlocks(start, end), later).querySelector("mark")?.scrollIntoView({ block: "center" });
}

function marked(text: string, marks: Mark[]): Child {
  const parts: Child[] = [];
  let done = 0;
  for (const { start, end } of marks.toSorted((a, b) => a.start - b.start)) {
    if (end <= done) continue;
    parts.push(text.slice(done, start), h("mark", null, text.slice(Math.max(done, start), end)));
    done = end;
  }
  return [parts, text.slice(done)];
}
