import type { BaseChatModel } from "@langchain/core/language_models/chat_models";
import { SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import type { Endpoint } from "./endpoint-model.js";
import type { Model } from "./model.js";
import { OPENAI_DEFAULTS, OPENAI_URL, providerAt } from "./providers.js";

/** The strong model plans and writes, the fast one takes notes and judges, and the vision model reads pictures. */
export interface Roles<T> {
  strong: T;
  fast: T;
  vision?: T;
}

/** LangChain chat models that a program passed in place of names. */
export interface GivenModels {
  model?: BaseChatModel;
  fastModel?: BaseChatModel;
  visionModel?: BaseChatModel;
}

/** The models that the settings name, or undefined for a run without one. */
export async function chooseModels(settings: Settings, given: GivenModels = {}): Promise<Roles<Model> | undefined> {
  const isSetUp = given.model ?? settings.model ?? settings.baseUrl ?? settings.apiKey;
  if (!isSetUp || (settings.model === "none" && !given.model)) return undefined;

  const defaults = given.model || settings.model ? undefined : defaultModels(settings);
  const strongChoice = given.model ?? settings.model ?? defaults?.model ?? "";
  const fastChoice = given.fastModel ?? settings.fastModel ?? defaults?.fastModel ?? strongChoice;
  const visionChoice = given.visionModel ?? settings.visionModel ?? (settings.images ? fastChoice : undefined);

  const fastPrice = settings.fastPrice ?? settings.price;
  const strong = await load(strongChoice, settings.price, settings);
  const fast = fastChoice === strongChoice ? strong : await load(fastChoice, fastPrice, settings);
  const vision =
    visionChoice === fastChoice ? fast : visionChoice && (await load(visionChoice, settings.price, settings));

  const models = { strong, fast, vision: vision || undefined };
  const unpriced = unpricedModel(models);
  if (unpriced && (settings.chosen.has("budget") || settings.ceiling.budget !== undefined)) {
    const wayOut =
      "Give it with --price IN,OUT (dollars per million tokens), or cap the run with --max-tokens instead.";
    throw new SourceboundError(
      "usage",
      `The price of ${unpriced.name} is unknown, so a budget cannot be kept. ${wayOut}`,
    );
  }
  return models;
}

export function unpricedModel(models: Roles<Model>): Model | undefined {
  const all = [models.strong, models.fast, models.vision];
  return all.find((model) => model?.charge({ inputTokens: 1, outputTokens: 1 }).usd === null);
}

// These bring large libraries, which a run without a model never loads.
async function load(choice: string | BaseChatModel, price: Settings["price"], settings: Settings): Promise<Model> {
  if (typeof choice !== "string") return (await import("./langchain-model.js")).langchainModel(choice, price, settings);
  return (await import("./endpoint-model.js")).endpointModel(choice, price, endpointOf(settings), settings);
}

function defaultModels({ baseUrl = OPENAI_URL, apiKey }: Settings): typeof OPENAI_DEFAULTS {
  // An unknown address that comes with a key is most likely a proxy for OpenAI.
  const defaults = providerAt(baseUrl).defaults ?? (apiKey ? OPENAI_DEFAULTS : undefined);
  if (defaults) return defaults;
  throw new SourceboundError("usage", `Name the model that ${new URL(baseUrl).host} serves with --model NAME.`);
}

function endpointOf({ baseUrl = OPENAI_URL, apiKey, env }: Settings): Endpoint {
  const { username, password, search, host } = new URL(baseUrl);
  if (username || password || search) {
    throw new SourceboundError("usage", "--base-url takes no credentials or query. Put the key in OPENAI_API_KEY.");
  }
  const { keyVariable: own, hosted } = providerAt(baseUrl);
  const keyVariable = [own, "SOURCEBOUND_API_KEY"].find((name) => name && env[name]) ?? "OPENAI_API_KEY";
  const key = (own && env[own]?.trim()) || apiKey;
  if (hosted && !key) {
    const wayOut = `Set ${own ?? keyVariable}, point --base-url at a local server, or use --model none.`;
    throw new SourceboundError("usage", `${host} needs a key. ${wayOut}`);
  }
  if (key && /[^!-~]/.test(key)) {
    throw new SourceboundError("usage", `${keyVariable} holds a space or a character that no key has. Copy it again.`);
  }
  return { baseUrl, key, keyVariable };
}
