import { z } from "zod";

/** What a bibliography needs to know about a work. */
export const Publication = z.object({
  authors: z.array(z.string()).optional(),
  /** ISO 8601, as precise as is known: 2024, 2024-05 or 2024-05-17. */
  published: z.string().optional(),
  /** The journal, conference or site. */
  container: z.string().optional(),
  /** Bare and in lower case: 10.1000/xyz. For a preprint, the DOI of its journal version where known. */
  doi: z.string().optional(),
  arxivId: z.string().optional(),
  kind: z.enum(["article", "preprint", "standard", "software", "webpage", "file"]).optional(),
  retracted: z.boolean().optional(),
  /** Set when the work says that it is not in force, in its own words: "Draft", "Superseded by RFC 9110". */
  status: z.string().optional(),
});
export type Publication = z.infer<typeof Publication>;

export const Metadata = Publication.extend({
  description: z.string().optional(),
  language: z.string().optional(),
  canonicalUrl: z.string().optional(),
  /** The absolute address of an article's next page, or of the frame that holds a page's content. */
  continuesAt: z.string().optional(),
  openGraph: z.record(z.string(), z.string()).optional(),
  jsonLd: z.array(z.unknown()).optional(),
});
export type Metadata = z.infer<typeof Metadata>;

export const Link = z.object({ url: z.string(), text: z.string() });
export type Link = z.infer<typeof Link>;

/** Which of a retriever's documents a text came from, as the app's own store has it. */
export const ChunkOrigin = z.object({
  id: z.string().optional(),
  page: z.number().optional(),
  metadata: z.record(z.string(), z.unknown()),
});
export type ChunkOrigin = z.infer<typeof ChunkOrigin>;

export const Chunk = ChunkOrigin.extend({ text: z.string() });
export type Chunk = z.infer<typeof Chunk>;

/** Any page or file, once read. */
export const Document = z.object({
  title: z.string(),
  /** The main content. In paged formats a line `<!-- page N -->` opens each page. */
  markdown: z.string(),
  /** Absolute links within the main content. */
  links: z.array(Link),
  /** Figures within the main content; each also stands in `markdown` as an image. */
  images: z.array(Link),
  metadata: Metadata,
  /** "html", "pdf", "docx" and so on. */
  format: z.string(),
  /** Set when the page stands in for the content and so is no source. */
  obstacle: z.enum(["browser-check", "consent-wall", "paywall", "login", "not-found", "needs-javascript"]).optional(),
  /** Pages that are pictures with no text of their own. What OCR read of them stands in `markdown`, marked. */
  scannedPages: z.array(z.number()).optional(),
  /** What a retriever gave of it, from which `markdown` is made. */
  chunks: z.array(Chunk).optional(),
  /** A program was missing or ran out of time, so another reading may give more. */
  provisional: z.boolean().optional(),
  /** What the reader had to guess or leave out. */
  warnings: z.array(z.string()),
});
export type Document = z.infer<typeof Document>;

/** A document, with where and when it was read. */
export const Page = z.object({
  /** An address that works, after redirects. */
  url: z.string(),
  accessedAt: z.string(),
  document: Document,
});
export type Page = z.infer<typeof Page>;

/** One search result. */
export const Hit = z.object({
  url: z.string(),
  title: z.string(),
  snippet: z.string(),
  provider: z.string(),
  publication: Publication.optional(),
  /** The whole text, from a tool whose results cannot be fetched. */
  content: z.string().optional(),
  /** The parts of it that a retriever gave. */
  chunks: z.array(Chunk).optional(),
});
export type Hit = z.infer<typeof Hit>;
