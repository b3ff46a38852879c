import { SourceboundError } from "../../common/errors.js";
import type { Document } from "../../state/document.js";

/** What a format's reader finds; `readDocument` fills in the rest. */
export type Content = Pick<Document, "markdown"> & Partial<Document>;

export interface Input {
  bytes: Uint8Array;
  /** The decoded bytes, for the formats that are text. */
  text: string;
  url?: string;
  /** The file's name, or "". */
  name: string;
  /** Reads a file within this one. One that cannot be read gives only a warning. */
  readEmbedded(file: EmbeddedFile): Promise<Pick<Document, "markdown" | "warnings">>;
}

export interface EmbeddedFile {
  bytes: Uint8Array;
  name: string;
  contentType?: string;
}

/** The sorts of content that a reader met and passed over. */
export type LeftOut = Set<
  "hidden text" | "hidden rows or columns" | "hidden slides" | "comments" | "pictures" | "embedded objects" | "charts"
>;

export function warningsOf(leftOut: LeftOut): string[] {
  return leftOut.size > 0 ? [`Left out of the text: ${[...leftOut].join(", ")}.`] : [];
}

export type Reader = (input: Input) => Content | Promise<Content>;

export function unreadable(message: string, cause?: unknown): SourceboundError {
  return new SourceboundError("unreadable", message, { cause });
}

/** An ISO 8601 date from the ways that files write one, or undefined when it is ambiguous or no date. */
export function isoDate(written: string | undefined): string | undefined {
  const text = written?.trim() ?? "";
  const iso = /^\d{4}(?:-\d\d){0,2}(?=$|[T ]\d)/.exec(text)?.[0];
  if (iso || !/\p{L}{3}/u.test(text) || !/\b\d{4}\b/.test(text)) return iso;
  // The day as written, whatever the zone of the writer or of this machine.
  const time = Date.parse(`${text.replace(/ \d\d?:\d\d.*/, "")} UTC`);
  return Number.isNaN(time) ? undefined : new Date(time).toISOString().slice(0, 10);
}
