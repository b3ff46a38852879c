import type { AIMessageChunk } from "@langchain/core/messages";
import { z } from "zod";
import type { ModelReply, TokenUsage } from "../model.js";

const amount = z.number().min(0).optional().catch(undefined);

/** What LangChain's own usage leaves out of that of an OpenAI-compatible server. */
const RawUsage = z
  .object({
    cost: amount,
    is_byok: z.boolean().optional().catch(undefined),
    cost_details: z.object({ upstream_inference_cost: amount }).optional().catch(undefined),
    prompt_tokens_details: z.object({ cache_write_tokens: amount }).optional().catch(undefined),
  })
  .catch({});

const Usage = z.object({
  // No prompt is empty, so a count of zero is a server that does not count.
  input_tokens: z.int().positive(),
  output_tokens: z.int().min(0),
  total_tokens: amount,
  input_token_details: z.object({ cache_read: amount, cache_creation: amount }).catch({}),
  output_token_details: z.object({ reasoning: amount }).catch({}),
});

/** Reads why a reply ended, in any provider's words. */
export function endingOf(reasons: unknown[]): Pick<ModelReply, "cutShort" | "refusal"> {
  const named = (pattern: RegExp): string | undefined => reasons.map(String).find((reason) => pattern.test(reason));
  return {
    cutShort: Boolean(named(/^(length|max_(output_)?tokens|model_(context_window_exceeded|length))$/i)),
    refusal: named(/^(content_filter(ed)?|refusal|safety|prohibited_content|blocklist|spii|recitation)$/i),
  };
}

export function replyOf(message: AIMessageChunk): ModelReply {
  const { text, response_metadata: metadata, additional_kwargs: extras } = message;
  const reasons = ["finish_reason", "stop_reason", "done_reason", "finishReason"].flatMap((key) => [
    metadata[key],
    extras[key],
  ]);
  const inBlocks = Array.isArray(message.content) ? message.content.map((block) => block.thinking ?? "").join("") : "";
  const reasoning = typeof extras.reasoning_content === "string" ? extras.reasoning_content : inBlocks;
  return { text, reasoning: reasoning || undefined, ...endingOf(reasons), usage: usageOf(message) };
}

function usageOf({ usage_metadata, response_metadata }: AIMessageChunk): TokenUsage | undefined {
  const usage = Usage.safeParse(usage_metadata).data;
  if (!usage) return undefined;
  const raw = RawUsage.parse(response_metadata.usage);
  // Gemini leaves its thinking out of the completion, but not out of the total.
  const outputTokens = Math.max(usage.output_tokens, (usage.total_tokens ?? 0) - usage.input_tokens);
  return {
    inputTokens: usage.input_tokens,
    outputTokens,
    reasoningTokens: usage.output_token_details.reasoning ?? outputTokens - usage.output_tokens,
    cacheReadTokens: usage.input_token_details.cache_read,
    cacheWriteTokens: usage.input_token_details.cache_creation ?? raw.prompt_tokens_details?.cache_write_tokens,
    usd: reportedCost(raw),
  };
}

/** With the user's own provider key, OpenRouter's `cost` is only its fee, and that provider bills the rest. */
function reportedCost({ cost, is_byok, cost_details }: z.infer<typeof RawUsage>): number | undefined {
  const upstream = cost_details?.upstream_inference_cost;
  if (!is_byok) return cost || (upstream ?? cost);
  return upstream ? upstream + (cost ?? 0) : undefined;
}
