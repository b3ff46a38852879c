// What a notebook holds. The same shapes are stored, shown and written to its export file.
import { z } from "zod";
import { identifier } from "../config/fields.js";
import { removeInvisible } from "../text/invisible.js";
import { urlKey } from "../text/url.js";
import { Publication } from "./document.js";
import { Check } from "./result.js";

/** A title is indexed with every passage of its page, so a long one would cost many times its size. */
const MAX_TITLE_LENGTH = 400;

const text = z.string().overwrite(removeInvisible);
const zoned = z.iso.datetime({ offset: true });
/** Kept in UTC, whichever zone it was written in. */
const timestamp = z
  .string()
  .overwrite((time) => (zoned.safeParse(time).success ? new Date(time).toISOString() : time))
  .pipe(z.iso.datetime({ error: "a time such as 2026-01-31T12:00:00.000Z" }));
const address = text.refine((url) => urlKey(url) !== undefined, { error: "the address of a page or a file" });
const imported = z.boolean().describe("It came from a notebook file, and has not been confirmed here");

export const SavedSource = z.object({
  url: address,
  title: z.string().overwrite((title) => removeInvisible(title.slice(0, MAX_TITLE_LENGTH))),
  accessedAt: timestamp,
  ...Publication.shape,
  authors: z.array(text).optional(),
  published: text.optional(),
  container: text.optional(),
  doi: text.optional(),
  arxivId: text.optional(),
});
export type SavedSource = z.infer<typeof SavedSource>;

export const SavedText = z.object({
  format: text,
  markdown: text,
  links: z.array(z.object({ url: text, text })),
});
export type SavedText = z.infer<typeof SavedText>;

/** A source with its text, as it was last read. */
export const SavedPage = SavedSource.extend(SavedText.shape);
export type SavedPage = z.infer<typeof SavedPage>;

const SavedQuote = z.object({ url: text, quote: text });

export const SavedClaim = z.object({
  text,
  ...Check.pick({ verdict: true, checkedBy: true }).shape,
  evidence: z.array(SavedQuote),
  wrong: z.literal(true).optional().describe("Someone marked it wrong"),
});
export type SavedClaim = z.infer<typeof SavedClaim>;

/** What one run added. */
export const SavedRun = z.object({
  runId: identifier,
  question: text,
  writtenAt: timestamp,
  subQuestions: z
    .array(z.object({ text, sources: z.array(z.object({ url: text, foundBy: z.array(text) })) }))
    .describe("The sources that spoke to each, with the queries that found them"),
  notes: z.array(SavedQuote.extend({ statement: text })),
  claims: z.array(SavedClaim).describe("In report order; feedback numbers them from 1"),
});
export type SavedRun = z.infer<typeof SavedRun>;

export const NotebookSummary = z.object({
  name: z.string(),
  updatedAt: z.string(),
  runCount: z.number(),
  sourceCount: z.number(),
  claimCount: z.number(),
});
export type NotebookSummary = z.infer<typeof NotebookSummary>;

export const Notebook = NotebookSummary.extend({
  runs: z.array(SavedRun.extend({ imported })).describe("Oldest first"),
  sources: z.array(SavedSource.extend({ imported })),
});
export type Notebook = z.infer<typeof Notebook>;

const RecalledQuote = z.object({
  quote: z.string().describe("Occurs in the notebook's copy of the source"),
  page: z.number().optional(),
  url: z.string(),
  title: z.string(),
  accessedAt: z.string(),
  imported,
});
export type RecalledQuote = z.infer<typeof RecalledQuote>;

/** What a notebook holds on a question, best first. */
export const NotebookMatches = z.object({
  claims: z
    .array(
      z.object({
        text: z.string(),
        checkedBy: Check.shape.checkedBy,
        evidence: z.array(RecalledQuote),
        runId: z.string(),
        number: z.number().describe("Its number in that run, by which it can be marked wrong"),
      }),
    )
    .describe("Supported claims of earlier reports"),
  quotes: z.array(RecalledQuote).describe("Further passages of the sources"),
});
export type NotebookMatches = z.infer<typeof NotebookMatches>;

/** "json" is the whole notebook, which can be imported. The others are its bibliography. */
export const NotebookFormat = z.enum(["json", "bib", "ris", "csl"], { error: "json, bib, ris or csl" });
export type NotebookFormat = z.infer<typeof NotebookFormat>;
