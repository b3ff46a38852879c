import { z } from "zod";
import type { ModelReply, TokenUsage } from "./model.js";

const tokens = z.int().min(0);
const maybe = <T>(schema: z.ZodType<T>): z.ZodType<T | undefined> => schema.optional().catch(undefined);

const Usage = z.object({
  prompt_tokens: tokens,
  completion_tokens: tokens,
  total_tokens: maybe(tokens),
  cost: maybe(z.number().min(0)),
  prompt_tokens_details: maybe(z.object({ cached_tokens: maybe(tokens), cache_write_tokens: maybe(tokens) })),
});

const Parts = z.array(z.object({ text: z.string().catch("") }));

/** A chat completion, as loosely as servers send one. */
export const Completion = z.object({
  choices: z
    .array(
      z.object({
        message: maybe(z.object({ content: maybe(z.union([z.string(), Parts])), refusal: maybe(z.string()) })),
        finish_reason: maybe(z.string()),
        error: z.unknown().optional(),
      }),
    )
    .min(1),
  usage: maybe(Usage),
  error: z.unknown().optional(),
});
export type Completion = z.infer<typeof Completion>;

export function replyOf({ choices: [choice], usage }: Completion): ModelReply {
  const content = choice?.message?.content ?? "";
  const filtered = choice?.finish_reason === "content_filter" ? "content filter" : undefined;
  return {
    text: typeof content === "string" ? content : content.map((part) => part.text).join(""),
    cutShort: choice?.finish_reason === "length",
    refusal: choice?.message?.refusal || filtered,
    // No prompt is empty, so a count of zero is a server that does not count.
    usage: usage?.prompt_tokens ? usageOf(usage) : undefined,
  };
}

function usageOf(usage: z.infer<typeof Usage>): TokenUsage {
  return {
    inputTokens: usage.prompt_tokens,
    // Gemini leaves its thinking out of the completion, but not out of the total.
    outputTokens: Math.max(usage.completion_tokens, (usage.total_tokens ?? 0) - usage.prompt_tokens),
    cacheReadTokens: usage.prompt_tokens_details?.cached_tokens,
    cacheWriteTokens: usage.prompt_tokens_details?.cache_write_tokens,
    usd: usage.cost,
  };
}
