import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import type { BaseChatModel } from "@langchain/core/language_models/chat_models";
import type { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { loadSettings } from "../../config/load-settings.js";
import type { SettingsSchema } from "../../config/settings.js";
import type { LangChainSearch } from "../../tools/search/searcher.js";
import type { Setup } from "./services.js";

type Plain = z.infer<typeof SettingsSchema>;

interface Widened {
  /** A name at the endpoint, "none", or any LangChain chat model. */
  model: string | BaseChatModel;
  fastModel: string | BaseChatModel;
  visionModel: string | BaseChatModel;
  /** Those among which a caller of the graph may choose with `context: { model }`: names, or chat models by name. */
  models: string[] | Record<string, BaseChatModel>;
  /** "local", a model on the hub, a folder, "PROVIDER:NAME", or any LangChain `Embeddings`. Left out, there are none. */
  embeddings: string | EmbeddingsInterface;
  /** Provider names, LangChain retrievers and search tools. */
  search: string | LangChainSearch | (string | LangChainSearch)[];
  /** Dollars per million input and output tokens: `[2, 10]` or "2,10". */
  price: [number, number] | string;
  /** Seconds, or a time such as "5m". */
  maxTime: number | string;
}

/** The command line's flags in camelCase; docs/settings.md lists them. One left out comes from the environment. */
export type Options = Partial<Omit<Plain, keyof Widened> & Widened>;

export function setupFrom({ model, fastModel, visionModel, models, embeddings, search, ...plain }: Options): Setup {
  const given = { model, fastModel, visionModel };
  const objects = Object.entries(given).filter(([, choice]) => typeof choice === "object" && choice !== null);
  const listedModels = models instanceof Object && !Array.isArray(models) ? models : undefined;
  const listed = Object.entries(listedModels ?? {}).map(([name, choice]) => [`models.${name}`, choice]);
  for (const [name, choice] of [...objects, ...listed]) {
    // Not instanceof: the caller's model may come from another copy of LangChain.
    if ("_llmType" in Object(choice)) continue;
    const isWrapper = "invoke" in Object(choice);
    const wayOut = isWrapper ? " Pass the model itself: a wrapper can make calls that the budget does not see." : "";
    const problem = `The option "${name}" must be a model's name or a LangChain chat model.`;
    throw new SourceboundError("usage", problem + wayOut);
  }
  const names = Object.entries(given).filter(([, choice]) => typeof choice !== "object");

  const embedder = embeddings && typeof embeddings === "object" ? embeddings : undefined;
  if (embedder && !(typeof embedder.embedDocuments === "function" && typeof embedder.embedQuery === "function")) {
    throw new SourceboundError("usage", 'The option "embeddings" must be a name, a folder or a LangChain Embeddings.');
  }

  const searches = [search ?? []].flat();
  const providers = search === undefined ? undefined : searches.filter((choice) => typeof choice === "string");
  return {
    settings: loadSettings({
      ...plain,
      ...Object.fromEntries(names),
      models: listedModels ? [] : models,
      search: providers,
      embeddings: embedder ? undefined : embeddings,
    }),
    embeddings: embedder,
    models: Object.fromEntries(objects),
    listedModels,
    searches: searches.filter((choice) => typeof choice !== "string"),
  };
}
