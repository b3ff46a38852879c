import { unreadable } from "./formats/reader.js";
import type { Format } from "./parse-document.js";

const HEAD = 4096;
export const DRAWING = "This is an SVG drawing, not a document.";
const BINARY =
  "This is binary data, not a document. Readable are HTML, PDF, Office, OpenDocument, EPUB, mail and text formats.";

/** Media types and file endings, which decide only where the text itself leaves room for doubt. */
const LABELS: [format: Format, mediaType: RegExp, ending: RegExp][] = [
  ["html", /html$/, /^(?:[sx]?html?)$/],
  ["markdown", /markdown$/, /^(?:mdx?|markdown|mdown|mkd|[qr]md)$/],
  ["csv", /(?:csv|separated-values)$/, /^(?:[ct]sv|tab)$/],
  ["json", /json(?:l|lines)?$/, /^(?:json[cl]?|ndjson|geojson|ipynb)$/],
  ["xml", /xml$/, /^(?:n?xml|jats|rss|atom)$/],
  ["mail", /^message\/rfc822$|mbox$/, /^(?:eml|mbox|mbx|mht|mhtml)$/],
  ["rst", /[-.]rst$/, /^re?st$/],
  ["bibtex", /bibtex$/, /^bib(?:tex)?$/],
  [
    "code",
    /^$/,
    /^(?:pyi?|rb|p[lm]|r|(?:ba|z)?sh|sql|[cm]?[jt]sx?|[ch](?:pp|xx)?|cc|cs|go|rs|java|kts?|scala|swift|lua|jl)$/,
  ],
  ["text", /^$/, /^(?:te?xt|log|toml|ini|conf|cfg|ya?ml)$/],
];
const MAIL_HEADER = /^(?:From \S+ .*\d:\d\d.*\r?\n)?(?:[\w-]+:.*\r?\n(?:[ \t].*\r?\n)*)+/;

/** Whether a text opens with the header of a message, and not just with "From:" as a memo does. */
export function isMail(head: string): boolean {
  const header = MAIL_HEADER.exec(head)?.[0] ?? "";
  return /^(?:From \S+ |(?:mime-version|message-id|received|return-path|delivered-to):)/im.test(header);
}

/** The format of a text: by what it plainly is, else by its media type, else by its name, else by its look. */
export function detectText(text: string, { contentType = "", name }: { contentType?: string; name: string }): Format {
  const head = text.trimStart().slice(0, HEAD);
  if (!head) throw unreadable("The document is empty.");
  if (looksBinary(head)) throw unreadable(BINARY);

  const mediaType = contentType.split(";")[0]?.trim().toLowerCase() ?? "";
  const ending = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$|(?<=\.rst)\.txt$/, ""))?.[1] ?? "";
  const byType = mediaType ? LABELS.find(([, pattern]) => pattern.test(mediaType)) : undefined;
  const label = (byType ?? LABELS.find(([, , pattern]) => pattern.test(ending)))?.[0];
  const root = rootElement(head);

  const hasHeader = label === "mail" ? /^(?:From |[\w-]+:)/.test(head) : label !== "rst" && isMail(head);
  if (hasHeader)
    return /^mht/.test(ending) || /^snapshot-content-location:|^from: <saved by/im.test(head) ? "mhtml" : "mail";
  if (head.startsWith("{\\rtf")) return "rtf";
  if (root === "office:document") return "odf";
  if (root === "article" && /<!DOCTYPE article|<article-meta[\s>]/.test(head) && label !== "markdown") return "xml";
  if (root === "html" || /^<!doctype html/i.test(head)) return "html";
  if (root === "svg" && label !== "markdown" && label !== "html") throw unreadable(DRAWING);
  if (root === "rss" || root === "feed" || (head.startsWith("<?xml") && label !== "html")) return "xml";
  if (label !== "markdown" && label !== "csv" && isJson(text)) return isNotebook(text) ? "notebook" : "json";
  if (label === "mail") return formatByLook(head, root);
  if (label === "json" && !/^[[{/]/.test(head)) return formatByLook(head, root);
  if (label === "xml" && !head.startsWith("<")) return formatByLook(head, root);
  return label ?? formatByLook(head, root);
}

function looksBinary(head: string): boolean {
  // Escape and backspace occur in logs and manual pages.
  const controls = head.match(/[^\P{Cc}\s]/gu)?.filter((control) => !"\b\x1b".includes(control)) ?? [];
  return controls.length > Math.max(1, head.length * 0.03);
}

/** The name of the element that opens the text, past any declarations and comments. */
function rootElement(head: string): string | undefined {
  const rest = head.replace(/^(?:<!--.*?-->\s*|<[?!](?!--)[^>]*>\s*)*/s, "");
  return /^<([a-z][\w:.-]*)(?=[\s>/])/i.exec(rest)?.[1]?.toLowerCase();
}

function isJson(text: string): boolean {
  const parses = (candidate: string): boolean => {
    try {
      return typeof JSON.parse(candidate) === "object";
    } catch {
      return false;
    }
  };
  if (!/^\s*[[{]/.test(text)) return false;
  const lines = text.trim().split("\n", 3);
  return (lines.length > 1 && lines.filter(Boolean).every(parses)) || parses(text);
}

function isNotebook(json: string): boolean {
  if (!/"nbformat"\s*:\s*\d/.test(json)) return false;
  try {
    const { nbformat, cells, worksheets } = JSON.parse(json);
    return typeof nbformat === "number" && Array.isArray(cells ?? worksheets);
  } catch {
    return false;
  }
}

function formatByLook(head: string, root: string | undefined): Format {
  if (/^(?:%.*\n\s*)*@[a-z]+\s*\{[^\n,]*,\s*\w+\s*=/i.test(head)) return "bibtex";
  if (/^\.\. (?:[\w:-]+::(?: |$)|_[^:\n]+:)/m.test(head) && !/^```/m.test(head)) return "rst";
  if (/^(?:#{1,6} \S|```|---\n\w+:)/m.test(head) && !/^(?:head|body|title|meta)$/.test(root ?? "")) return "markdown";
  if (root) return /<(?:body|p|div|h[1-6]|table|a|ul|br|article|script|meta)[\s>/]/i.test(head) ? "html" : "xml";
  return looksTabular(head) ? "csv" : "text";
}

/** Several lines with the same number of separators, which unlike those of prose have no space after them. */
function looksTabular(head: string): boolean {
  if (/^"?sep=.\W*\n/.test(head)) return true;
  const lines = head.replace(/"[^"]*"/g, "q").split("\n");
  const whole = (head.length < HEAD ? lines : lines.slice(0, -1)).filter(Boolean);
  return [/,(?=\S|$)/, /;(?=\S|$)/, /(?<!^)\t/].some((separator) => {
    const widths = whole.map((line) => line.split(separator).length);
    const width = widths.at(-1) ?? 0;
    const fitting = widths.filter((other) => other === width).length;
    return width > 1 && fitting >= Math.max(width > 2 ? 2 : 3, widths.length * 0.75);
  });
}
