import { unescape as percentDecode } from "node:querystring";
import { escapeUTF8 } from "entities";
import { z } from "zod";
import { hasCode } from "../../common/errors.js";
import { readInBackground } from "../../documents/read-in-background.js";
import { refuseObstacle } from "../fetch/failures.js";
import { articlePath, WIKIPEDIA, wikipediaPace } from "../services/wikipedia.js";
import { getJson } from "./api.js";
import { described } from "./compose.js";
import type { SiteReader } from "./site-reader.js";

const schema = z.object({ parse: z.object({ title: z.string(), text: z.string() }) });

/** Three of the minute's ten turns, if searches have left them: an article has a plain page, and a search has none. */
const SLOW_PACE = { intervalMs: 20_000, burst: 3, maxWaitMs: 1000 };

export const wikipedia: SiteReader = async (address, access) => {
  const language = /^(?!www\.)([a-z-]+)\.(?:m\.)?wikipedia\.org$/.exec(address.hostname)?.[1];
  const page = /^\/wiki\/(.+)/.exec(address.pathname)?.[1];
  const isOtherView = ["oldid", "diff", "action"].some((name) => address.searchParams.has(name));
  if (!language || !page || isOtherView) return undefined;

  const api = { ...WIKIPEDIA, ...(access.settings.contact ? wikipediaPace(access.settings) : SLOW_PACE), language };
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
  const reply = await getJson(api, { path: "/w/api.php", query, schema }, access).catch((error: unknown) => {
    // Having no turn is usual at the slow pace, and worth no warning.
    if (!hasCode(error, "refused")) throw error;
  });
  if (!reply) return undefined;
  const { title, text } = reply.parse;

  const url = `https://${language}.wikipedia.org${articlePath(title)}`;
  const html = `<html><body><main><article><h1>${escapeUTF8(title)}</h1>${text}</article></main></body></html>`;
  const contentType = "text/html; charset=utf-8";
  const document = await readInBackground(Buffer.from(html), { url, contentType, signal: access.signal });
  refuseObstacle(document);
  // Dates and names in the body belong to the article's subject and references, not to the article.
  const own = { kind: "webpage", container: "Wikipedia", language: language === "simple" ? "en" : language } as const;
  return { url, document: described({ ...document, metadata: {} }, title, own) };
};
