import { SourceboundError } from "../../common/errors.js";
import { withRetries } from "../../common/retry.js";
import type { Settings } from "../../config/settings.js";
import { LIMITS } from "../../documents/limits.js";
import type { Store } from "../../store/store.js";
import { isPermitted, isWithin } from "../../text/url.js";
import { refusePrivateHost } from "./addresses.js";
import { StatusError } from "./failures.js";
import { MAX_RETRY_WAIT_MS, takeTurn } from "./hosts.js";
import { followRedirects } from "./redirects.js";
import { createRobots, MAX_ROBOTS_BYTES } from "./robots.js";
import { type Head, isSuccess, type Reply, type Request, send } from "./send.js";
import { userAgent } from "./user-agent.js";

interface PageClientOptions extends Partial<Omit<Request, "url" | "route" | "timeoutMs" | "spentMs">> {
  proxy?: string;
  /** Which replies are returned rather than thrown. By default, successes. */
  accepts?: (head: Head) => boolean;
  /** Headers for one address of the chain only. */
  headersFor?: (url: URL) => Record<string, string>;
  /** Part of a page that has had its turn, such as one of its scripts. */
  continues?: boolean;
}

export interface PageResponse extends Reply {
  /** Every origin that was asked on the way. */
  origins: string[];
}

/** Requests an address that nobody vouches for, holding it and each redirect to every rule of the run. */
export type PageClient = (url: URL, options?: PageClientOptions) => Promise<PageResponse>;

const ACCEPT = "text/html,application/xhtml+xml,application/pdf;q=0.9,*/*;q=0.8";
const MAX_TURN_WAIT_MS = 60_000;

/** The rules that need no network. */
export function refuseForbidden(url: URL, settings: Settings): void {
  if (!isPermitted(url.href, settings)) {
    const reason = isWithin(url.href, settings.blockDomain) ? "a blocked domain" : "not among the allowed domains";
    throw new SourceboundError("refused", `${url.hostname} is ${reason}.`);
  }
  if (!settings.allowPrivate) refusePrivateHost(url);
}

export function createPageClient(settings: Settings, { cache, pacer }: Store): PageClient {
  const robots = createRobots(cache, settings.cacheTime * 1000);

  function toRequest(url: URL, options: PageClientOptions): Request {
    return {
      maxBytes: LIMITS.downloadBytes,
      ...options,
      url,
      headers: { accept: ACCEPT, ...options.headers, "user-agent": userAgent(settings) },
      route: { allowPrivate: settings.allowPrivate, env: settings.env, proxy: options.proxy },
      timeoutMs: settings.fetchTimeout * 1000,
      wantsBody: (head) => isSuccess(head) && (options.wantsBody?.(head) ?? true),
    };
  }

  /** `crawlDelayAt` throws for an address that robots.txt forbids. */
  async function follow(
    url: URL,
    options: PageClientOptions,
    crawlDelayAt: (url: URL) => Promise<number>,
  ): Promise<PageResponse> {
    const { signal, accepts = isSuccess, headersFor } = options;
    const asked: URL[] = [];
    let spentMs = 0;

    async function sendOnce(request: Request): Promise<Reply> {
      const started = Date.now();
      const headers = { ...request.headers, ...headersFor?.(request.url) };
      const reply = await send({ ...request, headers, spentMs }).finally(() => {
        spentMs += Date.now() - started;
      });
      if (reply.status >= 400 && !accepts(reply)) throw new StatusError(reply);
      return reply;
    }

    const reply = await followRedirects(toRequest(url, options), async (request) => {
      refuseForbidden(request.url, settings);
      const turn = {
        key: request.url.host,
        intervalMs: Math.max(settings.hostDelay, await crawlDelayAt(request.url)),
        continues: options.continues || asked.some(({ host }) => host === request.url.host),
        maxWaitMs: Math.max(MAX_TURN_WAIT_MS, settings.hostDelay * 4),
        pacer,
        signal,
      };
      asked.push(request.url);
      return withRetries(() => takeTurn(turn, () => sendOnce(request)), { signal, maxWaitMs: MAX_RETRY_WAIT_MS });
    });
    if (!accepts(reply)) throw new StatusError(reply);
    return { ...reply, origins: [...new Set(asked.map(({ origin }) => origin))] };
  }

  return (url, options = {}) => {
    const { proxy, signal } = options;
    const forRobots = { proxy, continues: true, maxBytes: MAX_ROBOTS_BYTES, truncate: true };
    const download = (file: URL, shared: AbortSignal): Promise<Reply> =>
      follow(file, { ...forRobots, headers: { accept: "text/plain,*/*;q=0.5" }, signal: shared }, async () => 0);
    return follow(url, options, (address) => robots({ url: address, proxy, signal, download }));
  };
}
