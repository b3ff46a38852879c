import { SourceboundError } from "../common/errors.js";

const MB = 1_000_000;

export const LIMITS = {
  /** One download or file. */
  downloadBytes: 50 * MB,
  /** What a gzip stream, or the text parts of an Office file, may unpack to. */
  decompressedBytes: 100 * MB,
  /** Elements within elements, in XML and JSON. */
  nesting: 1000,
  /** Pages of a PDF, or slides. */
  pages: 5000,
  /** Cells of one table, the empty ones among them too. */
  cells: 5_000_000,
  /** Files within one document, such as attachments, and how deep they may lie within each other. */
  embeddedFiles: 200,
  embeddedDepth: 3,
  /** Scanned pages of one PDF that go through OCR. A run cannot wait long for one page of the web. */
  ocrPages: 200,
  ocrPagesFromWeb: 8,
  /** Time and heap for reading one document in the background, and time for one call of an outside program. */
  seconds: 60,
  heapBytes: 1000 * MB,
} as const;

export function megabytes(bytes: number): string {
  return `${Number((bytes / MB).toFixed(1))} MB`;
}

/** `excess` completes "The document …". */
export function tooLarge(excess: string): SourceboundError {
  return new SourceboundError("too-large", `The document ${excess}, which is the limit. Split it into smaller files.`);
}

export function checkSize(bytes: number): void {
  if (bytes > LIMITS.downloadBytes) throw tooLarge(`is larger than ${megabytes(LIMITS.downloadBytes)}`);
}

export function checkNesting(depth: number): void {
  if (depth > LIMITS.nesting) throw tooLarge(`nests deeper than ${LIMITS.nesting} levels`);
}
