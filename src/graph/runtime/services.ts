import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import type { BaseChatModel } from "@langchain/core/language_models/chat_models";
import PQueue from "p-queue";
import { SourceboundError } from "../../common/errors.js";
import type { Settings } from "../../config/settings.js";
import { checkerSource } from "../../evidence/checker/checker.js";
import { chooseModels, type GivenModels, type Roles, unpricedModel } from "../../llm/choose-models.js";
import { type Connection, connect } from "../../llm/connection.js";
import { fallBackOnMemory } from "../../store/memory-fallback.js";
import { LOCAL_OWNER } from "../../store/runs.js";
import { openStore, type Store } from "../../store/store.js";
import type { LangChainSearch } from "../../tools/search/searcher.js";
import { createSourceGateway, type SourceGateway } from "../../tools/source-gateway.js";
import { withSpans } from "./tracing.js";

/** The settings, and the objects that a program passed in place of names. */
export interface Setup {
  settings: Settings;
  models?: GivenModels;
  /** Those that a caller may choose instead, by name. */
  listedModels?: Record<string, BaseChatModel>;
  embeddings?: EmbeddingsInterface;
  searches?: LangChainSearch[];
  /** Loads no model. Unlike "none", it leaves the search of the model's provider in use. */
  withoutModel?: boolean;
  /** Whose runs and notebooks these are, where callers have access keys. */
  owner?: string;
  /** Where no store can be opened on disk, one in memory will do. Not for runs that must survive a kill, nor for keys. */
  mayUseMemory?: boolean;
  /** Stops work that outlives a step, such as indexing a folder. */
  signal?: AbortSignal;
}

/** What the steps of one run share while it runs in this process. */
export interface Services {
  runId: string;
  owner: string;
  settings: Settings;
  store: Store;
  gateway: SourceGateway;
  embeddings?: EmbeddingsInterface;
  connections?: Roles<Connection>;
  isPriced: boolean;
  branches: PQueue;
}

/** Opens all that a run needs. A wrong setting is refused here, before anything is spent. */
export async function openServices(
  { settings, models: given, embeddings, searches, withoutModel, owner = LOCAL_OWNER, mayUseMemory, signal }: Setup,
  runId: string,
): Promise<Services> {
  const models = withoutModel ? undefined : await chooseModels(settings, given);
  const needsModel = (["compare", "images", "rerank"] as const).find((option) => settings[option]);
  if (!models && needsModel) {
    throw new SourceboundError(
      "usage",
      `--${needsModel} needs a model. Set OPENAI_API_KEY, or --base-url with --model.`,
    );
  }

  // A wrong name is refused before anything is spent.
  checkerSource(settings);
  if (mayUseMemory) await fallBackOnMemory(settings);
  const shared = await openStore(settings);
  const store = { ...shared, cache: shared.cache.forRun(runId) };
  const hasOwnModel = given?.model !== undefined;
  const gateway = withSpans(createSourceGateway({ settings, store, owner, custom: searches, hasOwnModel, signal }));
  // Twice the model's concurrency, so that the next prompts are ready while calls are under way.
  const branches = new PQueue({ concurrency: 2 * (models?.fast.concurrency ?? 8) });
  const services = {
    runId,
    owner,
    settings,
    store,
    gateway,
    embeddings,
    branches,
    isPriced: !models || !unpricedModel(models),
  };
  if (!models) return services;

  const run = { runId, cache: store.cache };
  const strong = await connect(models.strong, run);
  const fast = models.fast === models.strong ? strong : await connect(models.fast, run);
  const vision = models.vision === models.fast ? fast : models.vision && (await connect(models.vision, run));
  return { ...services, connections: { strong, fast, vision } };
}

/** The models that will be sent text, and where, in words. */
export function describeModels({ connections }: Services): string | null {
  if (!connections) return null;
  const models = [connections.strong, connections.fast, connections.vision].flatMap(
    (connection) => connection?.model ?? [],
  );
  const places = [...new Set(models.map(({ place }) => place))];
  const namesAt = (place: string): string[] => [
    ...new Set(models.filter((model) => model.place === place).map(({ name }) => name)),
  ];
  return places.map((place) => `${namesAt(place).join(" and ")} at ${place}`).join(", ");
}
