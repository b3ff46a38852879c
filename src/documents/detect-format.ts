import { unreadable } from "./formats/reader.js";
import { openZip } from "./formats/zip.js";
import type { Format } from "./read-document.js";

const HEAD = 4096;
const IMAGE = "This is an image, not a document. Put it in a PDF, where a vision model can read it as a scanned page.";
const DRAWING = "This is an SVG drawing, not a document.";
const ARCHIVE = "This is an archive, not a document. Unpack it first.";
const BINARY = "This is binary data, not a document. Readable are HTML, PDF, DOCX, XLSX, PPTX and text formats.";

const PICTURES: [mediaType: string, signature: RegExp][] = [
  ["image/png", /^\x89PNG/],
  ["image/jpeg", /^\xff\xd8\xff/],
  ["image/gif", /^GIF8[79]a/],
  ["image/webp", /^RIFF.{4}WEBP/s],
];

const REFUSED: [signature: RegExp, reason: string][] = [
  [/^(?:II\*\0|MM\0\*|BM.{4}\0{4}|.{4}ftyp(?:avif|hei[cx]))/s, IMAGE],
  [/^(?:\0.{3}ftyp|ID3.\0|OggS\0|fLaC|RIFF.{4}(?:WAVE|AVI ))/s, "This is audio or video. Give a transcript instead."],
  [/^(?:7z\xbc\xaf|Rar!.{2}\0|\xfd7zXZ|BZh\d1AY|\(\xb5\/\xfd|.{256}\0ustar)/s, ARCHIVE],
  [/^\{\\rtf/, "This is an RTF file, which is not read. Save it as DOCX."],
];

const OFFICE_FOLDERS: Record<string, Format> = { "word/": "docx", "xl/": "xlsx", "ppt/": "pptx" };

/** Media types and file endings, which decide only where the text itself leaves room for doubt. */
const LABELS: [format: Format, mediaType: RegExp, ending: RegExp][] = [
  ["html", /html$/, /^(?:[sx]?html?)$/],
  ["markdown", /markdown$/, /^(?:mdx?|markdown|mdown|mkd|[qr]md)$/],
  ["csv", /(?:csv|separated-values)$/, /^(?:[ct]sv|tab)$/],
  ["json", /json(?:l|lines)?$/, /^(?:json[cl]?|ndjson|geojson)$/],
  ["xml", /xml$/, /^(?:xml|rss|atom)$/],
  ["text", /^$/, /^(?:te?xt|log|rst|toml|ini|conf|cfg|ya?ml|py|rb|pl|r|sh|sql|[cm]?[jt]sx?|[ch](?:pp)?|go|rs|java)$/],
];

function headOf(bytes: Uint8Array): string {
  return Buffer.from(bytes.subarray(0, HEAD)).toString("latin1");
}

export function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function isZip(head: string): boolean {
  return ["PK\x03\x04", "PK\x05\x06"].some((signature) => head.startsWith(signature));
}

function isPdf(head: string): boolean {
  // Some servers put a few stray bytes first; a text that only mentions the signature has no objects after it.
  return /^\s*%PDF-/.test(head) || /%PDF-\d\.\d\s+(?:%.{0,80}\s+){0,2}\d+ \d+ obj/.test(head.slice(0, 1200));
}

/** Whether a few bytes can stand for a great deal of work. */
export function isCompressed(bytes: Uint8Array): boolean {
  const head = headOf(bytes);
  return isGzip(bytes) || isZip(head) || isPdf(head);
}

/** The media type of a picture in a format that vision models take. */
export function detectPicture(bytes: Uint8Array): string | undefined {
  const head = headOf(bytes);
  return PICTURES.find(([, signature]) => signature.test(head))?.[0];
}

/** Whether a file was refused for being a picture or a drawing. */
export function isImageRefusal(reason: string): boolean {
  return reason === IMAGE || reason === DRAWING;
}

/** The format of a PDF or Office file, or undefined for what may be text. Other known formats are refused by name. */
export function detectBinary(bytes: Uint8Array): Format | undefined {
  const head = headOf(bytes);
  if (isZip(head)) return detectOffice(bytes);
  if (head.startsWith("\xd0\xcf\x11\xe0")) throw unreadable(explainCompoundFile(bytes));
  const reason = detectPicture(bytes) ? IMAGE : REFUSED.find(([signature]) => signature.test(head))?.[1];
  if (reason) throw unreadable(reason);
  return isPdf(head) ? "pdf" : undefined;
}

function detectOffice(bytes: Uint8Array): Format {
  const { names } = openZip(bytes);
  if (names.includes("xl/workbook.bin")) throw unreadable("This is a binary Excel file (.xlsb). Save it as XLSX.");
  const office = Object.entries(OFFICE_FOLDERS).find(([folder]) => names.some((name) => name.startsWith(folder)));
  if (office && names.includes("[Content_Types].xml")) return office[1];
  if (!names.includes("mimetype")) throw unreadable(ARCHIVE);
  throw unreadable("This is an OpenDocument or EPUB file, which is not read. Save it as DOCX, XLSX, PPTX or PDF.");
}

/** Office used one container for its old formats, and still does for any file with a password. */
function explainCompoundFile(bytes: Uint8Array): string {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  return file.includes("EncryptedPackage", 0, "utf16le")
    ? "This Office file is encrypted. Save a copy without the password."
    : "This is an old Office file (.doc, .xls or .ppt), which is not read. Save it as DOCX, XLSX or PPTX.";
}

/** The format of a text: by what it plainly is, else by its media type, else by its name, else by its look. */
export function detectText(text: string, { contentType = "", name }: { contentType?: string; name: string }): Format {
  const head = text.trimStart().slice(0, HEAD);
  if (!head) throw unreadable("The document is empty.");
  if (looksBinary(head)) throw unreadable(BINARY);

  const mediaType = contentType.split(";")[0]?.trim().toLowerCase() ?? "";
  const ending = /\.(\w+)$/.exec(name.toLowerCase().replace(/\.gz$/, ""))?.[1] ?? "";
  const byType = mediaType ? LABELS.find(([, pattern]) => pattern.test(mediaType)) : undefined;
  const label = (byType ?? LABELS.find(([, , pattern]) => pattern.test(ending)))?.[0];
  const root = rootElement(head);

  if (root === "html" || /^<!doctype html/i.test(head)) return "html";
  if (root === "svg" && label !== "markdown" && label !== "html") throw unreadable(DRAWING);
  if (root === "rss" || root === "feed" || (head.startsWith("<?xml") && label !== "html")) return "xml";
  if (label !== "markdown" && label !== "csv" && isJson(text)) return "json";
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

function formatByLook(head: string, root: string | undefined): Format {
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
