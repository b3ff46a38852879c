import { unescape as decodePercent } from "node:querystring";
import { SourceboundError } from "../common/errors.js";
import { type Settings, serviceUrl } from "../config/settings.js";
import { assertMaySend } from "../config/trust.js";
import { proxiedFetch } from "../local-models/proxied-fetch.js";
import type { EmbeddingModel } from "./embedding-model.js";
import { fromLangChain } from "./langchain-embeddings.js";

interface Endpoint {
  url: string;
  key?: string;
  /** Where a service that needs a key looks for it. */
  keyVariable?: string;
  /** Each as "Name: value". */
  headers?: string[];
}

const hosted =
  (service: string, usual: string, keyVariable: string) =>
  ({ env }: Settings): Endpoint => ({ url: serviceUrl(env, service, usual), key: env[keyVariable], keyVariable });

/** By LangChain's names. Each serves OpenAI's embeddings API. */
const PROVIDERS: Record<string, (settings: Settings) => Endpoint> = {
  openai: configuredEndpoint,
  ollama: ({ env }) => ({ url: ollamaUrl(env.OLLAMA_BASE_URL?.trim() || env.OLLAMA_HOST?.trim() || "127.0.0.1") }),
  "google-genai": hosted("google-genai", "https://generativelanguage.googleapis.com/v1beta/openai", "GEMINI_API_KEY"),
  mistralai: hosted("mistralai", "https://api.mistral.ai/v1", "MISTRAL_API_KEY"),
};

function configuredEndpoint(settings: Settings): Endpoint {
  const { baseUrl, apiKey: key, modelHeader: headers } = settings;
  if (!baseUrl) return { url: "https://api.openai.com/v1", key, keyVariable: "OPENAI_API_KEY" };
  const destination = { name: "baseUrl", address: baseUrl };
  if (key) assertMaySend(settings, destination, "apiKey");
  if (headers.length > 0) assertMaySend(settings, destination, "modelHeader");
  return { url: baseUrl, key, headers };
}

/** OLLAMA_HOST may lack a scheme, a host or a port. */
function ollamaUrl(given: string): string {
  const host = given.replace(/^:/, "127.0.0.1:");
  const address = host.includes("://") ? host : `http://${host}${/:\d+$/.test(host) ? "" : ":11434"}`;
  return `${address.replace(/(?:\/v1)?\/*$/, "")}/v1`;
}

/** Checks `PROVIDER:NAME` at once, and returns what connects to it. */
export function providerEmbeddings(provider: string, model: string, settings: Settings): () => Promise<EmbeddingModel> {
  const refusal = (problem: string): SourceboundError => new SourceboundError("usage", `--embeddings ${problem}`);
  const endpoint = Object.hasOwn(PROVIDERS, provider) ? PROVIDERS[provider]?.(settings) : undefined;
  if (!endpoint) {
    const wayOut = `Use one of ${Object.keys(PROVIDERS).join(", ")}; openai also stands for the server at --base-url.`;
    throw refusal(`knows no provider "${provider}". ${wayOut}`);
  }
  const { key, keyVariable, headers = [] } = endpoint;
  if (keyVariable && !key) throw refusal(`${provider}:${model} needs ${keyVariable}.`);
  const url = URL.parse(endpoint.url);
  if (!url) throw refusal(`${provider}:${model} cannot read its server's address. Give one such as http://HOST:PORT.`);

  return async () => {
    const { OpenAIEmbeddings } = await import("@langchain/openai");
    // Left in the address, a password would be refused by fetch, and quoted in its error.
    const configuration = {
      baseURL: url.origin + url.pathname,
      defaultQuery: Object.fromEntries(url.searchParams),
      defaultHeaders: headersFor(url, headers),
      fetch: proxiedFetch(url.href, settings.env) as unknown as typeof fetch,
    };
    // Left out, the key would be taken from OPENAI_API_KEY, whoever the provider is.
    const fields = { model, apiKey: key || "none", encodingFormat: "float" as const, maxRetries: 1, configuration };
    const connected = await fromLangChain(new OpenAIEmbeddings(fields), settings);
    return provider === "ollama" ? { ...connected, price: 0 } : connected;
  };
}

function headersFor({ username, password }: URL, given: string[]): Record<string, string> {
  const login = Buffer.from(decodePercent(`${username}:${password}`)).toString("base64");
  const lines = username || password ? [`Authorization: Basic ${login}`, ...given] : given;
  return Object.fromEntries(lines.map((line) => [line.slice(0, line.indexOf(":")), line.replace(/^.*?: */, "")]));
}
