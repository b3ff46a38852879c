// The graph's state. It is made of zod objects, not StateSchema, because only then does the
// LangGraph server show Studio the run options.
import type { BaseMessage } from "@langchain/core/messages";
import { type Messages, MessagesZodMeta } from "@langchain/langgraph";
import { withLangGraph } from "@langchain/langgraph/zod";
import { z } from "zod";
import { Hit } from "./document.js";
import { Gap, Notes, Outline, ResearchPlan, Section } from "./findings.js";
import { Result, Skipped, Source, StopReason } from "./result.js";

/** It comes before the first search, and does not count against the depth. */
export const RECALL_ROUND = 0;

/** A page that may be worth reading. A retriever's own text is in the store, under `hash`. */
export const Candidate = Hit.pick({ url: true, title: true, publication: true }).extend({
  foundBy: z.array(z.string()),
  /** The search that found it. */
  provider: z.string().optional(),
  /** The user named it. */
  given: z.boolean().optional(),
  hash: z.string().optional(),
  /** The text under `hash` is the notebook's copy, read at this time. */
  keptSince: z.string().optional(),
});
export type Candidate = z.infer<typeof Candidate>;

/** A page that was read and numbered. It counts as a source once its notes hold a fact. */
export const SourceRecord = z.object({
  source: Source,
  /** Of its document in the store. */
  hash: z.string(),
  foundBy: z.array(z.string()),
  provider: z.string().optional(),
  /** In which it was read, or last grew by a retriever's chunks. */
  round: z.number(),
});
export type SourceRecord = z.infer<typeof SourceRecord>;

/** The passages of one source that a model is to read this round, best first. */
const Assignment = z.object({ sourceId: z.number(), passages: z.array(z.number()) });

/** What never changes during a run. A fork of it has another id. */
const RunInfo = z.object({
  id: z.string(),
  question: z.string(),
  /** The id of the message that asked it, unless it was given as `question`. */
  askedIn: z.string().optional(),
  /** The name under which the report joins the conversation. */
  agent: z.string().optional(),
  startedAt: z.string(),
  /** The run options that the caller chose. */
  options: z.record(z.string(), z.unknown()),
});

const Caps = z.object({
  depth: z.number(),
  maxSources: z.number(),
  budget: z.number(),
  maxTokens: z.number(),
  maxTime: z.number().optional(),
});

function reduced<T>(schema: z.ZodType<T, T>, initial: T, fn: (current: T, update: T) => T): z.ZodType<T, T> {
  return withLangGraph<T, T, z.ZodType<T, T>>(schema, { reducer: { fn }, default: () => initial });
}

const concatenated = <T>(item: z.ZodType<T, T>): z.ZodType<T[], T[]> =>
  reduced(z.array(item), [], (current, update) => [...current, ...update]);

const distinctStrings = (): z.ZodType<string[], string[]> =>
  reduced(z.array(z.string()), [], (current, update) => [...new Set([...current, ...update])]);

function conversation<Schema extends z.ZodType>(schema: Schema): Schema {
  const described = schema.describe("A conversation whose last human message is the question");
  withLangGraph(described as z.ZodType<BaseMessage[], BaseMessage[]>, MessagesZodMeta);
  return described;
}

const messageList = z.unknown() as z.ZodType<BaseMessage[], Messages>;

/** The channels that parallel branches or several rounds add to. A new run empties them. */
const accumulated = {
  warnings: distinctStrings(),
  skipped: concatenated(Skipped),
  triedQueries: distinctStrings(),
  /** As `urlKey` gives them. */
  visitedUrls: distinctStrings(),
  /** By source number. */
  notes: reduced<Record<string, Notes>>(z.record(z.string(), Notes), {}, (current, update) => ({
    ...current,
    ...update,
  })),
  /** By the number of the sub-question or, with an outline, of its section. */
  drafts: concatenated(z.object({ subQuestion: z.number(), sections: z.array(Section) })),
  /** The nodes in which a model gave a usable reply. */
  modelNodes: distinctStrings(),
  /** For each task given to a model: whether it was done, or rules stood in. */
  modelTasks: concatenated(z.boolean()),
  /** "budget" or "time", once a call was given up for lack of it. */
  capsHit: distinctStrings(),
  /** Time spent running; parallel branches overlap, so the longest counts. */
  elapsedMs: reduced(z.number(), 0, Math.max),
};

export const ACCUMULATED_AT_START = {
  warnings: [],
  skipped: [],
  triedQueries: [],
  visitedUrls: [],
  notes: {},
  drafts: [],
  modelNodes: [],
  modelTasks: [],
  capsHit: [],
  elapsedMs: 0,
} satisfies Record<keyof typeof accumulated, unknown>;

export const ResearchInput = z.object({
  question: z.string().describe("What to research").optional(),
  messages: conversation(messageList.optional()),
});

export const ResearchOutput = Result.extend({
  messages: conversation(messageList),
  warnings: accumulated.warnings,
  skipped: accumulated.skipped,
});

export const ResearchState = ResearchOutput.extend({
  ...accumulated,
  /** Null while the search goes on. */
  stopReason: StopReason.nullable(),
  /** Every branch of a fork's first step writes it. */
  run: withLangGraph(RunInfo, { reducer: { fn: (_current, update) => update } }),
  map: ResearchPlan,
  /** From 1; `RECALL_ROUND` while the notebook's pages are read. */
  round: z.number(),
  /** The sub-questions that the notebook answered. Null until something is recalled. */
  settled: z.array(z.number()).nullable(),
  /** What this round searches for. */
  queries: z.array(z.string()),
  /** Those of them that the sources already read can answer, so that they were sent nowhere. */
  queriesAtHand: z.array(z.string()).optional(),
  /** Given and linked pages, which this round reads before its search results. */
  links: z.array(Candidate),
  /** Ranked and still unread. */
  candidates: z.array(Candidate),
  readings: z.array(SourceRecord),
  /** Null without a model: the rules read each page whole, once. */
  assignments: z.array(Assignment).nullish(),
  /** How many sources came from the run that this one follows. They do not count against its cap. */
  inherited: z.number().optional(),
  /** Whether any source has passages that the model has not seen. */
  hasUnread: z.boolean().optional(),
  gaps: z.array(Gap),
  /** Null until the search ends, and without a model. */
  outline: Outline.nullish(),
  /** How many facts this round added that no earlier one had. */
  newFacts: z.number(),
  caps: Caps,
});
export type ResearchState = z.infer<typeof ResearchState>;
export type ResearchUpdate = Partial<ResearchState>;
