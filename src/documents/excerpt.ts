import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { bestPassages, joinPassages } from "../retrieval/passages.js";
import { type Slice, sliceOf } from "../text/slice.js";
import { coverage, terms } from "../text/terms.js";
import { outlineOf, sectionOf } from "./outline.js";

export const Paging = z.object({
  offset: z.int().min(0).max(1e9).optional().describe("Where to continue, as the last reply said"),
  maxCharacters: z.int().min(500).max(60_000).optional().describe("The most text to return (12000)"),
});
export type Paging = z.infer<typeof Paging>;

export const ExcerptRequest = z.object({
  outline: z.boolean().optional().describe("Only the headings, each with the size of its section"),
  section: z.string().max(500).optional().describe('Only the text under this heading, or under "Parent > Child"'),
  find: z.string().max(500).optional().describe("Only the passages that best match these words"),
  ...Paging.shape,
});
export type ExcerptRequest = z.infer<typeof ExcerptRequest>;

export const DEFAULT_CHARACTERS = 12_000;
const FOUND_CHARACTERS = 4000;

/** The part of a document that was asked for, at whatever length. */
export function partOf(whole: string, { outline, section, find, maxCharacters }: ExcerptRequest): string {
  const markdown = section ? sectionOf(whole, section) : whole;
  // The rest of the room is for the headings and marks that join the passages.
  const budget = maxCharacters ? Math.floor(maxCharacters * 0.9) : FOUND_CHARACTERS;
  if (find) return joinPassages(bestPassages(markdown, { queries: [find], budget }));
  if (!outline) return markdown;
  const lines = outlineOf(markdown).map(
    ({ level, title, characters }) => `${"  ".repeat(level - 1)}- ${title} (${characters} characters)`,
  );
  return lines.join("\n") || "It has no headings.";
}

/** One bounded stretch of that part. */
export function excerptOf(markdown: string, request: ExcerptRequest): Slice & { warnings: string[] } {
  const part = partOf(markdown, request);
  const isMiss = request.find && coverage(terms(request.find), new Set(terms(part))) === 0;
  const warnings = isMiss ? ["No passage holds those words, so this is the opening instead."] : [];
  return { ...pageOf(part, request), warnings };
}

export function pageOf(text: string, { offset = 0, maxCharacters = DEFAULT_CHARACTERS }: Paging): Slice {
  if (offset === 0 || offset < text.length) return sliceOf(text, { offset, room: maxCharacters });
  throw new SourceboundError("usage", `The text has only ${text.length} characters. Give a lower offset, or none.`);
}
