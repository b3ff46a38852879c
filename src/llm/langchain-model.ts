import type { BaseChatModel } from "@langchain/core/language_models/chat_models";
import type { AIMessageChunk } from "@langchain/core/messages";
import { z } from "zod";
import { messageOf } from "../common/errors.js";
import { parseRetryAfter } from "../common/retry.js";
import type { Settings } from "../config/settings.js";
import { connectionFailure, diagnose, ModelFailure, sanitizeMessage } from "./diagnose.js";
import { INTERNAL_CALL, type Model, type ModelReply, messagesOf } from "./model.js";
import { pricingOf } from "./prices.js";
import { isReasoner, UNKNOWN_SERVER } from "./providers.js";

/** LangChain has no common option for the output limit; these are the properties that its models read. */
const LIMIT_PROPERTIES = ["maxTokens", "maxOutputTokens", "numPredict"];
/** ChatOpenAI hands its calls to these. */
const INNER_MODELS = ["completions", "responses"];

const Named = z.object({ model: z.string().optional(), modelName: z.string().optional() }).catch({});
const HttpError = z.object({ status: z.number(), error: z.unknown().optional(), headers: z.unknown().optional() });

/** Any LangChain chat model. It is asked for JSON by prompt, since that is all that they have in common. */
export async function langchainModel(
  given: BaseChatModel,
  price: Settings["price"],
  settings: Settings,
): Promise<Model> {
  const chat = await actualModel(given);
  const named = Named.parse(chat);
  const name = named.model ?? named.modelName ?? chat.getName();
  const place = chat.getName();
  const pricing = pricingOf(name, price);
  const hasLimit = LIMIT_PROPERTIES.some((property) => property in chat);
  const key = z.object({ apiKey: z.string() }).safeParse(chat).data?.apiKey;

  function failureOf(error: unknown): ModelFailure {
    const http = HttpError.safeParse(error).data;
    if (!http) {
      const failure = connectionFailure(error, place);
      if (failure.diagnosis.free) return failure;
      return new ModelFailure("unavailable", `${place} failed: ${sanitizeMessage(messageOf(error), key)}`, {
        free: false,
      });
    }
    const retryAfterMs = http.headers instanceof Headers ? parseRetryAfter(http.headers.get("retry-after")) : undefined;
    const response = { status: http.status, body: http.error ?? messageOf(error), retryAfterMs, fields: [] };
    return diagnose(response, { model: name, place, keyVariable: "the model's API key", key });
  }

  return {
    name,
    place,
    window: settings.context ?? pricing.window ?? UNKNOWN_SERVER.window,
    concurrency: settings.concurrency ?? UNKNOWN_SERVER.concurrency,
    thinks: isReasoner(name),
    mayTruncate: pricing.window === undefined,
    charge: pricing.charge,
    limitsOutput: () => hasLimit,
    async send({ prompt, maxTokens, signal }) {
      // Its own retries would be calls that the budget never saw.
      const options = { ...INTERNAL_CALL, signal, maxRetries: 0 };
      try {
        return replyOf(await (hasLimit ? limitedTo(chat, maxTokens) : chat).invoke(messagesOf(prompt), options));
      } catch (error) {
        signal.throwIfAborted();
        throw failureOf(error);
      }
    },
  };
}

/** What initChatModel returns only stands for a model, and shows neither its name nor its output limit. */
async function actualModel(chat: BaseChatModel): Promise<BaseChatModel> {
  const instance: unknown = Reflect.get(chat, "_getModelInstance");
  return typeof instance === "function" ? instance.call(chat) : chat;
}

/** A view of the model that gives one reply of limited length, at one try. The caller's own object stays as it is. */
function limitedTo<T extends object>(model: T, maxTokens: number): T {
  // A streamed reply may come without its usage, and counting it instead would download a tokenizer.
  const overrides: Record<string, unknown> = { streaming: false, disableStreaming: true };
  if (Number(Reflect.get(model, "n")) > 1) overrides.n = 1;
  // Not every model heeds `maxRetries` among a call's options.
  const caller: unknown = Reflect.get(model, "caller");
  if (caller instanceof Object) overrides.caller = Object.create(caller, { maxRetries: { value: 0 } });
  for (const property of LIMIT_PROPERTIES.filter((name) => name in model)) {
    const own: unknown = Reflect.get(model, property);
    overrides[property] = typeof own === "number" && own > 0 ? Math.min(own, maxTokens) : maxTokens;
  }
  for (const property of INNER_MODELS) {
    const inner: unknown = Reflect.get(model, property);
    if (inner instanceof Object) overrides[property] = limitedTo(inner, maxTokens);
  }
  return Object.create(model, Object.getOwnPropertyDescriptors(overrides));
}

function replyOf({ text, usage_metadata: usage, response_metadata: metadata }: AIMessageChunk): ModelReply {
  const ending = metadata.finish_reason ?? metadata.stop_reason ?? metadata.done_reason ?? metadata.finishReason;
  return {
    text,
    cutShort: /^(length|max_tokens)$/i.test(String(ending)),
    usage: usage?.input_tokens
      ? {
          inputTokens: usage.input_tokens,
          outputTokens: Math.max(usage.output_tokens ?? 0, (usage.total_tokens ?? 0) - usage.input_tokens),
          cacheReadTokens: usage.input_token_details?.cache_read,
          cacheWriteTokens: usage.input_token_details?.cache_creation,
        }
      : undefined,
  };
}
