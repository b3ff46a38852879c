import type { BaseChatModel } from "@langchain/core/language_models/chat_models";
import { z } from "zod";
import type { Settings } from "../../config/settings.js";
import { inspectServer, isOwnNetwork, OLLAMA_WINDOW, type ServerFacts } from "../inspect-server.js";
import type { Model } from "../model.js";
import { pricingOf } from "../prices.js";
import { profileOf } from "../profile.js";
import { providerAt } from "../providers.js";
import { OwnOptions } from "./chat-kinds.js";
import { langchainModel } from "./langchain-model.js";

const text = z.string().optional().catch(undefined);
const Described = z.object({ model: text, modelName: text, baseUrl: z.url().optional().catch(undefined) });

/** A LangChain chat model that a program passed in. */
export async function givenModel(given: BaseChatModel, price: Settings["price"], settings: Settings): Promise<Model> {
  const chat = await actualModel(given);
  const { model, modelName, baseUrl } = Described.parse(chat);
  const name = model ?? modelName ?? chat.getName();
  const own = OwnOptions.parse(chat.lc_kwargs);
  const kind = chat._llmType();

  const address = kind === "ollama" ? baseUrl : own.configuration?.baseURL;
  const mayAsk = address && !own.fetch && isOwnNetwork(new URL(address));
  let server: ServerFacts = mayAsk
    ? await inspectServer(name, { baseUrl: address, headers: {} }, settings)
    : { isLocal: false };
  if (kind === "ollama") {
    const isLocal = server.kind ? server.isLocal : isOwnNetwork(new URL(address ?? "http://localhost"));
    const thinks = own.think === undefined ? server.thinks : own.think !== false;
    server = { isLocal, thinks, slots: 1, window: own.numCtx ?? server.window ?? OLLAMA_WINDOW };
  } else if (server.kind === "Ollama") {
    // Its window cannot be set through the OpenAI-compatible API.
    server = { ...server, window: undefined };
  } else if (own.thinking) server = { ...server, thinks: own.thinking.type !== "disabled" };

  const isListed = !server.isLocal && pricingOf(name, undefined).window !== undefined;
  const hosted = isListed || Boolean(address && providerAt(address));
  const profile = profileOf({ name, place: chat.getName(), price, baseUrl: address, hosted, server }, settings);
  const thinkingTokens = own.thinking?.budget_tokens ?? profile.thinkingTokens;
  const access = { keyVariable: "the model's API key", marksCache: kind === "anthropic" && !price };
  return langchainModel(chat, { ...profile, thinkingTokens }, access);
}

/**
 * What initChatModel returns only stands for a model. It shows neither its name nor its output limit, and has no
 * public way to set one, so the budget could not be kept without the model itself.
 */
async function actualModel(chat: BaseChatModel): Promise<BaseChatModel> {
  const instance: unknown = Reflect.get(chat, "_getModelInstance");
  return typeof instance === "function" ? instance.call(chat) : chat;
}
