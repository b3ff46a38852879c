import type { BaseChatModel } from "@langchain/core/language_models/chat_models";
import { SourceboundError } from "../../common/errors.js";
import { loadPeer } from "../../common/load-peer.js";
import type { Settings } from "../../config/settings.js";
import { assertMaySend } from "../../config/trust.js";
import { endpointAt, variableOf } from "../endpoint.js";
import type { Model } from "../model.js";
import { profileOf } from "../profile.js";
import { PROVIDERS } from "../providers.js";
import { langchainModel } from "./langchain-model.js";
import { fetchBy } from "./post.js";

interface Peer {
  package: string;
  keyVariables: [string, ...string[]];
  addressVariables: string[];
  /** What its client adds to each request by itself. */
  headerVariables: string[];
  create(fields: { model: string; apiKey?: string; baseUrl: string }, settings: Settings): Promise<BaseChatModel>;
}

const PEERS: Record<"anthropic" | "google-genai", Peer> = {
  anthropic: {
    package: "@langchain/anthropic",
    keyVariables: ["ANTHROPIC_API_KEY"],
    addressVariables: ["SOURCEBOUND_ANTHROPIC_URL", "ANTHROPIC_API_URL", "ANTHROPIC_BASE_URL"],
    headerVariables: ["ANTHROPIC_CUSTOM_HEADERS"],
    async create({ baseUrl, ...fields }, settings) {
      const { ChatAnthropic } = await import("@langchain/anthropic");
      // The client would prefer a token that the environment holds for another program.
      const clientOptions = { authToken: null, fetch: fetchBy(settings), timeout: 2 ** 31 - 1 };
      return new ChatAnthropic({ ...fields, anthropicApiUrl: baseUrl, clientOptions, streaming: true });
    },
  },
  "google-genai": {
    package: "@langchain/google-genai",
    keyVariables: ["GOOGLE_API_KEY", "GEMINI_API_KEY"],
    addressVariables: ["SOURCEBOUND_GOOGLE_GENAI_URL", "GOOGLE_GEMINI_BASE_URL"],
    headerVariables: [],
    async create(fields) {
      const { ChatGoogleGenerativeAI } = await import("@langchain/google-genai");
      return new ChatGoogleGenerativeAI(fields);
    },
  },
};

/** A model on its provider's own API, through that provider's LangChain package, which the user installs. */
export async function peerModel(
  prefix: keyof typeof PEERS,
  name: string,
  price: Settings["price"],
  settings: Settings,
): Promise<Model> {
  const peer = PEERS[prefix];
  const provider = PROVIDERS[prefix];
  const key = variableOf(settings, ...peer.keyVariables);
  const address = variableOf(settings, ...peer.addressVariables);
  const baseUrl = address?.value.replace(/\/+$/, "") ?? new URL(provider.baseUrl).origin;
  if (!URL.canParse(baseUrl))
    throw new SourceboundError("usage", `${address?.name} must start with http:// or https://.`);
  for (const secret of [key, variableOf(settings, ...peer.headerVariables)]) {
    if (secret && address) assertMaySend(settings, { name: address.name, address: baseUrl }, secret.name);
  }
  const { keyVariable } = endpointAt(baseUrl, {
    key: key?.value,
    keyVariable: key?.name ?? peer.keyVariables[0],
    provider,
  });

  const create = (): Promise<BaseChatModel> => peer.create({ model: name, apiKey: key?.value, baseUrl }, settings);
  const chat = await loadPeer(create, `--model ${prefix}:${name}`, peer.package);
  const known = { name, place: new URL(baseUrl).host, price, baseUrl, hosted: true, server: { isLocal: false } };
  return langchainModel(chat, profileOf(known, settings), {
    keyVariable,
    marksCache: prefix === "anthropic" && !price,
  });
}
