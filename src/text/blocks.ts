import { plainText } from "./inline.js";

/** One paragraph, heading, list item, table row or piece of code in a document. */
export interface Block {
  kind: "heading" | "paragraph" | "item" | "row" | "code";
  /** As a reader sees it. A row's cells are joined by " | ". */
  text: string;
  /** Offsets of its Markdown in the document. */
  start: number;
  end: number;
  /** The headings above it, outermost first; a heading's list ends with itself. */
  headings: string[];
  /** A heading's depth, from 1. */
  level?: number;
  /** For a row, its table's header row. */
  columns?: string;
  page?: number;
  /** Read from a picture, by a model or by OCR. */
  fromImage?: boolean;
  fromOcr?: boolean;
}

/** Opens the quotation in which a model's description of an image stands. */
export const IMAGE_DESCRIPTION = "Image, as described by a model:";
/** Opens each paragraph that was recognised in a scan. */
export const OCR_TEXT = "Scan, as read by OCR:";

export function pageMarker(page: number): string {
  return `<!-- page ${page} -->`;
}

const FENCE = /^[\s>]*(?:(?:[-*+]|\d{1,9}[.)]) +)?(`{3,}(?!.*`)|~{3,})/;
const HEADING = /^ {0,3}(#{1,6})\s+(.*)$/;
const ITEM = /^\s*(?:[-*+]|\d{1,9}[.)])\s+/;
const TABLE_RULE = /^\|?[\s:|]*-[\s:|-]*$/;
const COMMENT_BEFORE_TEXT = /^\s*<!--(?:(?!-->).){0,500}-->(?=\s*\S)/;
const NO_TEXT = /^(?:[-*_=\s]*|\[[^\]]+\]:\s*\S+.*)$/;

/**
 * Splits Markdown into blocks in one pass. It is looser than CommonMark and far quicker,
 * which matters because every page of every run goes through it several times.
 */
export function readBlocks(markdown: string): Block[] {
  return [...eachBlock(markdown)];
}

/** The same, one at a time, for a document that may be too long to hold as blocks. */
export function* eachBlock(markdown: string): Generator<Block> {
  const ready: Block[] = [];
  let last: Block | undefined;
  let trail: { level: number; text: string }[] = [];
  let headings: string[] = [];
  let page: number | undefined;
  let table: { columns?: string } | undefined;
  let open: { kind: Block["kind"]; lines: string[]; start: number; end: number } | undefined;
  let fence: string | undefined;
  let inComment = false;

  function close(level?: number): void {
    if (!open) return;
    const { kind, lines, start, end } = open;
    open = undefined;
    const text = textOf(kind, lines);
    if (!text) return;
    if (level) {
      trail = [...trail.filter((above) => above.level < level), { level, text }];
      headings = trail.map((heading) => heading.text);
    }
    const block: Block = { kind: level ? "heading" : kind, text, start, end, headings, level, page };
    if (kind === "row") block.columns = table?.columns;
    const mark = [IMAGE_DESCRIPTION, OCR_TEXT].find((opening) => text.startsWith(opening));
    if (mark) {
      block.text = text.slice(mark.length).trim();
      block.fromImage = true;
      if (mark === OCR_TEXT) block.fromOcr = true;
    }
    ready.push(block);
    last = block;
  }

  let end = -1;
  while (end < markdown.length) {
    if (ready.length > 0) yield* ready.splice(0);
    const start = end + 1;
    const lineBreak = markdown.indexOf("\n", start);
    end = lineBreak < 0 ? markdown.length : lineBreak;
    const raw = markdown.slice(start, end);
    const line = raw
      .replace(/^(?: {0,3}> ?)+/, "")
      .replace(COMMENT_BEFORE_TEXT, "")
      .trimEnd();
    const trimmed = line.trimStart();
    const begin = (kind: Block["kind"], ...lines: string[]): void => {
      close();
      open = { kind, lines, start, end };
    };
    const heading = HEADING.exec(line);
    if (!trimmed.includes("|")) table = undefined;

    if (fence && open) {
      open.end = end;
      if (trimmed.startsWith(fence) && /^[`~]+$/.test(trimmed)) {
        fence = undefined;
        close();
      } else open.lines.push(raw);
    } else if (inComment || trimmed.startsWith("<!--")) {
      close();
      inComment = !trimmed.includes("-->");
      page = Number(/^<!-- page (\d+) -->$/.exec(trimmed)?.[1]) || page;
    } else if (FENCE.test(raw)) {
      begin("code");
      fence = FENCE.exec(raw)?.[1];
    } else if (heading) {
      begin("heading", heading[2]?.replace(/\s#+$/, "") ?? "");
      close(heading[1]?.length);
    } else if (open?.kind === "paragraph" && open.lines.length === 1 && /^(={3,}|-{3,})$/.test(trimmed)) {
      close(trimmed.startsWith("=") ? 1 : 2);
    } else if (!table && trimmed.includes("|") && TABLE_RULE.test(trimmed)) {
      // Without its outer pipes, a header looked like a paragraph until now.
      if (open?.kind === "paragraph" && open.lines.length === 1) open.kind = "row";
      close();
      table = { columns: last?.kind === "row" && last.end === start - 1 ? last.text : undefined };
    } else if (table || trimmed.startsWith("|")) {
      begin("row", trimmed);
      close();
    } else if (NO_TEXT.test(trimmed)) {
      close();
    } else if (ITEM.test(line)) {
      begin("item", line.replace(ITEM, ""));
    } else if (open) {
      open.lines.push(trimmed);
      open.end = end;
    } else begin("paragraph", trimmed);
  }
  close();
  yield* ready;
}

function textOf(kind: Block["kind"], lines: string[]): string {
  const joined = lines.join("\n");
  if (kind === "code") return joined.trim() && joined;
  if (kind !== "row") return plainText(joined);
  const cells = joined.replace(/^\||(?<!\\)\|$/g, "").split(/(?<!\\)\|/);
  // In a table a bar is escaped even within code.
  const texts = cells.map((cell) => plainText(cell.replaceAll("\\|", "|")));
  return texts.some(Boolean) ? texts.join(" | ") : "";
}
