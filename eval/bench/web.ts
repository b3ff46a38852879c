// Real pages on many loopback hosts, with seeded delays, behind a search that speaks SearXNG's JSON.
import type { ServerResponse } from "node:http";
import { setTimeout as sleep } from "node:timers/promises";
import { sendJson, serve } from "../../test/support/http.js";
import { chance, type SavedPage } from "./pages.js";

export const DELAYS = { searchMs: 300, robotsMs: 100, quickestMs: 100, usualMs: 500, slowMs: 3000 };
const SHARES = { dead: 0.05, slow: 0.1 };
const HOSTS = 200;

export interface Web extends AsyncDisposable {
  searchUrl: string;
  /** The addresses whose body was sent, in order. */
  downloads: string[];
  pagesAt(urls: string[]): SavedPage[];
}

interface Shape {
  seed: number;
  hitsPerQuery: number;
  /** 0 turns the delays off. */
  pace: number;
}

interface Request {
  path: string;
  url: URL;
}

export async function serveWeb(pages: SavedPage[], { seed, hitsPerQuery, pace }: Shape): Promise<Web> {
  const downloads: string[] = [];
  const numberOf = (url: string): number => Number(/\/page\/(\d+)/.exec(url)?.[1]);

  /** Undefined for a dead page. */
  function delayOf(url: string): number | undefined {
    const fate = chance(seed, "fate", numberOf(url));
    if (fate < SHARES.dead) return undefined;
    if (fate < SHARES.dead + SHARES.slow) return DELAYS.slowMs;
    return DELAYS.quickestMs + (DELAYS.usualMs - DELAYS.quickestMs) * chance(seed, "delay", numberOf(url));
  }

  async function sendPage({ path, url }: Request, response: ServerResponse): Promise<void> {
    const page = pages[numberOf(path)];
    const delay = page ? delayOf(path) : DELAYS.robotsMs;
    // A dead host takes the connection and never answers.
    if (delay === undefined && pace > 0) return;
    await sleep((delay ?? 0) * pace);
    if (!page || delay === undefined) return void response.writeHead(404).end();
    if (!response.destroyed) downloads.push(url.href);
    response.writeHead(200, { "content-type": "text/html" }).end(page.html);
  }

  const hosts = await Promise.all(Array.from({ length: HOSTS }, (_, i) => serve(sendPage, `127.0.0.${i + 2}`)));

  const search = await serve(async ({ url }: Request, response: ServerResponse) => {
    await sleep(DELAYS.searchMs * pace);
    const query = url.searchParams.get("q") ?? "";
    const first = Math.floor(chance(seed, query) * pages.length);
    const results = Array.from({ length: hitsPerQuery }, (_, rank) => {
      const n = (first + rank) % pages.length;
      return { url: hosts[n % HOSTS]?.url(`/page/${n}`), title: `Page ${n}`, content: query };
    });
    sendJson(response, { results });
  });

  return {
    searchUrl: search.origin,
    downloads,
    pagesAt: (urls) => urls.flatMap((url) => pages[numberOf(url)] ?? []),
    async [Symbol.asyncDispose]() {
      await Promise.all([search, ...hosts].map((server) => server[Symbol.asyncDispose]()));
    },
  };
}
