import { SourceboundError } from "../common/errors.js";
import { type Settings, serviceUrl } from "../config/settings.js";
import { proxiedFetch } from "../local-models/proxied-fetch.js";
import type { EmbeddingModel } from "./embedding-model.js";
import { fromLangChain } from "./langchain-embeddings.js";

interface Endpoint {
  url: string;
  key?: string;
  /** Where a service that needs a key looks for it. */
  keyVariable?: string;
}

const hosted =
  (service: string, usual: string, keyVariable: string) =>
  ({ env }: Settings): Endpoint => ({ url: serviceUrl(env, service, usual), key: env[keyVariable], keyVariable });

/** By LangChain's names. Each serves OpenAI's embeddings API. */
const PROVIDERS: Record<string, (settings: Settings) => Endpoint> = {
  openai: ({ baseUrl, apiKey: key }) =>
    baseUrl ? { url: baseUrl, key } : { url: "https://api.openai.com/v1", key, keyVariable: "OPENAI_API_KEY" },
  ollama: ({ env }) => ({ url: ollamaUrl(env.OLLAMA_HOST?.trim() || "127.0.0.1") }),
  "google-genai": hosted("gemini", "https://generativelanguage.googleapis.com/v1beta/openai", "GEMINI_API_KEY"),
  mistralai: hosted("mistral", "https://api.mistral.ai/v1", "MISTRAL_API_KEY"),
};

function ollamaUrl(host: string): string {
  const address = host.includes("://") ? host : `http://${host}${/:\d+$/.test(host) ? "" : ":11434"}`;
  return `${address.replace("//0.0.0.0", "//127.0.0.1").replace(/\/+$/, "")}/v1`;
}

/** Checks `PROVIDER:NAME` at once, and returns what connects to it. */
export function providerEmbeddings(provider: string, model: string, settings: Settings): () => Promise<EmbeddingModel> {
  const endpoint = Object.hasOwn(PROVIDERS, provider) ? PROVIDERS[provider]?.(settings) : undefined;
  if (!endpoint) {
    const known = Object.keys(PROVIDERS).join(", ");
    const wayOut = `Use one of ${known}; openai also stands for the server at --base-url.`;
    throw new SourceboundError("usage", `--embeddings knows no provider "${provider}". ${wayOut}`);
  }
  const { url, key, keyVariable } = endpoint;
  if (keyVariable && !key)
    throw new SourceboundError("usage", `--embeddings ${provider}:${model} needs ${keyVariable}.`);

  return async () => {
    const { OpenAIEmbeddings } = await import("@langchain/openai");
    const configuration = { baseURL: url, fetch: proxiedFetch(url, settings.env) as unknown as typeof fetch };
    // Left out, the key would be taken from OPENAI_API_KEY, whoever the provider is.
    const fields = { model, apiKey: key || "none", encodingFormat: "float" as const, maxRetries: 1, configuration };
    const connected = await fromLangChain(new OpenAIEmbeddings(fields), settings);
    return provider === "ollama" ? { ...connected, price: 0 } : connected;
  };
}
