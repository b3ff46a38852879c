import { z } from "zod";
import { ChunkOrigin, Publication } from "./document.js";

export const Source = Publication.extend({
  /** The number by which the report cites it. */
  id: z.number(),
  url: z.string(),
  title: z.string(),
  accessedAt: z.string(),
  /** From 0 to 1. */
  quality: z.number(),
  qualityReasons: z.array(z.string()),
  /** Other addresses that hold the same text. */
  copies: z.array(z.string()).optional(),
  /** The notebook from which it was recalled instead of being read again. */
  recalledFrom: z.string().optional(),
  /** The retriever's documents that were read as this source. */
  chunks: z.array(ChunkOrigin).optional(),
});
export type Source = z.infer<typeof Source>;

export const Evidence = z.object({
  sourceId: z.number(),
  /** Occurs in the source. */
  quote: z.string(),
  page: z.number().optional(),
  /** The words are a model's description of an image. */
  fromImage: z.boolean().optional(),
  /** The retriever's document that holds the quote. */
  chunk: ChunkOrigin.optional(),
});
export type Evidence = z.infer<typeof Evidence>;

export const Verdict = z.enum(["supported", "partial", "unsupported", "contradicted", "unchecked"]);
export type Verdict = z.infer<typeof Verdict>;

export const Check = z.object({
  verdict: Verdict,
  checkedBy: z.enum(["quote", "rules", "checker", "model"]).nullable(),
  evidence: z.array(Evidence),
  /** Why the verdict is not "supported". */
  reason: z.string().optional(),
});
export type Check = z.infer<typeof Check>;

/** What a source states; the writer's own reasoning; or arithmetic, which code has checked. */
const ClaimKind = z.enum(["fact", "analysis", "calculation"]);

export const Claim = Check.extend({
  /** For any but a fact, the evidence is its premises, and "supported" means that it follows from them. */
  kind: ClaimKind.default("fact"),
  /** Plain text, without its citations. */
  text: z.string(),
  sourceIds: z.array(z.number()),
  /** How many independent sites support it. */
  consensus: z.number(),
  /** A model has said whether it gives the answer that the brief asks for. */
  answers: z.boolean().optional(),
  /** The conflicts in which it takes a side, by their places in the result's `conflicts`. */
  conflicts: z.array(z.number()).optional(),
  /** Where it stands in `manuscript.body`, citations included. */
  span: z.object({ start: z.number(), end: z.number() }).optional(),
});
export type Claim = z.infer<typeof Claim>;

/** A change that checking made to the draft. */
export const Revision = z.object({
  change: z.enum(["cited", "rewritten", "removed"]),
  before: z.string(),
  /** Empty for a removal. */
  after: z.string(),
  reason: z.string(),
});
export type Revision = z.infer<typeof Revision>;

export const Conflict = z.object({
  kind: z.enum(["figure", "date", "fact"]),
  /** What the sources disagree on, in a few words. */
  topic: z.string(),
  sides: z.array(Evidence),
  /** Who found that the sides cannot both be right. */
  checkedBy: z.enum(["rules", "checker", "model"]).optional(),
});
export type Conflict = z.infer<typeof Conflict>;

const Spend = z.object({
  /** Null when a price is unknown. */
  usd: z.number().nullable(),
  inputTokens: z.number(),
  outputTokens: z.number(),
  modelCalls: z.number(),
  searches: z.number(),
});
export type Spend = z.infer<typeof Spend>;

export const Usage = Spend.extend({ byNode: z.record(z.string(), Spend) });
export type Usage = z.infer<typeof Usage>;

export const StopReason = z.enum([
  "answered",
  "no-progress",
  "depth",
  "sources",
  "budget",
  "time",
  "no-evidence",
  "cancelled",
]);
export type StopReason = z.infer<typeof StopReason>;

export const Skipped = z.object({ url: z.string(), reason: z.string() });
export type Skipped = z.infer<typeof Skipped>;

/** How the report falls short of what was asked. It says so at its top. */
export const Shortfalls = z.object({
  /** The steps that were done by rules although the run has a model, and all its steps. */
  withoutModel: z.object({ steps: z.number(), total: z.number() }).optional(),
  /** The brief's demands that were not met, in the report's language. */
  unmet: z.array(z.string()).optional(),
  length: z.object({ asked: z.number(), written: z.number() }).optional(),
  onlyEncyclopedia: z.boolean().optional(),
});
export type Shortfalls = z.infer<typeof Shortfalls>;

/** The written part of a report, from which every format is drawn. */
export const Manuscript = z.object({
  title: z.string(),
  /** Of a revised report: the first question, and each change that was asked for since. */
  brief: z.string().optional(),
  /** Markdown that opens with the answer, has `##` sections, and cites as `[3]`. */
  body: z.string(),
  /** BCP 47. */
  language: z.string(),
  /** A model's translations of the fixed wording, for a language that has none built in. */
  labels: z.record(z.string(), z.string()).optional(),
  /** The model's name, or null for the extractive analyst. */
  writtenBy: z.string().nullable(),
  /** A model was set up, yet not one of its replies was usable. */
  modelFailed: z.boolean().optional(),
  shortfalls: Shortfalls.optional(),
  writtenAt: z.string(),
});
export type Manuscript = z.infer<typeof Manuscript>;

export const Result = z.object({
  runId: z.string(),
  question: z.string(),
  /** The run that this one follows up. */
  follows: z.string().nullish(),
  /** Markdown; empty when there was no usable source. */
  report: z.string(),
  sources: z.array(Source),
  /** In report order. */
  claims: z.array(Claim),
  conflicts: z.array(Conflict),
  /** From 0 to 1. It ranks answers by how far they can be relied on, and is no probability. */
  confidence: z.number(),
  confidenceReasons: z.array(z.string()),
  /** What the run could not find out. */
  openQuestions: z.array(z.string()),
  warnings: z.array(z.string()),
  skipped: z.array(Skipped),
  stopReason: StopReason,
  usage: Usage,
  manuscript: Manuscript.nullable(),
  /** Doubtful claims that `strict` took out of the report. */
  removedClaims: z.array(Claim),
  /** What checking cited anew, reworded or took out, so that it need not be marked. */
  revisions: z.array(Revision).default([]),
  /** With `compare`: the model's answer from memory, checked against what the run read. */
  comparison: z.object({ answer: z.string(), claims: z.array(Claim) }).nullable(),
});
export type Result = z.infer<typeof Result>;
