import { z } from "zod";
import { hasCode, SourceboundError } from "../../common/errors.js";
import type { Settings } from "../../config/settings.js";
import { Page } from "../../state/document.js";
import type { Cache } from "../../store/cache.js";
import { isPermitted, urlKey } from "../../text/url.js";
import { arxivIdOf } from "../../text/url-variants.js";

/** Where something came from, so that a later run can hold it to its own rules. */
const Provenance = z.object({ origins: z.array(z.string()), mayBePrivate: z.boolean() });

export const Fetched = z.object({
  page: Page,
  origins: z.array(z.string()),
  etag: z.string().optional(),
  lastModified: z.string().optional(),
});
export type Fetched = z.infer<typeof Fetched>;

const LASTING = ["not-found", "unreadable", "too-large"] as const;
const Failure = z.object({ code: z.enum(LASTING), message: z.string() });
const FAILURE_MS = 15 * 60_000;

interface Wanted<T> {
  kind: string;
  schema: z.ZodType<T>;
  url: URL;
  /** The variants of an address are one page but not one file. */
  exact?: boolean;
  /** Ignore what is stored. */
  fresh?: boolean;
  /** Gets the expired copy, where there is one to revalidate. */
  fetch: (stale: T | undefined) => Promise<T>;
  /** By default, everything is. */
  isWorthKeeping?: (value: T) => boolean;
}

/** What the cache holds for an address, or else what `fetch` brings, which is then stored. */
export async function throughCache<T extends { origins: string[] }>(
  { kind, schema, url, exact, fresh, fetch, isWorthKeeping }: Wanted<T>,
  cache: Cache,
  settings: Settings,
): Promise<T> {
  // What a password opened is not for whoever next asks for the bare address.
  if (url.username || url.password) return fetch(undefined);
  // The versions of a paper are one source but not one text.
  const key = exact ? url.href : [urlKey(url.href) ?? url.href, /v\d+$/.exec(arxivIdOf(url) ?? "")?.[0]];
  const maxAgeMs = settings.cacheTime * 1000;

  const entry = fresh ? undefined : await cache.get(kind, key, z.object({ value: schema, from: Provenance }));
  const stored = entry && obeys(entry.value.from, settings) ? entry.value.value : undefined;
  if (entry && stored && entry.ageMs < maxAgeMs) return stored;

  // A failure holds only for this very address, tried in this very way.
  const { allowPrivate, allowDomain, blockDomain, render, proxy, proxyPdfs } = settings;
  const failureKey = [kind, url.href, allowPrivate, allowDomain, blockDomain, render, proxy.length, proxyPdfs];
  const failure = fresh ? undefined : await cache.get("fetch-failure", failureKey, Failure);
  if (failure && failure.ageMs < Math.min(maxAgeMs, FAILURE_MS)) {
    throw new SourceboundError(failure.value.code, failure.value.message);
  }

  try {
    const value = await fetch(stored);
    const from = { origins: value.origins, mayBePrivate: allowPrivate };
    if (isWorthKeeping?.(value) ?? true) await cache.set(kind, key, { value, from });
    return value;
  } catch (error) {
    if (hasCode(error, ...LASTING)) {
      await cache.set("fetch-failure", failureKey, { code: error.code, message: error.message });
    }
    throw error;
  }
}

/** A copy that fails this is fetched again, and so meets the rule itself. */
function obeys({ origins, mayBePrivate }: z.infer<typeof Provenance>, settings: Settings): boolean {
  return (settings.allowPrivate || !mayBePrivate) && origins.every((origin) => isPermitted(origin, settings));
}
