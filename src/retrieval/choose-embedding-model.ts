import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import { SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import { loadModel } from "../local-models/load-model.js";
import { DEFAULT_EMBEDDING_MODEL, localEmbeddings } from "../local-models/local-embeddings.js";
import { parseModelSource } from "../local-models/model-source.js";
import type { EmbeddingModel } from "./embedding-model.js";
import { fromLangChain } from "./langchain-embeddings.js";
import { providerEmbeddings } from "./provider-embeddings.js";

/** On a slow line the run goes on by words, and the next one goes on with the download. */
const DOWNLOAD_SECONDS = 45;

/** Checks the choice at once, and returns what loads it. Undefined for a run that ranks by words alone. */
export function chooseEmbeddingModel(
  settings: Settings,
  given?: EmbeddingsInterface,
): ((signal: AbortSignal) => Promise<EmbeddingModel>) | undefined {
  if (given) return () => fromLangChain(given, settings);
  const { embeddings: name = "none", env } = settings;
  if (name === "none") return undefined;
  // One letter before the colon is a Windows drive.
  const [, provider, model] = /^([\w-]{2,}):(.+)$/.exec(name) ?? [];
  if (provider && model) return providerEmbeddings(provider, model, settings);

  const source = parseModelSource(name, { flag: "--embeddings", local: DEFAULT_EMBEDDING_MODEL });
  return async (signal) => {
    const patience = new AbortController();
    const slow = new SourceboundError("unavailable", "The model's download is slow. The next run goes on with it.");
    const timer = setTimeout(() => patience.abort(slow), DOWNLOAD_SECONDS * 1000);
    const loading = loadModel(source, { env, signal: AbortSignal.any([signal, patience.signal]) });
    const local = await loading.finally(() => clearTimeout(timer));
    const embed = localEmbeddings(local);
    return {
      id: local.id,
      price: 0,
      batchSize: 1,
      embed: (texts, kind) => Promise.all(texts.map((text) => embed(text, kind))),
    };
  };
}
