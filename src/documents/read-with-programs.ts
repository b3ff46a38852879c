import type { Document } from "../state/document.js";
import { detectOldOffice, isGzip, isScan } from "./detect-format.js";
import { checkSize, LIMITS } from "./limits.js";
import { fileName, gunzip, type Origin } from "./parse-document.js";
import type { pageImages } from "./pdf/page-image.js";
import type { Control } from "./programs/run-program.js";

/** Our own share of the work, done on this thread or another. */
interface Parsers {
  parse(bytes: Uint8Array): Promise<Document>;
  pageImages: typeof pageImages;
}

/** An A4 page at 300 dots an inch, which is what Tesseract is made for. */
const OCR_SIDE_LENGTH = 3510;

/**
 * Reads a file, through LibreOffice or Tesseract where it needs them. They are started from the caller's
 * thread, since one that is stopped for taking too long would leave them running.
 */
export async function readWithPrograms(
  bytes: Uint8Array,
  options: Origin & Control,
  parsers: Parsers,
): Promise<Document> {
  checkSize(bytes.length);
  const { url, signal, timeoutMs } = options;
  const control = { signal, timeoutMs };
  const kinds = detectOldOffice(bytes);
  if (kinds.length > 0) {
    const modern = await (await import("./programs/libreoffice.js")).modernize(bytes, kinds, control);
    return { ...(await parsers.parse(modern.bytes)), format: modern.kind };
  }
  if (isScan(bytes)) return (await import("./programs/read-scans.js")).readScan(bytes, fileName(url), control);

  const document = await parsers.parse(bytes);
  if (!document.scannedPages) return document;
  const pdf = isGzip(bytes) ? gunzip(bytes) : bytes;
  const maxPages = /^https?:/.test(url ?? "") ? LIMITS.ocrPagesFromWeb : LIMITS.ocrPages;
  const { withScansRead } = await import("./programs/read-scans.js");
  return withScansRead(document, (pages) => parsers.pageImages(pdf, pages, OCR_SIDE_LENGTH), maxPages, control);
}
