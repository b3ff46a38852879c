// Model providers sell web search only as a tool of a model. So their cheapest model is asked to run one search,
// and we take the list of results. What the model writes is never read.
import { SourceboundError } from "../../common/errors.js";
import { type Settings, serviceUrl } from "../../config/settings.js";
import { inDollars } from "../../text/format.js";
import { type Definition, defineProvider, type OpenProvider } from "./define-provider.js";
import { type ModelProvider, ownKeyOf, requireOwnKey, servesModel } from "./model-key.js";
import type { Provider, SearchQuery } from "./provider.js";

/** In dollars: for one search, and for a million tokens. */
export interface Prices {
  search: number;
  input: number;
  output: number;
}

interface ModelSearch extends ModelProvider, Pick<Definition, "request" | "diagnose" | "parse"> {
  prices: Prices;
  /** The most that the model may be given to read. */
  maxInputTokens: number;
}

export const MAX_OUTPUT_TOKENS = 1000;
/** The model thinks before and after the search. */
const TIMEOUT_MS = 60_000;
/** The account or the model may not use the tool, which no other query would change. */
const NOT_OFFERED =
  /\b(?:not (?:enabled|supported|allowed|available)|disabled|unsupported|does not (?:support|exist))\b/i;

export function instructionsFor({ since }: SearchQuery): string {
  const period = since ? ` Only pages published since ${since} are wanted.` : "";
  return `The user's message is a search query. Search the web for it once, in those words.${period} Then reply "Done".`;
}

export function costOf(prices: Prices, used: { searches: number; input: number; output: number }): number {
  return used.searches * prices.search + (used.input * prices.input + used.output * prices.output) / 1e6;
}

export function defineModelSearch(search: ModelSearch): {
  open: OpenProvider;
  servesModel(settings: Settings): boolean;
} {
  const { name, address, keyVariable, prices, maxInputTokens } = search;
  const open = defineProvider({
    ...search,
    keyVariables: [keyVariable],
    key: (settings, base) => requireOwnKey(search, base, settings),
    usd: costOf(prices, { searches: 1, input: maxInputTokens, output: MAX_OUTPUT_TOKENS }),
    concurrency: 6,
    request: (query, access) => ({ ...search.request(query, access), timeoutMs: TIMEOUT_MS }),
    diagnose(reply, access) {
      const { status, text } = reply;
      const isNotOffered = status === 403 || status === 404 || (status === 400 && NOT_OFFERED.test(text));
      return search.diagnose?.(reply, access) ?? (isNotOffered ? { code: "refused" } : undefined);
    },
  });
  return {
    open: (settings, scope) => untilOvercharged(open(settings, scope)),
    servesModel(settings) {
      const base = serviceUrl(settings.env, name, address);
      return servesModel(search, base, settings) && ownKeyOf(search, base, settings) !== undefined;
    },
  };
}

/** A provider that once bills more than its worst case can no longer be held to a budget. */
function untilOvercharged(provider: Provider): Provider {
  let overcharge: SourceboundError | undefined;
  return {
    ...provider,
    async search(query, signal) {
      if (overcharge) throw overcharge;
      const response = await provider.search(query, signal);
      const [billed, expected] = [response.usd ?? 0, provider.price(query)];
      if (billed > expected) {
        const cause = `A search with ${provider.name} cost ${inDollars(billed)}, over its limit of ${inDollars(expected)}`;
        overcharge = new SourceboundError(
          "usage",
          `${cause}, so it was not asked again. Choose another with --search.`,
        );
      }
      return response;
    },
  };
}
