import { hasCode, SourceboundError } from "../../common/errors.js";
import type { Document } from "../../state/document.js";
import { pageMarker } from "../../text/blocks.js";
import { IMAGE, isScan, NO_TESSERACT } from "../detect-format.js";
import { joinBlocks } from "../formats/escape.js";
import { unreadable } from "../formats/reader.js";
import { namePages, unreadScans } from "../pdf/page-warnings.js";
import type { Control } from "./run-program.js";
import { findRecognizer } from "./tesseract.js";

/** Gives pages of the PDF in hand as pictures. */
type PagePictures = (pages: number[]) => Promise<{ page: number; bytes: Uint8Array }[]>;

const MAY_BE_WRONG = "read by OCR, which can mistake letters and figures.";
/** Opening the file once for a few pages saves time, and so few pictures take little memory. */
const BATCH = 4;

/** A picture of text as a document. */
export async function readScan(bytes: Uint8Array, title: string, control: Control): Promise<Document> {
  const recognize = findRecognizer(control);
  if (!recognize) throw new SourceboundError("unavailable", NO_TESSERACT);
  const pages = await recognize(bytes);
  if (!pages.some(Boolean)) throw unreadable(IMAGE);
  const markdown = joinBlocks(pages.length > 1 ? pages.flatMap((page, index) => [pageMarker(index + 1), page]) : pages);
  const illegible = pages.flatMap((page, index) => (page ? [] : index + 1));
  const warnings = [`The text was ${MAY_BE_WRONG}`, ...(illegible.length > 0 ? [unreadScans(illegible)] : [])];
  return { title, markdown, links: [], images: [], metadata: {}, format: "scan", warnings };
}

/** The PDF with what Tesseract reads on up to `maxPages` of its scanned pages. A failure costs a warning. */
export async function withScansRead(
  document: Document,
  picturesOf: PagePictures,
  maxPages: number,
  control: Control,
): Promise<Document> {
  const scans = document.scannedPages ?? [];
  const recognize = findRecognizer(control);
  if (!recognize) {
    const warnings = [...document.warnings, "Install Tesseract, with tesseract on PATH, to have scans read."];
    return { ...document, warnings, ...(document.markdown ? {} : { provisional: true }) };
  }

  const texts = new Map<number, string>();
  const wanted = scans.slice(0, maxPages);
  let failure: string | undefined;
  try {
    for (let first = 0; first < wanted.length; first += BATCH) {
      for (const { page, bytes } of await picturesOf(wanted.slice(first, first + BATCH))) {
        const [text] = isScan(bytes) ? await recognize(bytes) : [];
        if (text) texts.set(page, text);
      }
    }
  } catch (error) {
    control.signal?.throwIfAborted();
    if (!hasCode(error, "unavailable", "too-large", "unreadable")) throw error;
    failure = `OCR stopped: ${error.message}`;
  }

  const unread = scans.filter((page) => !texts.has(page));
  const warnings = [
    unread.length > 0 && unreadScans(unread),
    texts.size > 0 && `${namePages([...texts.keys()])} ${MAY_BE_WRONG}`,
    scans.length > maxPages && `Only the first ${maxPages} scanned pages went through OCR.`,
    failure,
    ...document.warnings.filter((warning) => warning !== unreadScans(scans)),
  ].filter((warning) => typeof warning === "string");
  // A file that is all scans has no text, and so no page markers yet.
  const pages = document.markdown || joinBlocks(texts.size > 0 ? scans.map(pageMarker) : []);
  const markdown = pages.replace(/^<!-- page (\d+) -->$/gm, (marker, page: string) =>
    joinBlocks([marker, texts.get(Number(page))]),
  );
  return { ...document, markdown, warnings, ...(failure ? { provisional: true } : {}) };
}
