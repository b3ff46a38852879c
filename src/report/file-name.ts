import type { Result } from "../state/result.js";
import type { Format } from "./formats.js";

/** At four bytes a character, a name still fits the 255 bytes that file systems allow. */
const MAX_LENGTH = 60;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\p{N}|lpt\p{N})$/u;

/**
 * A file name without its ending, from the report's title, in the title's own script. It is safe on every system.
 * @example fileStemOf(result) + endingOf("pdf") // "why-the-sea-rises-and-falls.pdf"
 */
export function fileStemOf({ manuscript, question }: Pick<Result, "manuscript" | "question">): string {
  const stem = slugOf(manuscript?.title ?? "") || slugOf(question) || "report";
  return WINDOWS_DEVICE.test(stem) ? `${stem}-report` : stem;
}

export function endingOf(format: Format): string {
  return format === "csl" ? ".csl.json" : `.${format}`;
}

function slugOf(title: string): string {
  const text = title.normalize("NFKC").toLowerCase().replace(/['’]/g, "");
  const characters = [...(text.match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu) ?? []).join("-")];
  if (characters.length <= MAX_LENGTH) return characters.join("");
  const wordEnd = characters.lastIndexOf("-", MAX_LENGTH);
  return characters.slice(0, wordEnd > MAX_LENGTH / 2 ? wordEnd : MAX_LENGTH).join("");
}
