import { z } from "zod";
import { hasCode } from "../../common/errors.js";
import { withRetries } from "../../common/retry.js";
import type { Settings } from "../../config/settings.js";
import { FREE } from "../../state/budget.js";
import { Hit } from "../../state/document.js";
import type { BudgetGuard, MeteredCall } from "../../store/budget-guard.js";
import { awaitTurn } from "../../store/pacer.js";
import type { Store } from "../../store/store.js";
import { NoTurnError, wasUnbilled } from "./failure.js";
import { fitQuery } from "./fit-query.js";
import type { Provider, SearchQuery } from "./provider.js";
import { toHits } from "./to-hits.js";

export interface ProviderCall {
  settings: Settings;
  store: Store;
  budgetGuard: BudgetGuard;
  signal?: AbortSignal | undefined;
  /** The longest wait for a turn, or for a service that asks us to come back. */
  maxWaitMs: number;
  /** Throws when no request may go to the provider. Recorded and cached results are still given. */
  ensureUsable(): void;
}

const Hits = z.array(Hit);
const SLOWEST_RETRY_PACE_MS = 2000;

/** One provider's results for a query: fitted, from the journal or the cache if there, else paced, paid and retried. */
export async function queryProvider(provider: Provider, query: SearchQuery, asking: ProviderCall): Promise<Hit[]> {
  for (const text of fitQuery(query, provider.rules)) {
    const hits = await queryWithRetries(provider, { ...query, text }, asking);
    if (hits.length > 0) return hits;
  }
  return [];
}

function queryWithRetries(provider: Provider, query: SearchQuery, asking: ProviderCall): Promise<Hit[]> {
  let { pace } = provider;
  return withRetries(async () => {
    try {
      return await attempt({ ...provider, pace }, query, asking);
    } catch (error) {
      // Searches that were turned away together would come back together, so they queue up instead.
      const intervalMs = hasCode(error, "rate-limit") ? Math.min(error.retryAfterMs ?? 0, SLOWEST_RETRY_PACE_MS) : 0;
      if (intervalMs > (pace?.intervalMs ?? 0)) pace = { key: pace?.key ?? provider.name, intervalMs };
      throw error;
    }
  }, asking);
}

async function attempt(provider: Provider, query: SearchQuery, asking: ProviderCall): Promise<Hit[]> {
  const { settings, store, budgetGuard, signal } = asking;
  const identity = [provider.identity, query];
  const call = { kind: "search", identity, schema: Hits } satisfies Partial<MeteredCall<Hit[]>>;

  const cached = provider.cacheable ? await store.cache.get("search", identity, Hits) : undefined;
  // The journal gets these too: the cache may have moved on by the time that the run is resumed.
  if (cached && cached.ageMs < settings.cacheTime * 1000) {
    return budgetGuard({ ...call, worstCase: FREE, send: async () => ({ reply: cached.value }) });
  }

  const price = provider.price(query);
  let wasSent = false;
  return budgetGuard({
    ...call,
    worstCase: { ...FREE, usd: price },
    wasFree: (error) => price === 0 || !wasSent || wasUnbilled(error),
    async send() {
      await waitForTurn(provider, asking);
      wasSent = true;
      const { found, usd = price } = await provider.search(query, signal);
      const hits = toHits(found, provider.name);
      // Nothing found is too often a passing fault to be remembered.
      if (provider.cacheable && hits.length > 0) await store.cache.set("search", identity, hits);
      return { reply: hits, charge: { ...FREE, usd } };
    },
  });
}

async function waitForTurn(
  { name, pace }: Provider,
  { store, signal, maxWaitMs, ensureUsable }: ProviderCall,
): Promise<void> {
  ensureUsable();
  if (!pace) return;
  if (!(await awaitTurn(store.pacer, pace, { maxWaitMs, signal }))) throw new NoTurnError(name);
  // A search ahead of this one in the queue may have been refused meanwhile.
  ensureUsable();
}
