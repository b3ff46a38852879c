import { DRAWING, isMail } from "./detect-text.js";
import { unreadable } from "./formats/reader.js";
import { openZip } from "./formats/zip.js";
import type { Format } from "./parse-document.js";
import { pictureSize } from "./picture-size.js";

export { detectText } from "./detect-text.js";

export type OldOffice = "doc" | "xls" | "xlsb" | "ppt";

const HEAD = 4096;
export const IMAGE =
  "This is an image with no text that can be read. Put it in a PDF, where a vision model can read it as a scanned page.";
export const NO_TESSERACT =
  "This is an image. If it is a scan, install Tesseract, with tesseract on PATH, to have it read.";
const ARCHIVE = "This is an archive, not a document. Unpack it first.";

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
];
const RTF = /^(?:\xef\xbb\xbf)?\s*\{\\rtf/;
const COMPOUND_FILE = "\xd0\xcf\x11\xe0";
/** The stream that holds each old format's content. One file may embed another, so it may have several. */
const OLD_STREAMS: [OldOffice, string][] = [
  ["ppt", "PowerPoint Document"],
  ["doc", "WordDocument"],
  ["xls", "Workbook"],
  ["xls", "Book"],
];
/** A smaller picture is an icon or a button, and a larger one would take Tesseract gigabytes. */
const SCAN_PIXELS = { minWidth: 300, minHeight: 40, max: 80_000_000 };

const OFFICE_FOLDERS: Record<string, Format> = { "word/": "docx", "xl/": "xlsx", "ppt/": "pptx" };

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
  return isGzip(bytes) || isZip(head) || isPdf(head) || isMail(head);
}

/** The media type of a picture in a format that vision models take. */
export function detectPicture(bytes: Uint8Array): string | undefined {
  const head = headOf(bytes);
  return PICTURES.find(([, signature]) => signature.test(head))?.[0];
}

/** Whether a file was refused for being a picture or a drawing. */
export function isImageRefusal(reason: string): boolean {
  return [IMAGE, NO_TESSERACT, DRAWING].includes(reason);
}

/** Whether a picture is one that Tesseract takes, and of a size to hold text. */
export function isScan(bytes: Uint8Array): boolean {
  if (/^(?:II\*\0|MM\0\*)/.test(headOf(bytes))) return true;
  const [width = 0, height = 0] = (/png|jpeg/.test(detectPicture(bytes) ?? "") && pictureSize(bytes)) || [];
  return width >= SCAN_PIXELS.minWidth && height >= SCAN_PIXELS.minHeight && width * height <= SCAN_PIXELS.max;
}

/** The formats of LibreOffice's that a file may be in, the likeliest first. */
export function detectOldOffice(bytes: Uint8Array): OldOffice[] {
  const head = headOf(bytes);
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isZip(head))
    return file.includes("xl/workbook.bin") && openZip(bytes).names.includes("xl/workbook.bin") ? ["xlsb"] : [];
  if (!head.startsWith(COMPOUND_FILE) || hasStream(bytes, "EncryptedPackage") || hasStream(bytes, "__substg1"))
    return [];
  return [...new Set(OLD_STREAMS.filter(([, name]) => hasStream(bytes, `${name}\0`)).map(([kind]) => kind))];
}

function hasStream(bytes: Uint8Array, name: string): boolean {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).includes(Buffer.from(name, "utf16le"));
}

/**
 * The format of a file that is no text, or "converted" for one that an outside program must read. Undefined
 * for what may be text. Other known formats are refused by name.
 */
export function detectBinary(bytes: Uint8Array): Format | "converted" | undefined {
  const head = headOf(bytes);
  if (isScan(bytes) || detectOldOffice(bytes).length > 0) return "converted";
  if (isZip(head)) return detectZipped(bytes);
  if (head.startsWith(COMPOUND_FILE)) throw unreadable(explainCompoundFile(bytes));
  const reason = detectPicture(bytes) ? IMAGE : REFUSED.find(([signature]) => signature.test(head))?.[1];
  if (reason) throw unreadable(reason);
  if (RTF.test(head)) return "rtf";
  return isPdf(head) && !isMail(head) ? "pdf" : undefined;
}

function detectZipped(bytes: Uint8Array): Format {
  const { names } = openZip(bytes);
  const office = Object.entries(OFFICE_FOLDERS).find(([folder]) => names.some((name) => name.startsWith(folder)));
  if (office && names.includes("[Content_Types].xml")) return office[1];
  if (names.includes("META-INF/container.xml")) return "epub";
  if (names.includes("mimetype") || (names.includes("content.xml") && names.includes("META-INF/manifest.xml")))
    return "odf";
  throw unreadable(ARCHIVE);
}

/** Office used one container for its old formats, and still does for any file with a password. */
function explainCompoundFile(bytes: Uint8Array): string {
  if (hasStream(bytes, "EncryptedPackage")) return "This Office file is encrypted. Save a copy without the password.";
  if (hasStream(bytes, "__substg1")) return "This is an Outlook message (.msg), which is not read. Save it as .eml.";
  return "This is an old Office file that is damaged, or is no document, workbook or presentation.";
}
