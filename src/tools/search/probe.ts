import { messageOf } from "../../common/errors.js";
import type { Settings } from "../../config/settings.js";
import { chooseProviders } from "./choose.js";
import type { Provider } from "./provider.js";
import { toHits } from "./to-hits.js";

export interface Probe {
  name: string;
  ok: boolean;
  /** What was found, or the cause and the way out. */
  message: string;
}

/** Common enough for any index, and scholarly enough to bring in every keyless provider. */
const TEXT = "algorithm";

/**
 * Sends one real query to each provider in use, past the cache and any run's budget: a paid provider bills for it.
 * A wrong name or missing key is reported in the same way.
 */
export async function probeProviders(settings: Settings, signal?: AbortSignal): Promise<Probe[]> {
  // One at a time, so that a name that cannot be set up does not hide how the others fare.
  const choices = settings.search.length > 0 ? [...new Set(settings.search)].map((name) => [name]) : [[]];
  const probes = choices.map(async (search: string[]) => {
    try {
      const providers = chooseProviders({ ...settings, search }, []).providersFor(TEXT);
      return await Promise.all(providers.map((provider) => probe(provider, signal)));
    } catch (error) {
      return { name: search[0]?.split(":")[0] ?? "search", ok: false, message: messageOf(error) };
    }
  });
  return (await Promise.all(probes)).flat();
}

async function probe(provider: Provider, signal?: AbortSignal): Promise<Probe> {
  const { name } = provider;
  try {
    const { found } = await provider.search({ text: TEXT, limit: 3, allowDomain: [], blockDomain: [] }, signal);
    const count = toHits(found, name).length;
    return { name, ok: true, message: `Answered a test query with ${count} ${count === 1 ? "result" : "results"}.` };
  } catch (error) {
    return { name, ok: false, message: messageOf(error) };
  }
}
