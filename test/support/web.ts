import { createIndex } from "../../src/retrieval/bm25.js";
import { sendJson, serve } from "./http.js";
import { freshHome } from "./services.js";

export const article = (title, ...paragraphs) =>
  `<!doctype html><html lang="en"><title>${title}</title><article><h1>${title}</h1>${paragraphs.map((text) => `<p>${text}</p>`).join("")}</article></html>`;

const withoutTags = (html) => html.replace(/<title>.*?<\/title>|<[^>]+>/g, " ");

/**
 * A small web on loopback, behind a search that speaks SearXNG's JSON.
 * A page is HTML, or `{ html, unlisted, respond(request, response) }`. `search(query, paths)` may replace the
 * paths found, and `intercept(request, response)` may answer any request itself by returning true.
 */
export async function serveWeb(pages = {}, { search, intercept, host } = {}) {
  const entries = Object.entries(pages).map(([path, page]) => ({
    path,
    ...(typeof page === "string" ? { html: page } : page),
  }));
  const index = createIndex(
    entries.filter((entry) => !entry.unlisted),
    ({ html }) => withoutTags(html),
  );
  const entryAt = (path) => entries.find((entry) => entry.path === path);

  async function results({ searchParams }) {
    if (Number(searchParams.get("pageno")) > 1) return [];
    const query = searchParams.get("q");
    const found = index.search(query).map(({ item }) => item.path);
    return ((await search?.(query, found)) ?? found).map((path) => {
      const html = entryAt(path)?.html ?? "";
      const title = /<title>(.*?)</.exec(html)?.[1] ?? path;
      return { url: new URL(path, server.origin).href, title, content: withoutTags(html).slice(0, 200) };
    });
  }

  const server = await serve(async (request, response) => {
    if (await intercept?.(request, response)) return;
    if (request.path === "/search") return sendJson(response, { results: await results(request.url) });
    const entry = entryAt(request.path);
    if (entry?.respond) return entry.respond(request, response);
    response.writeHead(entry ? 200 : 404, { "content-type": "text/html; charset=utf-8" }).end(entry?.html);
  }, host);

  return {
    ...server,
    queries: () => server.requests.filter(({ path }) => path === "/search").map(({ url }) => url.searchParams.get("q")),
    pagesRead: () => server.requestedPaths().filter((path) => !["/search", "/robots.txt"].includes(path)),
  };
}

/** Options that point a run at a loopback web and model, with a home of its own. */
export function against(web, model, options = {}) {
  process.env.SEARXNG_URL = web.origin;
  const local = { search: ["searxng"], allowPrivate: true, hostDelay: 0, home: freshHome() };
  return { ...local, ...(model?.options ?? { model: "none" }), ...options };
}

export const TIDES = {
  "/moon": article(
    "The Moon and the tides",
    "Tides are caused mainly by the gravity of the Moon pulling on the oceans.",
    "Most coasts see two high tides in every lunar day of 24 hours and 50 minutes.",
  ),
  "/sun": article(
    "Spring and neap tides",
    "Spring tides happen when the Sun and the Moon line up, at new moon and at full moon.",
    "The Sun raises tides with about 46 percent of the force of the Moon.",
  ),
  "/fundy": article(
    "The Bay of Fundy",
    "The Bay of Fundy has the highest tides in the world, with a range of 16 metres.",
    "Its funnel shape and its resonance amplify the range of the tides.",
  ),
};

/** Pages that each state one fact of their own about tides. */
export function harbours(count) {
  const page = (n) =>
    article(`Harbour ${n}`, `The tides at harbour H${n}x reach a height of ${100 + n} centimetres at station S${n}x.`);
  return Object.fromEntries(Array.from({ length: count }, (_, i) => [`/harbour-${i + 1}`, page(i + 1)]));
}
