// What a run works out on its way to the report.
import { z } from "zod";

export const Intent = z.enum(["background", "recent", "evidence", "criticism", "comparison"]);
export type Intent = z.infer<typeof Intent>;

export const SubQuestion = z.object({
  /** From 1. */
  id: z.number(),
  text: z.string(),
  /** The heading of its section, in a report that has no outline. */
  heading: z.string(),
  intent: Intent,
  queries: z.array(z.string()),
});
export type SubQuestion = z.infer<typeof SubQuestion>;

/** What the brief asks of the report. */
export const Requirements = z.object({
  /** The brief in a few sentences, for a model whose window cannot hold all of it. */
  summary: z.string(),
  reader: z.string(),
  /** Its demands of form, tone and scope, one each. */
  demands: z.array(z.string()),
  /** The headings that it prescribes, in order. */
  headings: z.array(z.string()),
  words: z.number().optional(),
  asksForLanguage: z.boolean(),
  /** A few sentences answer it. */
  isSimple: z.boolean(),
  /** The addresses that it names and forbids. */
  avoid: z.array(z.string()),
});
export type Requirements = z.infer<typeof Requirements>;

export const ResearchPlan = z.object({
  /** Worded to stand alone, without the conversation before it. */
  question: z.string(),
  title: z.string(),
  /** Of the report, as BCP 47. */
  language: z.string(),
  /** The answer changes with time, so older sources count for less. */
  timeSensitive: z.boolean(),
  subQuestions: z.array(SubQuestion).min(1),
  /** Only a model works them out. */
  requirements: Requirements.optional(),
  /** For a follow-up that changes the earlier report: what was asked. */
  change: z.string().optional(),
});
export type ResearchPlan = z.infer<typeof ResearchPlan>;

/** Where a quote stands in its source, and what it needs beside it to be understood. */
export const QuoteLocation = z.object({
  /** Quotes from one paragraph, definition or table share this number. */
  passage: z.number(),
  position: z.number(),
  /** Earlier sentences, such as the one that a pronoun refers to, or a table's header. */
  before: z.array(z.object({ position: z.number(), quote: z.string() })),
  /** The term or option that the passage defines. */
  term: z.string().optional(),
  /** The list items that the quote introduces. */
  items: z.array(z.string()).optional(),
  /** The code that it introduces. */
  example: z.object({ code: z.string(), language: z.string() }).optional(),
  isRow: z.boolean().optional(),
  /** For the first sentence of a list item: how far the item is indented. */
  depth: z.number().optional(),
});
export type QuoteLocation = z.infer<typeof QuoteLocation>;

export const Fact = z.object({
  /** The fact, worded to stand alone. */
  statement: z.string(),
  /** Plain text that occurs in the source. */
  quote: z.string(),
  subQuestion: z.number(),
  /** How directly it answers, from 0 to 1. */
  relevance: z.number(),
  figure: z.object({ value: z.string(), unit: z.string(), date: z.string().nullable() }).optional(),
  /** The heading under which the quote stands. */
  heading: z.string().optional(),
  page: z.number().optional(),
  fromImage: z.boolean().optional(),
  place: QuoteLocation.optional(),
  /** The position of the passage that it points at. */
  passage: z.number().optional(),
  /** The round in which it was noted. Format 1 has only its source's. */
  round: z.number().optional(),
});
export type Fact = z.infer<typeof Fact>;

/** What one source says on the question. With no facts, the source is irrelevant. */
export const Notes = z.object({
  summary: z.string(),
  facts: z.array(Fact),
  assumptions: z.array(z.string()),
  biasSignals: z.array(z.string()),
  missing: z.array(z.string()),
  /** What is worth following, best first: the address or the text of a link, or a name. */
  leads: z.array(z.string()),
  /** How far the source can be relied on for this question, from 0 to 1. */
  confidence: z.number(),
  /** That the source is a draft, superseded or the like, as it says itself. */
  status: z.string().optional(),
  /** The positions of the passages that a model has been shown. */
  read: z.array(z.number()).optional(),
  /** And of those that it asked to see next. */
  readNext: z.array(z.number()).optional(),
});
export type Notes = z.infer<typeof Notes>;

export const NO_NOTES: Notes = {
  summary: "",
  facts: [],
  assumptions: [],
  biasSignals: [],
  missing: [],
  leads: [],
  confidence: 0,
};

export const Gap = z.object({
  subQuestion: z.number(),
  /** What is still unknown, as the report would say it. Empty for a lead that is merely worth following. */
  missing: z.string(),
  queries: z.array(z.string()),
  /** A new sub-question, on something that the research has turned up. */
  question: z.string().optional(),
  /** Searching again will not fill it. */
  isDeadEnd: z.boolean().optional(),
});
export type Gap = z.infer<typeof Gap>;

export const Section = z.object({
  heading: z.string(),
  /** Markdown that cites sources as `[3]`, without the heading. */
  markdown: z.string(),
});
export type Section = z.infer<typeof Section>;

export const OutlineSection = z.object({
  /** Empty for text that stands under no heading. */
  heading: z.string(),
  /** What it must say, and in which form. */
  instructions: z.string(),
  words: z.number(),
  /** It draws on the other sections, and so is written after them. */
  isSynthesis: z.boolean(),
  /** The numbers of the facts that it rests on, most needed first. */
  facts: z.array(z.number()),
});
export type OutlineSection = z.infer<typeof OutlineSection>;

/** The shape of the report, decided after reading. */
export const Outline = z.object({
  title: z.string(),
  /** The answer that the evidence points to, so that sections written apart agree. */
  thesis: z.string(),
  /** The length of the answer above the first heading; 0 for none. */
  openingWords: z.number(),
  sections: z.array(OutlineSection),
  /** What the brief asks and no source told. Absent where no model made the outline. */
  openQuestions: z.array(z.string()).optional(),
});
export type Outline = z.infer<typeof Outline>;
