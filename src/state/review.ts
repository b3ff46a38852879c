// What a paused run shows, and what it takes for an answer.
import { z } from "zod";
import { Intent, SubQuestion } from "./findings.js";

export const ReviewRequest = z.object({
  stage: z.enum(["plan", "sources"]),
  question: z.string(),
  subQuestions: z.array(SubQuestion),
  /** At the sources stage: what would be read, best first. The first `toRead` are tried before the rest. */
  sources: z.array(z.object({ url: z.string(), title: z.string() })),
  toRead: z.number(),
  /** The most that the whole run can cost. `usd` is null when a price is unknown. */
  mostCost: z.object({ usd: z.number().nullable(), tokens: z.number() }),
  /** What was wrong with the last answer. */
  problem: z.string().optional(),
});
export type ReviewRequest = z.infer<typeof ReviewRequest>;

const text = z.string().trim().min(1).max(2000);

/** An empty answer approves. */
export const ReviewAnswer = z.strictObject({
  cancel: z.boolean().optional(),
  /** At the plan stage: replaces the sub-questions. One without queries is searched as it is worded. */
  subQuestions: z
    .array(
      z.object({
        text,
        heading: text.optional(),
        intent: Intent.optional(),
        queries: z.array(text).max(10).optional(),
      }),
    )
    .min(1)
    .max(20)
    .optional(),
  /** At the sources stage: addresses never to read. */
  drop: z.array(z.string()).max(5000).optional(),
  /** In the person's own words. It revises the plan, which is then shown again. */
  direction: text.optional(),
});
export type ReviewAnswer = z.infer<typeof ReviewAnswer>;

/** One of the phrases, or a few in a row: "Yes, go ahead please!" */
const saying = (phrases: string): RegExp =>
  new RegExp(`^(please )?((${phrases})\\b[\\s,.!]*){1,3}((please|thanks|thank you)[.!]*)?$`, "i");
const APPROVAL = saying("y|yes|ok|okay|approved?|accept|go|go ahead|go on|continue|proceed|(looks|sounds) good|lgtm");
const REFUSAL = saying("n|no|cancel|stop|quit|reject");

/** Whether the text does nothing but approve or refuse. */
export function isVerdict(text: string): boolean {
  return APPROVAL.test(text.trim()) || REFUSAL.test(text.trim());
}

/** Also understands a plain word, as typed into Studio: any other text is a direction. */
export const LooseReviewAnswer = z.preprocess((value) => {
  if (typeof value === "boolean") return { cancel: !value };
  if (typeof value !== "string") return value;
  if (!value.trim() || APPROVAL.test(value.trim())) return {};
  return REFUSAL.test(value.trim()) ? { cancel: true } : { direction: value };
}, ReviewAnswer);
