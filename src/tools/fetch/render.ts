import PQueue from "p-queue";
import type { BrowserContext, Route } from "playwright-core";
import { messageOf, SourceboundError } from "../../common/errors.js";
import { untilAborted, withTimeout } from "../../common/signals.js";
import type { Settings } from "../../config/settings.js";
import { readInBackground } from "../../documents/read-in-background.js";
import type { Document } from "../../state/document.js";
import { isWeb } from "../../text/url.js";
import { withChromium } from "./chromium.js";
import { refuseObstacle } from "./failures.js";
import type { PageClient, PageResponse } from "./page-client.js";
import { userAgent } from "./user-agent.js";

interface Rendering {
  settings: Settings;
  visit: PageClient;
  proxy?: string;
  signal?: AbortSignal;
}

interface Rendered {
  url: string;
  document: Document;
  origins: string[];
}

const MAX_TABS = 3;
const MAX_REQUESTS = 150;
const MAX_RESOURCE_BYTES = 10 * 2 ** 20;
/** A page that polls never falls quiet, so it is read as it stands after this long. */
const MAX_SETTLE_MS = 8000;
const NEEDED = ["document", "script", "xhr", "fetch"];

const tabs = new PQueue({ concurrency: MAX_TABS });

/** Runs the scripts of a page that we have downloaded, and reads what they build. */
export async function renderPage(shell: PageResponse, rendering: Rendering): Promise<Rendered> {
  const { settings, signal } = rendering;
  const origins = new Set(shell.origins);
  const rendered = withChromium(settings, (browser) =>
    tabs.add(async () => {
      signal?.throwIfAborted();
      const context = await browser.newContext({
        userAgent: userAgent(settings),
        serviceWorkers: "block",
        acceptDownloads: false,
      });
      const closed = new AbortController();
      try {
        await context.route("**/*", createRelay(shell, origins, { ...rendering, signal: closed.signal }));
        const timeoutMs = settings.fetchTimeout * 1000;
        return await withTimeout({ timeoutMs, signal }, () => settledHtml(context, shell.url, timeoutMs));
      } finally {
        closed.abort();
        await context.close();
      }
    }),
  );
  const { url, html } = await untilAborted(rendered, signal).catch((cause: unknown) => {
    if (cause instanceof SourceboundError || signal?.aborted) throw cause;
    throw new SourceboundError("unavailable", `Chromium failed: ${messageOf(cause).split("\n")[0]}`, { cause });
  });
  const document = await readInBackground(Buffer.from(html), { url, contentType: "text/html; charset=utf-8", signal });
  if (document.obstacle === "needs-javascript") {
    throw new SourceboundError("unreadable", "The page is empty even with JavaScript.");
  }
  refuseObstacle(document);
  return { url, document, origins: [...origins] };
}

async function settledHtml(
  context: BrowserContext,
  url: string,
  timeoutMs: number,
): Promise<{ url: string; html: string }> {
  const page = await context.newPage();
  await page.goto(url, { waitUntil: "domcontentloaded", timeout: 0 });
  await page.waitForLoadState("networkidle", { timeout: Math.min(MAX_SETTLE_MS, timeoutMs / 2) }).catch(() => {});
  const landed = URL.parse(page.url());
  if (!isWeb(landed)) throw new SourceboundError("refused", "Its scripts lead to a page that may not be read.");
  // A script can write a password into its own address.
  return { url: landed.origin + landed.pathname + landed.search, html: await page.content() };
}

/** Answers the browser's requests through `visit`, so that they obey the same rules as any page. */
function createRelay(
  shell: PageResponse,
  origins: Set<string>,
  { visit, proxy, signal }: Rendering,
): (route: Route) => Promise<void> {
  let requests = 0;

  async function relay(route: Route): Promise<void> {
    const request = route.request();
    const url = URL.parse(request.url());
    const isNeeded = NEEDED.includes(request.resourceType()) && ["GET", "POST"].includes(request.method());
    if (!isWeb(url) || !isNeeded || ++requests > MAX_REQUESTS) return route.abort();
    const { cookie: _cookie, "accept-encoding": _encoding, ...headers } = request.headers();
    const asked = { method: request.method(), headers, body: request.postDataBuffer() ?? undefined };
    const isShell = requests === 1 && url.href === shell.url;
    const reply = isShell
      ? shell
      : await visit(url, { ...asked, proxy, signal, continues: true, maxBytes: MAX_RESOURCE_BYTES });
    // The browser never sees our redirects, and would take another origin's data for this one's.
    if (request.resourceType() !== "script" && new URL(reply.url).origin !== url.origin) return route.abort();
    for (const origin of reply.origins) origins.add(origin);
    await route.fulfill({
      status: reply.status,
      body: reply.bytes,
      headers: {
        "content-type": reply.headers.get("content-type") ?? "text/html",
        // Playwright opens a reply to every origin unless this header is set.
        "access-control-allow-origin": reply.headers.get("access-control-allow-origin") ?? "none",
        "access-control-allow-credentials": reply.headers.get("access-control-allow-credentials") ?? "false",
      },
    });
  }

  return (route) => relay(route).catch(() => route.abort().catch(() => {}));
}
