// The clients bring large libraries, so each is loaded only by a run that uses it.
import type { BaseChatModel } from "@langchain/core/language_models/chat_models";
import { SourceboundError } from "../common/errors.js";
import { type Settings, serviceUrl } from "../config/settings.js";
import { assertMaySend } from "../config/trust.js";
import { configuredEndpoint, type Endpoint, endpointAt, isAzure, variableOf } from "./endpoint.js";
import { inspectServer, isOwnNetwork, OLLAMA_WINDOW, type ServerFacts } from "./inspect-server.js";
import type { Model, ModelProfile } from "./model.js";
import { profileOf } from "./profile.js";
import { PROVIDERS, type Provider } from "./providers.js";

type Price = Settings["price"];

const OLLAMA_URL = "http://127.0.0.1:11434";
/** LangChain knows these too, but each needs a sign-in that no flag could hold. */
const ONLY_AS_OBJECTS = /^(aws|bedrock|cohere|google-vertexai(-web)?|azure-openai)$/;

/** A LangChain model, a name at --base-url, or else PROVIDER:NAME. */
export async function loadModel(choice: string | BaseChatModel, price: Price, settings: Settings): Promise<Model> {
  if (typeof choice !== "string") return (await import("./clients/given-model.js")).givenModel(choice, price, settings);
  const [, spelt = "", name = ""] = (!settings.baseUrl && /^([a-z_-]+):(.+)$/.exec(choice)) || [];
  const prefix = spelt.replaceAll("_", "-").replace(/^google$/, "google-genai");

  if (prefix === "openai") return modelAt(configuredEndpoint(settings), name, price, settings);
  if (prefix === "ollama") return modelAt(ollamaEndpoint(settings), name, price, settings, "Ollama");
  if (prefix === "anthropic" || prefix === "google-genai") {
    return (await import("./clients/peer-model.js")).peerModel(prefix, name, price, settings);
  }
  if (ONLY_AS_OBJECTS.test(prefix)) {
    const wayOut = "Give its OpenAI-compatible address with --base-url, or pass its LangChain model to the library.";
    throw new SourceboundError("usage", `--model does not know the provider "${spelt}". ${wayOut}`);
  }
  const provider: Provider | undefined = Object.entries(PROVIDERS).find(([known]) => known === prefix)?.[1];
  if (!provider) return modelAt(configuredEndpoint(settings), choice, price, settings);

  const { baseUrl, keyVariable } = provider;
  const access = { key: variableOf(settings, keyVariable)?.value, keyVariable, provider };
  return modelAt(endpointAt(serviceUrl(settings.env, prefix, baseUrl), access), name, price, settings);
}

async function modelAt(
  endpoint: Endpoint,
  name: string,
  price: Price,
  settings: Settings,
  kind?: "Ollama",
): Promise<Model> {
  const { baseUrl } = endpoint;
  const url = new URL(baseUrl);
  const hosted = Boolean(endpoint.provider) || isAzure(url);
  let server: ServerFacts = hosted ? { isLocal: false } : await inspectServer(name, endpoint, settings);
  // It is down, or lacks the model. The first call will say which.
  if (kind && server.kind !== kind) server = { kind, window: OLLAMA_WINDOW, slots: 1, isLocal: isOwnNetwork(url) };

  const profile: ModelProfile = profileOf({ name, place: url.host, price, baseUrl, hosted, server }, settings);
  if (server.kind === "Ollama")
    return (await import("./clients/ollama-model.js")).ollamaModel(profile, endpoint, settings);
  return (await import("./clients/endpoint-model.js")).endpointModel(profile, endpoint, server, settings);
}

/** OLLAMA_HOST is Ollama's own variable, and may lack a scheme, a host or a port. */
function ollamaEndpoint(settings: Settings): Endpoint {
  const given = variableOf(settings, "OLLAMA_BASE_URL", "OLLAMA_HOST");
  const { name = "", value = OLLAMA_URL } = given ?? {};
  const bare = value.replace(/^:/, "127.0.0.1:");
  const baseUrl = value.includes("://") ? value : `http://${/:\d+/.test(bare) ? bare : `${bare}:11434`}`;
  if (!URL.canParse(baseUrl)) throw new SourceboundError("usage", `${name} must be an address such as ${OLLAMA_URL}.`);

  const key = variableOf(settings, "OLLAMA_API_KEY");
  if (key) assertMaySend(settings, { name, address: baseUrl }, key.name);
  return endpointAt(baseUrl, { key: key?.value, keyVariable: "OLLAMA_API_KEY" });
}
