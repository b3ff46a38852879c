import { z } from "zod";
import { hasCode, SourceboundError } from "../../common/errors.js";
import { createSingleFlight } from "../../common/signals.js";
import type { Cache } from "../../store/cache.js";
import { StatusError } from "./failures.js";
import { parseRobots } from "./robots-rules.js";
import type { Reply } from "./send.js";
import { ROBOT_NAME } from "./user-agent.js";

/** RFC 9309 asks that at least this much be read. */
export const MAX_ROBOTS_BYTES = 500 * 1024;
/** It also forbids keeping a copy for longer than this. */
const MAX_AGE_MS = 86_400_000;
const REMEMBER_FAILURE_MS = 30_000;

interface RobotsQuery {
  url: URL;
  /** A site may show a proxy the rules that it refuses to show us. */
  proxy?: string;
  signal?: AbortSignal;
  download: (url: URL, signal: AbortSignal) => Promise<Reply>;
}

/** Throws unless the site's robots.txt lets us read the address, and gives its Crawl-delay in milliseconds. */
type Robots = (enquiry: RobotsQuery) => Promise<number>;

export function createRobots(cache: Cache, maxAgeMs: number): Robots {
  const share = createSingleFlight<string>();
  // So that the other pages of a dead host fail at once.
  const failures = new Map<string, unknown>();

  async function rulesAt(key: string, { url, proxy, download }: RobotsQuery, signal: AbortSignal): Promise<string> {
    const cached = await cache.get("robots", key, z.string());
    if (cached && cached.ageMs < Math.min(maxAgeMs, MAX_AGE_MS)) return cached.value;
    if (failures.has(key)) throw failures.get(key);
    try {
      const rules = await download(new URL("/robots.txt", url), signal).then(textOf, noRules);
      // An error from a proxy may be its own, and say nothing about the site.
      if (rules || !proxy) await cache.set("robots", key, rules);
      return rules;
    } catch (error) {
      // It lies where this run may not go, which says nothing about other runs.
      if (hasCode(error, "refused")) return "";
      if (signal.aborted) throw error;
      failures.set(key, error);
      setTimeout(() => failures.delete(key), REMEMBER_FAILURE_MS).unref();
      throw error;
    }
  }

  return async (enquiry) => {
    const { url, proxy, signal } = enquiry;
    const key = `${url.origin} ${proxy ? new URL(proxy).origin : "direct"}`;
    const rules = await share(key, signal, (shared) => rulesAt(key, enquiry, shared));
    if (!rules) return 0;
    const robots = parseRobots(rules, ROBOT_NAME);
    if (!robots.allows(url)) {
      throw new SourceboundError("refused", "The site's robots.txt forbids reading this page.");
    }
    return Math.min(robots.crawlDelayMs, MAX_AGE_MS);
  };
}

function textOf({ bytes }: Reply): string {
  return new TextDecoder().decode(bytes);
}

/** RFC 9309: a missing file allows everything, and one that the server fails to give allows nothing. */
function noRules(cause: unknown): string {
  if (hasCode(cause, "unreadable", "too-large")) return "";
  if (!(cause instanceof StatusError)) throw cause;
  if (cause.status < 500 && cause.status !== 429) return "";
  const message = `The site failed to give its robots.txt (HTTP ${cause.status}), so none of its pages is read.`;
  throw new SourceboundError("unavailable", message, { cause });
}
