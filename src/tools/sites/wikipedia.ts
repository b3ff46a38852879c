import { unescape as percentDecode } from "node:querystring";
import { escapeUTF8 } from "entities";
import { z } from "zod";
import { refuseObstacle } from "../fetch/failures.js";
import { readInBackground } from "../read/background.js";
import { getJson } from "./api.js";
import { described } from "./compose.js";
import type { SiteReader } from "./site-reader.js";

const schema = z.object({ parse: z.object({ title: z.string(), text: z.string() }) });

export const wikipedia: SiteReader = async (address, access) => {
  const language = /^(?!www\.)([a-z-]+)\.(?:m\.)?wikipedia\.org$/.exec(address.hostname)?.[1];
  const page = /^\/wiki\/(.+)/.exec(address.pathname)?.[1];
  const isOtherView = ["oldid", "diff", "action"].some((name) => address.searchParams.has(name));
  if (!language || !page || isOtherView) return undefined;

  // Wikimedia allows 200 requests a minute to clients that say how to reach them, and 10 to others.
  const pace = access.settings.contact ? { intervalMs: 300 } : { intervalMs: 6000, burst: 8, maxWaitMs: 1000 };
  const api = { name: "wikipedia", address: "https://{language}.wikipedia.org", language, ...pace };
  const query = {
    action: "parse",
    page: percentDecode(page),
    prop: "text",
    redirects: 1,
    disableeditsection: 1,
    disabletoc: 1,
    format: "json",
    formatversion: 2,
  };
  const { title, text } = (await getJson(api, { path: "/w/api.php", query, schema }, access)).parse;

  const path = encodeURI(title.replaceAll(" ", "_")).replace(/[?#]/g, encodeURIComponent);
  const url = `https://${language}.wikipedia.org/wiki/${path}`;
  const html = `<html><body><main><article><h1>${escapeUTF8(title)}</h1>${text}</article></main></body></html>`;
  const contentType = "text/html; charset=utf-8";
  const document = await readInBackground(Buffer.from(html), { url, contentType, signal: access.signal });
  refuseObstacle(document);
  // Dates and names in the body belong to the article's subject and references, not to the article.
  const own = { kind: "webpage", container: "Wikipedia", language: language === "simple" ? "en" : language } as const;
  return { url, document: described({ ...document, metadata: {} }, title, own) };
};
