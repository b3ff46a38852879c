import { hasCode, messageOf, SourceboundError } from "../../common/errors.js";
import type { Settings } from "../../config/settings.js";
import { readInBackground } from "../../documents/read-in-background.js";
import { isFrame } from "./continuations.js";
import { refuseObstacle, StatusError } from "./failures.js";
import { isPdf, mediaTypeOf, refuseJunkStart, refuseJunkType } from "./junk.js";
import type { Fetched } from "./page-cache.js";
import type { PageClient } from "./page-client.js";
import { renderPage } from "./render.js";
import { type Head, isSuccess } from "./send.js";

export interface PageRequest {
  settings: Settings;
  visit: PageClient;
  signal?: AbortSignal;
  /** An expired copy, which the site may say is still good. */
  stale?: Fetched;
}

/** Reads the page that is at an address: directly, and failing that through each fallback proxy. */
export async function readPage(url: URL, reading: PageRequest): Promise<Fetched> {
  const { proxy: proxies, proxyPdfs } = reading.settings;
  try {
    return await readBy(undefined, url, reading);
  } catch (cause) {
    const isOffLimits = !proxyPdfs && /\.pdf$/i.test(url.pathname);
    if (proxies.length === 0 || isOffLimits || !dependsOnRoute(cause)) throw cause;
    let last: unknown = cause;
    for (const proxy of proxies) {
      try {
        return await readBy(proxy, url, reading);
      } catch (error) {
        // Anything else may be the proxy's own doing: some answer a wrong password with 401.
        if (!(dependsOnRoute(error) || error instanceof StatusError)) throw error;
        last = error;
      }
    }
    throw new SourceboundError(cause.code, `${cause.message} Through a proxy: ${messageOf(last)}`, { cause });
  }
}

function dependsOnRoute(error: unknown): error is SourceboundError {
  return hasCode(error, "unavailable", "rate-limit");
}

async function readBy(proxy: string | undefined, url: URL, reading: PageRequest): Promise<Fetched> {
  const { settings, visit, signal, stale } = reading;
  const refusePdf = (found: boolean): void => {
    if (!found || !proxy || settings.proxyPdfs) return;
    throw new SourceboundError("refused", "The PDF could not be fetched directly. Pass --proxy-pdfs to use a proxy.");
  };
  const isUnchanged = (head: Head): boolean => head.status === 304 && head.url === stale?.page.url;
  const reply = await visit(url, {
    proxy,
    signal,
    headersFor: ({ href }) => (href === stale?.page.url ? conditionsOf(stale) : {}),
    accepts: (head) => isSuccess(head) || isUnchanged(head),
    wantsBody(head) {
      refuseJunkType(head);
      refusePdf(mediaTypeOf(head.headers) === "application/pdf");
      return true;
    },
    screen(start, headers) {
      refuseJunkStart(start, headers);
      refusePdf(isPdf(start));
    },
  });

  const accessedAt = new Date().toISOString();
  if (stale && isUnchanged(reply)) {
    const origins = [...new Set([...reply.origins, ...stale.origins])];
    return { ...stale, origins, page: { ...stale.page, accessedAt } };
  }
  const header = (name: string): string | undefined => reply.headers.get(name) ?? undefined;
  const document = await readInBackground(reply.bytes, { url: reply.url, contentType: header("content-type"), signal });
  // A wrapper is empty because its text is in its frame, which the fetcher reads next.
  const isWrapper = isFrame(document) && (!document.obstacle || document.obstacle === "needs-javascript");
  if (document.obstacle === "needs-javascript" && settings.render && !isWrapper) {
    // No validators are kept: the shell stays the same when what it loads changes.
    const rendered = await renderPage(reply, { settings, visit, proxy, signal });
    return { page: { url: rendered.url, accessedAt, document: rendered.document }, origins: rendered.origins };
  }
  if (!isWrapper) refuseObstacle(document);
  const page = { url: reply.url, accessedAt, document };
  return { page, origins: reply.origins, etag: header("etag"), lastModified: header("last-modified") };
}

function conditionsOf({ etag, lastModified }: Fetched): Record<string, string> {
  return { ...(etag && { "if-none-match": etag }), ...(lastModified && { "if-modified-since": lastModified }) };
}
