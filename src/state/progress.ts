import { z } from "zod";
import { Usage } from "./result.js";

export const NodeName = z.enum([
  "plan",
  "search",
  "fetch",
  "extract",
  "gap-check",
  "expand",
  "chunk-report",
  "merge",
  "verify",
]);
export type NodeName = z.infer<typeof NodeName>;

/** What a run tells as it goes: the chunks of the "custom" stream mode. More types may join. */
export const Progress = z.discriminatedUnion("type", [
  /** Who will be sent text. `model` is null when the report will be made of quotes. */
  z.object({
    type: z.literal("start"),
    runId: z.string(),
    model: z.string().nullable(),
    search: z.array(z.string()),
    folders: z.array(z.string()),
  }),
  z.object({ type: z.literal("step"), node: NodeName, round: z.number() }),
  z.object({ type: z.literal("plan"), subQuestions: z.array(z.string()) }),
  z.object({ type: z.literal("search"), query: z.string(), hits: z.number() }),
  z.object({ type: z.literal("source"), id: z.number(), url: z.string(), title: z.string(), recalled: z.boolean() }),
  z.object({ type: z.literal("skipped"), url: z.string(), reason: z.string() }),
  z.object({ type: z.literal("warning"), message: z.string() }),
  z.object({ type: z.literal("usage"), usage: Usage }),
]);
export type Progress = z.infer<typeof Progress>;
