import type { BaseChatModel } from "@langchain/core/language_models/chat_models";
import { AsyncCaller } from "@langchain/core/utils/async_caller";
import { z } from "zod";
import type { EndpointInfo } from "../diagnose.js";
import type { Model, ModelProfile, ModelReply } from "../model.js";
import { CHAT_KINDS, OwnOptions } from "./chat-kinds.js";
import { failureOf } from "./failure-of.js";
import { endingOf } from "./reply-of.js";
import { runChat } from "./run-chat.js";

/** The names under which LangChain's models take their output limit. */
const LIMIT_OPTIONS = ["maxTokens", "maxOutputTokens", "numPredict"];
/** Options that a model holds, but may leave out of the arguments that it records. */
const UNRECORDED_OPTIONS = ["apiKey", "azureADTokenProvider", "service_tier", "callbacks", "tags", "metadata"];

/** Google's model throws where a reply has no text. */
const NoContent = z.object({
  name: z.literal("EmptyContentError"),
  finishReason: z.string().optional(),
  blockReason: z.string().optional(),
});

interface Access {
  keyVariable: string;
  /** The price table knows what writing to the provider's cache costs. */
  marksCache: boolean;
}

/** Any LangChain chat model. Each call goes to a copy with that call's options, so the caller's object stays as it is. */
export function langchainModel(chat: BaseChatModel, profile: ModelProfile, { keyVariable, marksCache }: Access): Model {
  const own = OwnOptions.parse(chat.lc_kwargs);
  const tune = CHAT_KINDS[chat._llmType()];
  const limitOptions = LIMIT_OPTIONS.filter((name) => name in chat);
  // ChatAnthropic fills in a limit where it was given none, and that may leave no room to think.
  const chosen = chat._llmType() === "anthropic" ? chat.lc_kwargs : chat;
  const ownLimits = limitOptions.map((name) => Number(Reflect.get(chosen, name))).filter((limit) => limit > 0);
  const key = z.object({ apiKey: z.string().min(4) }).safeParse(chat).data?.apiKey;
  const info: EndpointInfo = { model: profile.name, place: profile.place, keyVariable, secrets: key ? [key] : [] };

  return {
    ...profile,
    limitsOutput: () => limitOptions.length > 0,
    async send(asked, attempt) {
      const maxTokens = Math.min(asked.maxTokens, ...ownLimits);
      const thinkingTokens = Math.max(0, asked.thinkingTokens - (asked.maxTokens - maxTokens));
      const request = { ...asked, maxTokens, thinkingTokens };
      const { fields, options, refusable = [], streams = false } = tune?.({ own, profile, request, attempt }) ?? {};
      const oneReply = {
        ...Object.fromEntries(limitOptions.map((name) => [name, maxTokens])),
        ...(Number(Reflect.get(chat, "n")) > 1 && { n: 1 }),
        // Where a streamed reply comes without its usage, LangChain downloads a tokenizer to count it.
        streaming: streams,
        disableStreaming: !streams,
        maxRetries: 0,
      };
      try {
        const copy = copyOf(chat, oneReply, fields);
        return await runChat({ chat: copy, streams, options, marksCache }, request, attempt);
      } catch (error) {
        attempt.signal.throwIfAborted();
        const empty = NoContent.safeParse(error).data;
        if (empty) return emptyReply(empty);
        throw failureOf(error, [...refusable, ...(request.without.includes("system") ? [] : ["system"])], info);
      }
    },
  };
}

/** Made anew from the arguments that LangChain records for that purpose. A class of the caller's own is cloned. */
function copyOf(chat: BaseChatModel, oneReply: Record<string, unknown>, tuning: object = {}): BaseChatModel {
  const changes = { ...oneReply, ...tuning };
  if (chat.lc_serializable || chat._llmType() in CHAT_KINDS) {
    const names = [...Object.keys(chat.lc_kwargs), ...UNRECORDED_OPTIONS];
    const options = Object.fromEntries(names.map((name) => [name, Reflect.get(chat, name) ?? chat.lc_kwargs[name]]));
    const rebuilt: BaseChatModel = Reflect.construct(chat.constructor, [{ ...options, ...changes }]);
    // What `withConfig` gave a ChatOpenAI is among no arguments.
    if ("defaultOptions" in chat) Object.assign(rebuilt, { defaultOptions: chat.defaultOptions });
    // A subclass may pay no heed to its arguments.
    const limits = LIMIT_OPTIONS.filter((name) => name in changes);
    if (limits.every((name) => Reflect.get(rebuilt, name) === Reflect.get(changes, name))) return rebuilt;
  }
  return cloneOf(chat, changes);
}

function cloneOf<T extends object>(model: T, changes: object): T {
  // ChatOpenAI hands its calls to models that it holds, and those need the same changes.
  const inner = Object.entries(model).filter(([, value]) => value instanceof Object && "_llmType" in value);
  const overrides = {
    ...changes,
    ...Object.fromEntries(inner.map(([name, value]) => [name, cloneOf(value, changes)])),
    caller: new AsyncCaller({ maxRetries: 0 }),
  };
  return Object.create(model, Object.getOwnPropertyDescriptors(overrides));
}

function emptyReply({ finishReason, blockReason }: z.infer<typeof NoContent>): ModelReply {
  const ending = endingOf([finishReason]);
  return { text: "", ...ending, refusal: blockReason ?? ending.refusal };
}
