import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { escapeUTF8 } from "entities";
import { createIndex } from "../../src/retrieval/bm25.js";
import type { Article } from "./data.js";

export interface FrozenWeb extends AsyncDisposable {
  origin: string;
  /** One page of results, best first. */
  search(query: string): Article[];
  /** The corpus address of a served page. */
  originalUrl(url: string): string | undefined;
  /** How many searches and pages it has served. */
  served: { searches: number; pages: number };
}

const HITS_A_PAGE = 10;

/** Serves articles as plain HTML, with no links, behind a BM25 endpoint that speaks SearXNG's JSON. */
export async function serveFrozenWeb(articles: Article[], snippetLength: number): Promise<FrozenWeb> {
  const index = createIndex(articles, ({ title, text }) => `${title}\n${text}`);
  const paths = new Map(articles.map((article, position) => [article, `/page/${position}`]));
  const byPath = new Map([...paths].map(([article, path]) => [path, article]));

  function search(query: string, page = 1): Article[] {
    const hits = index.search(query).slice((page - 1) * HITS_A_PAGE, page * HITS_A_PAGE);
    return hits.map(({ item }) => item);
  }

  const served = { searches: 0, pages: 0 };
  const server = createServer((request, response) => {
    const { origin, pathname, searchParams } = new URL(request.url ?? "/", `http://${request.headers.host}`);
    const article = byPath.get(pathname);
    if (article) {
      served.pages++;
      response.writeHead(200, { "content-type": "text/html; charset=utf-8" }).end(toHtml(article));
    } else if (pathname === "/search") {
      served.searches++;
      const results = search(searchParams.get("q") ?? "", Number(searchParams.get("pageno") ?? 1)).map((hit) => ({
        url: origin + paths.get(hit),
        title: hit.title,
        content: hit.text.slice(0, snippetLength),
      }));
      response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ results }));
    } else response.writeHead(404).end();
  });
  await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));

  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    search,
    served,
    originalUrl: (url) => byPath.get(new URL(url).pathname)?.url,
    async [Symbol.asyncDispose]() {
      server.closeAllConnections();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}

function toHtml({ title, text }: Article): string {
  const name = escapeUTF8(title);
  const paragraphs = text.split(/\n+/).map((paragraph) => `<p>${escapeUTF8(paragraph)}</p>`);
  return `<!doctype html><html lang="en"><title>${name}</title><main><h1>${name}</h1>${paragraphs.join("")}</main></html>`;
}
