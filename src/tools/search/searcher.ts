import PQueue from "p-queue";
import { hasCode, isAccountError, SourceboundError } from "../../common/errors.js";
import type { Settings } from "../../config/settings.js";
import type { Hit } from "../../state/document.js";
import type { BudgetGuard } from "../../store/budget-guard.js";
import type { Store } from "../../store/store.js";
import { isPermitted } from "../../text/url.js";
import { chooseProviders } from "./choose.js";
import { isOlder } from "./dates.js";
import { isDown } from "./failure.js";
import { type Health, trackHealth } from "./health.js";
import type { LangChainSearch } from "./langchain.js";
import type { Provider, SearchQuery } from "./provider.js";
import { languagesOf } from "./query-language.js";
import { queryProvider } from "./query-provider.js";
import { fuse } from "./rank.js";

export type { LangChainSearch };

export interface SearchOptions {
  question: string;
  budgetGuard: BudgetGuard;
  limit: number;
  /** The language of the run, as a tag or a name. Guessed when left out. */
  language?: string | undefined;
  signal?: AbortSignal | undefined;
}

export interface Searcher {
  /** Every service that may be sent a query for this question. */
  services(question: string): string[];
  /** Throws only on abort, or when a refused key or spent quota leaves no provider. */
  search(query: string, options: SearchOptions): Promise<{ hits: Hit[]; warnings: string[] }>;
  /** Why the latest search for this query went unanswered, if it did and that may pass. */
  failureOf(query: string): SourceboundError | undefined;
}

export interface SearcherSetup {
  settings: Settings;
  store: Store;
  custom?: LangChainSearch[] | undefined;
  /** A program passed its own chat model. */
  hasOwnModel?: boolean | undefined;
}

/** A provider is worth a long wait only when no other can answer. */
const MAX_WAIT_MS = { alone: 60_000, withOthers: 15_000 };

/** Searches the web with the providers that the settings call for. A wrong name or missing key throws at once. */
export function createSearcher({ settings, store, custom = [], hasOwnModel }: SearcherSetup): Searcher {
  const { providersFor, atOnce } = chooseProviders(settings, custom, hasOwnModel);
  const healths = new Map<Provider, Health>();
  const queues = new Map<Provider, PQueue>();
  const failures = new Map<string, SourceboundError | undefined>();

  /** First come, first served, so that the best queries get a provider's few turns. */
  function queueOf(provider: Provider): PQueue {
    const queue = queues.get(provider) ?? new PQueue({ concurrency: provider.rules.concurrency ?? Infinity });
    queues.set(provider, queue);
    return queue;
  }

  function healthOf(provider: Provider): Health {
    const health = healths.get(provider) ?? trackHealth(provider.name);
    healths.set(provider, health);
    return health;
  }

  async function tryProvider(provider: Provider, query: SearchQuery, options: SearchOptions): Promise<Outcome> {
    const health = healthOf(provider);
    const hasOthers = providersFor(options.question)
      .map(healthOf)
      .some((other) => other !== health && !other.dropped() && !other.resting());
    const ensureUsable = (): void => {
      const reason = health.dropped() ?? (hasOthers ? health.resting() : undefined);
      if (reason) throw reason;
    };
    try {
      const maxWaitMs = hasOthers ? MAX_WAIT_MS.withOthers : MAX_WAIT_MS.alone;
      const hits = await queryProvider(provider, query, { ...options, settings, store, maxWaitMs, ensureUsable });
      health.succeeded();
      return withinBounds(hits, settings);
    } catch (error) {
      options.signal?.throwIfAborted();
      if (!(error instanceof SourceboundError)) throw error;
      return { hits: [], warning: health.failed(error), error };
    }
  }

  return {
    services: (question) => providersFor(question).map(({ name }) => name),

    async search(text, options) {
      const { question, limit, signal } = options;
      signal?.throwIfAborted();
      const { since, allowDomain, blockDomain } = settings;
      const query = { text, limit, ...languagesOf(text, question, options.language), since, allowDomain, blockDomain };
      const providers = providersFor(question);

      // Each lane takes the next provider in line until one gives it something.
      const waiting = [...providers.entries()];
      const outcomes: Outcome[] = [];
      async function runLane(): Promise<void> {
        for (let next = waiting.shift(); next; next = waiting.shift()) {
          const [position, provider] = next;
          const outcome = await queueOf(provider).add(() => tryProvider(provider, query, options));
          outcomes[position] = outcome;
          if (outcome.hits.length > 0) return;
        }
      }
      await Promise.all(providers.slice(0, atOnce(question)).map(runLane));

      const hits = fuse(outcomes.map((outcome) => outcome.hits)).slice(0, limit);
      const dropped = providers.map((provider) => healthOf(provider).dropped());
      const fatal = dropped.every(Boolean) && dropped.find(isAccountError);
      if (fatal && hits.length === 0) throw fatal;
      failures.set(text, passingFailure(outcomes));
      return { hits, warnings: outcomes.flatMap(({ warning }) => warning ?? []) };
    },

    failureOf: (query) => failures.get(query),
  };
}

interface Outcome {
  hits: Hit[];
  warning?: string | undefined;
  error?: SourceboundError;
}

/** An empty list is an answer too. A spent budget, a block or a wrong set-up does not pass with time. */
function passingFailure(outcomes: Outcome[]): SourceboundError | undefined {
  if (outcomes.some(({ error }) => !error)) return undefined;
  const passing = outcomes.flatMap(({ error }) => (hasCode(error, "unavailable", "rate-limit") ? error : []));
  return passing.find(isDown) ?? passing[0];
}

/** Providers take domains and dates as hints at best. */
function withinBounds(all: Hit[], settings: Settings): Outcome {
  const permitted = all.filter((hit) => isPermitted(hit.url, settings));
  const hits = permitted.filter((hit) => !isOlder(hit.publication?.published, settings.since));
  if (hits.length > 0 || !all[0]) return { hits };
  const reason = permitted.length > 0 ? `older than ${settings.since}` : "ruled out by the allowed and blocked domains";
  return { hits, warning: `For some searches, every result from ${all[0].provider} was ${reason}.` };
}
