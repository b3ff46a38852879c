import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { createSingleFlight, untilAborted } from "../../common/signals.js";
import type { Settings } from "../../config/settings.js";
import { LIMITS } from "../../documents/limits.js";
import type { Page } from "../../state/document.js";
import type { Store } from "../../store/store.js";
import { isWeb } from "../../text/url.js";
import { readSource } from "../sites/read-source.js";
import { readFurtherPages, readThroughFrames } from "./continuations.js";
import { Fetched, throughCache } from "./page-cache.js";
import { createPageClient, refuseForbidden } from "./page-client.js";
import { type Head, isSuccess } from "./send.js";

interface Download {
  url: string;
  bytes: Uint8Array;
  contentType: string;
}

interface Inspection {
  url: string;
  status: number;
  contentType: string;
  /** In bytes, where the server says. */
  size: number | undefined;
}

interface ReadOptions {
  signal?: AbortSignal;
  /** Passes the cache by. */
  fresh?: boolean;
}

/** The web as one run may see it. A failure is a SourceboundError that gives the reason; an abort is the signal's. */
export interface Fetcher {
  /** The page as a source, with its further pages. */
  read(url: string, options?: ReadOptions): Promise<Page>;
  /** The same in two steps, for a caller that may not want the rest. An abort ends the second with what it has. */
  readFirstPage(url: string, options?: ReadOptions): Promise<Page>;
  readRest(first: Page, url: string, options?: ReadOptions): Promise<Page>;
  /** Any file's bytes, never through a fallback proxy. */
  download(url: string, options?: { signal?: AbortSignal; maxBytes?: number }): Promise<Download>;
  /** What is at an address, without its body. An error status is an answer. */
  inspect(url: string, options?: { signal?: AbortSignal }): Promise<Inspection>;
}

const MAX_ADDRESS_LENGTH = 8000;
const MAX_CACHED_BYTES = 4 * 2 ** 20;
const Downloaded = z.object({ url: z.string(), base64: z.string(), type: z.string(), origins: z.array(z.string()) });

export function createFetcher({ settings, store }: { settings: Settings; store: Store }): Fetcher {
  const visit = createPageClient(settings, store);
  const share = createSingleFlight<Fetched>();

  function admit(address: string): URL {
    const url = address.length <= MAX_ADDRESS_LENGTH ? URL.parse(address) : null;
    if (!isWeb(url)) {
      throw new SourceboundError("refused", "It is not an http:// or https:// address of at most 8,000 characters.");
    }
    url.hash = "";
    refuseForbidden(url, settings);
    return url;
  }

  function cachedPage(url: URL, fresh: boolean, signal: AbortSignal): Promise<Fetched> {
    const fetch = (stale?: Fetched): Promise<Fetched> =>
      readSource(url, { settings, pacer: store.pacer, visit, signal, stale });
    const isWorthKeeping = ({ page }: Fetched): boolean => !page.document.provisional;
    return throughCache({ kind: "page", schema: Fetched, url, fresh, fetch, isWorthKeeping }, store.cache, settings);
  }

  async function readPart(address: string, { signal, fresh = false }: ReadOptions = {}): Promise<Page> {
    const url = admit(address);
    const { page } = await share(`${fresh} ${url.href}`, signal, (shared) => cachedPage(url, fresh, shared));
    return page;
  }

  const readFirstPage: Fetcher["readFirstPage"] = (address, options) =>
    readThroughFrames(address, (part) => readPart(part, options));
  const readRest: Fetcher["readRest"] = (first, address, options) =>
    readFurtherPages(first, address, (part) => readPart(part, options), options?.signal);

  return {
    readFirstPage,
    readRest,

    async read(address, options) {
      const page = await readRest(await readFirstPage(address, options), address, options);
      options?.signal?.throwIfAborted();
      return page;
    },

    async download(address, { signal, maxBytes = LIMITS.downloadBytes } = {}) {
      const url = admit(address);
      const fetch = async (): Promise<z.infer<typeof Downloaded>> => {
        const reply = await visit(url, { signal, maxBytes, headers: { accept: "*/*" } });
        return { url: reply.url, base64: reply.bytes.toString("base64"), type: typeOf(reply), origins: reply.origins };
      };
      const isWorthKeeping = ({ base64 }: { base64: string }): boolean => base64.length <= MAX_CACHED_BYTES;
      // The limit is part of the kind, so that what was too large for one caller is not refused to another.
      const wanted = { kind: `download-${maxBytes}`, schema: Downloaded, url, fetch, isWorthKeeping };
      const file = await untilAborted(throughCache({ ...wanted, exact: true }, store.cache, settings), signal);
      return { url: file.url, bytes: Buffer.from(file.base64, "base64"), contentType: file.type };
    },

    async inspect(address, { signal } = {}) {
      const url = admit(address);
      const options = {
        signal,
        accepts: () => true,
        wantsBody: () => false,
        headers: { "accept-encoding": "identity" },
      };
      let reply = await untilAborted(visit(url, { ...options, method: "HEAD" }), signal);
      // Many servers mishandle HEAD.
      if (!isSuccess(reply)) reply = await untilAborted(visit(url, { ...options, continues: true }), signal);
      const size = Number.parseInt(reply.headers.get("content-length") ?? "", 10);
      return { url: reply.url, status: reply.status, contentType: typeOf(reply), size: size >= 0 ? size : undefined };
    },
  };
}

function typeOf({ headers }: Head): string {
  return headers.get("content-type") ?? "";
}
