import { SourceboundError } from "../common/errors.js";
import type { Document } from "../state/document.js";
import { type Origin, parseDocument } from "./parse-document.js";
import { readWithPrograms } from "./read-with-programs.js";

export type { Origin } from "./parse-document.js";

/**
 * Reads a page or file into Markdown, without using the network. The format is told from the bytes.
 *
 * @example
 * const { title, markdown } = await readDocument(await readFile("minutes.docx"));
 */
export async function readDocument(source: Uint8Array | string, origin: Origin = {}): Promise<Document> {
  if (typeof source === "string") return parseDocument(source, origin);
  if (!(source instanceof Uint8Array)) {
    throw new SourceboundError("usage", "readDocument takes a Uint8Array, a Buffer or a string.");
  }
  return readWithPrograms(source, origin, {
    parse: (bytes) => parseDocument(bytes, origin),
    pageImages: async (...request) => (await import("./pdf/page-image.js")).pageImages(...request),
  });
}
