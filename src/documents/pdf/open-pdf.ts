import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";
import type { PDFDocumentProxy } from "unpdf/pdfjs";
import { SourceboundError } from "../../common/errors.js";
import { LIMITS, tooLarge } from "../limits.js";
import { refuseOversizedStreams } from "./stream-size.js";

export type Operators = typeof import("unpdf/pdfjs").OPS;

export interface OpenPdf {
  pdf: PDFDocumentProxy;
  ops: Operators;
  /** The character maps that pdf.js asked for and that are not installed. */
  missingMaps: Set<string>;
}

/** Opens a PDF for the length of `use`. Pictures of more than `maxImageSize` pixels are not decoded. */
export async function withPdf<T>(
  bytes: Uint8Array,
  maxImageSize: number,
  use: (opened: OpenPdf) => Promise<T>,
): Promise<T> {
  refuseOversizedStreams(bytes);
  const { getDocument, OPS } = await loadPdfJs();
  const missingMaps = new Set<string>();
  const task = getDocument({
    // pdf.js takes over the buffer that it is given.
    data: new Uint8Array(bytes),
    verbosity: 0,
    maxImageSize,
    disableFontFace: true,
    useSystemFonts: false,
    isEvalSupported: false,
    BinaryDataFactory: dataFactory(missingMaps),
  });
  try {
    const pdf = await task.promise.catch(explainFailure);
    if (pdf.numPages > LIMITS.pages) throw tooLarge(`has more than ${LIMITS.pages} pages`);
    return await use({ pdf, ops: OPS, missingMaps });
  } finally {
    await task.destroy();
  }
}

export function explainFailure(cause: unknown): never {
  if (cause instanceof Error && cause.name === "PasswordException") {
    throw new SourceboundError("unreadable", "The PDF is encrypted and needs a password. Save a copy without one.");
  }
  throw new SourceboundError("unreadable", "The PDF is damaged or incomplete. Get a fresh copy.", { cause });
}

function loadPdfJs(): Promise<typeof import("unpdf/pdfjs")> {
  // Node 20 lacks this method, and without it pdf.js silently ends each operator list at its first font.
  if (!("transferToFixedLength" in ArrayBuffer.prototype)) {
    Object.defineProperty(ArrayBuffer.prototype, "transferToFixedLength", {
      configurable: true,
      writable: true,
      value(this: ArrayBuffer, length = this.byteLength): ArrayBuffer {
        const copy = new Uint8Array(length);
        copy.set(new Uint8Array(this, 0, Math.min(length, this.byteLength)));
        return copy.buffer;
      },
    });
  }
  return import("unpdf/pdfjs");
}

/** unpdf leaves out the character maps of Chinese, Japanese and Korean. The build copies them from pdfjs-dist. */
function dataFactory(missingMaps: Set<string>): object {
  return class {
    async fetch({ kind, filename }: { kind: string; filename: string }): Promise<Uint8Array> {
      if (kind !== "cMapUrl" || !/^\w[\w.-]*$/.test(filename)) throw new Error(`Text is read without ${filename}.`);
      try {
        const built = new URL(`cmaps/${filename}`, import.meta.url);
        const path = existsSync(built) ? built : createRequire(import.meta.url).resolve(`pdfjs-dist/cmaps/${filename}`);
        return new Uint8Array(await readFile(path));
      } catch (error) {
        missingMaps.add(filename);
        throw error;
      }
    }
  };
}
