import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import { z } from "zod";
import { hasCode, isAbort, messageOf, SourceboundError } from "../common/errors.js";
import { hashOf } from "../common/hash.js";
import { isThisMachine } from "../common/is-this-machine.js";
import { withTimeout } from "../common/signals.js";
import type { Settings } from "../config/settings.js";
import { shorten } from "../text/format.js";
import type { EmbeddingModel } from "./embedding-model.js";

const BATCH_SIZE = 64;
/** Dollars per million tokens for a service that the price table lacks: above the usual ones, so that a budget holds. */
const ASSUMED_PRICE = 0.25;
const PRICED_PROVIDERS = ["openai", "google", "mistral", "cohere"];

const text = z.string().optional().catch(undefined);
/** The interface has no name or address, but most classes keep them in these fields. */
const Fields = z.object({
  model: text,
  modelName: text,
  baseUrl: text,
  clientConfig: z.object({ baseURL: text }).optional().catch(undefined),
  dimensions: z.number().optional().catch(undefined),
});
const Reply = z.array(z.array(z.number()).min(1));

/** Any LangChain `Embeddings`, with a price and a time limit. */
export async function fromLangChain(embeddings: EmbeddingsInterface, settings: Settings): Promise<EmbeddingModel> {
  const {
    modelName,
    model = modelName,
    clientConfig,
    baseUrl = clientConfig?.baseURL,
    dimensions,
  } = Fields.parse(embeddings);
  return {
    id: model && hashOf([embeddings.constructor.name, model, baseUrl, dimensions]),
    price:
      (await listPrice(model)) ?? (baseUrl && isThisMachine(URL.parse(baseUrl)?.hostname ?? "") ? 0 : ASSUMED_PRICE),
    batchSize: BATCH_SIZE,
    async embed(texts, kind) {
      const ask = (): Promise<unknown> =>
        kind === "query"
          ? Promise.all(texts.map((query) => embeddings.embedQuery(query)))
          : embeddings.embedDocuments(texts);
      const reply = await withTimeout({ timeoutMs: settings.modelTimeout * 1000 }, ask).catch(explain);
      const vectors = Reply.safeParse(reply).data;
      if (vectors?.length === texts.length) return vectors;
      throw new SourceboundError("unavailable", "The embedding model did not give one vector for each text.");
    },
  };
}

async function listPrice(model: string | undefined): Promise<number | undefined> {
  if (!model) return undefined;
  const { calcPrice } = await import("@pydantic/genai-prices");
  const usage = { input_tokens: 1e6, output_tokens: 0 };
  // The table cannot tell an embedding model's provider from its name.
  const prices = PRICED_PROVIDERS.map((providerId) => calcPrice(usage, model.replace(/^.*\//, ""), { providerId }));
  return prices.find(Boolean)?.total_price;
}

function explain(cause: unknown): never {
  if (isAbort(cause) || hasCode(cause, "usage")) throw cause;
  const { status } = Object(cause) as { status?: unknown };
  // A refusal may quote the key.
  if (status === 401) throw new SourceboundError("key", "The embedding service refused its key. Check the key.");
  const code = status === 429 ? "rate-limit" : "unavailable";
  const reason = shorten(messageOf(cause).split("\n")[0] ?? "", 200).replace(/\.$/, "");
  throw new SourceboundError(code, `The embedding model failed (${reason}).`, { cause });
}
