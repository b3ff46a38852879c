import type { BaseChatModel } from "@langchain/core/language_models/chat_models";
import { SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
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

  const { loadModel } = await import("./load-model.js");
  const fastPrice = settings.fastPrice ?? settings.price;
  const strong = await loadModel(strongChoice, settings.price, settings);
  const fast = fastChoice === strongChoice ? strong : await loadModel(fastChoice, fastPrice, settings);
  const vision =
    visionChoice === fastChoice ? fast : visionChoice && (await loadModel(visionChoice, settings.price, settings));

  const models = { strong, fast, vision: vision || undefined };
  const unpriced = unpricedModel(models);
  if (unpriced && (settings.chosen.has("budget") || settings.ceiling.budget !== undefined)) {
    const wayOut =
      "Give it with --price IN,OUT (dollars per million tokens; 0,0 for your own hardware), or cap the run with --max-tokens instead.";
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

function defaultModels({ baseUrl = OPENAI_URL, apiKey }: Settings): typeof OPENAI_DEFAULTS {
  // An unknown address that comes with a key is most likely a proxy for OpenAI.
  const defaults = providerAt(baseUrl)?.defaults ?? (apiKey ? OPENAI_DEFAULTS : undefined);
  if (defaults) return defaults;
  throw new SourceboundError("usage", `Name the model that ${new URL(baseUrl).host} serves with --model NAME.`);
}
