import type { Chunk, Publication } from "../../state/document.js";
import type { Pace } from "../../store/pacer.js";

/** One search, already fitted to the provider that gets it. */
export interface SearchQuery {
  text: string;
  limit: number;
  /** The language wanted of the results, as a BCP 47 tag. */
  language?: string | undefined;
  /** The language of the text, which picks the edition of a service that has one for each. */
  writtenIn?: string | undefined;
  /** As YYYY-MM-DD. */
  since?: string | undefined;
  allowDomain: string[];
  blockDomain: string[];
}

/** A result as a provider gives it. `toHits` tidies and checks it. */
export interface RawHit {
  url: string;
  title?: string | null | undefined;
  snippet?: string | null | undefined;
  /** Any spelling; what is no clear date is left out. */
  date?: string | null | undefined;
  publication?: Publication;
  content?: string;
  chunks?: Chunk[];
}

export interface ProviderResponse {
  found: RawHit[];
  /** What the provider says that the search cost. */
  usd?: number | undefined;
}

/** What a provider's search box takes. */
export interface QueryRules {
  maxCharacters?: number;
  maxWords?: number;
  /** Every word must match, so the provider gets keywords, and fewer of them when nothing does. */
  needsEveryWord?: boolean;
  /** It understands `site:`, or both that and `-site:`. */
  siteOperators?: "allow" | "allow-and-block";
  /** The most searches that it takes at once. */
  concurrency?: number;
}

/** A search service, ready to be asked. */
export interface Provider {
  /** As in `--search`. */
  name: string;
  /** Tells this service from others of its kind in the cache and the journal. Never holds a key. */
  identity: unknown;
  cacheable: boolean;
  rules: QueryRules;
  pace?: Pace | undefined;
  /** The most that the search can cost, in dollars. */
  price(query: SearchQuery): number;
  /** One attempt. */
  search(query: SearchQuery, signal?: AbortSignal): Promise<ProviderResponse>;
}
