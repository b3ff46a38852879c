import type { BaseChatModel } from "@langchain/core/language_models/chat_models";
import { type AIMessageChunk, type BaseMessage, HumanMessage, SystemMessage } from "@langchain/core/messages";
import { ModelFailure } from "../diagnose.js";
import type { Attempt, ModelReply, ModelRequest } from "../model.js";
import { estimateTokens } from "../tokens.js";
import { replyOf } from "./reply-of.js";

/** Anthropic caches nothing shorter. */
const MIN_CACHED_TOKENS = 1024;
/** No model's tokens are as long as this on average, so a longer reply comes from a server that ignores the limit. */
const MAX_CHARACTERS_PER_TOKEN = 20;
const MIN_RUNAWAY_CHARACTERS = 100_000;

export interface ChatCall {
  chat: BaseChatModel;
  streams: boolean;
  /** The provider caches a prompt only up to a mark. */
  marksCache?: boolean;
  /** Call options that only this kind of model knows. */
  options?: Record<string, unknown>;
}

/** Gets one reply from a LangChain chat model, which reports it to the caller's callbacks and traces. */
export async function runChat(call: ChatCall, request: ModelRequest, attempt: Attempt): Promise<ModelReply> {
  const messages = messagesOf(request, call.marksCache);
  // The tag keeps these calls out of what a chat client is streamed. A model's own retries would pass the budget by.
  const options = {
    ...call.options,
    runName: taskName(request),
    tags: ["nostream"],
    signal: attempt.signal,
    maxRetries: 0,
  };
  if (!call.streams) return replyOf(await call.chat.invoke(messages, options));

  const maxLength = Math.max(MIN_RUNAWAY_CHARACTERS, request.maxTokens * MAX_CHARACTERS_PER_TOKEN);
  let message: AIMessageChunk | undefined;
  let length = 0;
  for await (const chunk of await call.chat.stream(messages, options)) {
    attempt.onProgress();
    message = message?.concat(chunk) ?? chunk;
    length += chunk.text.length + String(chunk.additional_kwargs.reasoning_content ?? "").length;
    if (length > maxLength) {
      throw new ModelFailure("unavailable", "The model's server ignored the output limit.", { free: false });
    }
  }
  if (message) return replyOf(message);
  throw new ModelFailure("unavailable", "The model's server streamed nothing.", {
    free: false,
    refusedField: "stream",
  });
}

/** What a trace calls it. */
function taskName({ format, prompt }: ModelRequest): string {
  return format?.name ?? (prompt.image ? "read_image" : "write_text");
}

function messagesOf({ prompt, without }: ModelRequest, marksCache = false): BaseMessage[] {
  const { system, user, image } = prompt;
  const takesSystem = !without.includes("system");
  const text = takesSystem ? user : `${system}\n\n${user}`;
  const url = image && `data:${image.mediaType};base64,${Buffer.from(image.bytes).toString("base64")}`;
  const parts = [
    { type: "text", text },
    { type: "image_url", image_url: { url } },
  ];
  const question = new HumanMessage({ content: image ? parts : text });
  if (!takesSystem) return [question];

  const isMarked = marksCache && estimateTokens(system) >= MIN_CACHED_TOKENS;
  const content = isMarked ? [{ type: "text", text: system, cache_control: { type: "ephemeral" } }] : system;
  return [new SystemMessage({ content }), question];
}
