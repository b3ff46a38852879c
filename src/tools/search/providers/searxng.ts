import { z } from "zod";
import { SourceboundError } from "../../../common/errors.js";
import { hashOf } from "../../../common/hash.js";
import { serviceUrl } from "../../../config/settings.js";
import { periodSince } from "../dates.js";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";

const Result = z.object({ url: z.string(), title: optionalText, content: optionalText, publishedDate: optionalText });
const Reply = z.object({
  results: resultsOf(Result),
  unresponsive_engines: z.array(z.array(z.unknown())).catch([]),
});

/** A word that starts with one of these picks an engine, a language or a timeout, or leaves for another site. */
const COMMAND = /(?<=^| )[!:<?]+/g;

// It has no pace: the instance is the user's own.
export const searxng = defineProvider({
  name: "searxng",
  label: "SearXNG",
  address({ env }) {
    const address = serviceUrl(env, "searxng", env.SEARXNG_URL?.trim() ?? "");
    // Other tools take the address of the search page, such as /search?q=<query>&categories=it.
    if (address) return address.replace(/^([^?#]*[^/?#])\/search\/*(?=$|[?#])/, "$1");
    throw new SourceboundError("usage", "SearXNG needs an address. Set SEARXNG_URL, such as http://localhost:8888.");
  },
  siteOperators: "allow",
  // Hashed, since a private engine's token may be among them.
  identity: ({ params }) => (Object.keys(params).length > 0 ? hashOf(params) : undefined),
  request: ({ text, language, since }, { base, params }) => ({
    url: `${base}/search`,
    query: {
      ...params,
      q: text.replace(COMMAND, ""),
      format: "json",
      language: params.language || language?.replace(/-\w{4}$/, ""),
      time_range: periodSince(since) ?? params.time_range,
    },
  }),
  diagnose({ status }, { base }) {
    const at = `SearXNG at ${base}`;
    if (status === 401)
      return { code: "usage", message: `${at} wants a login (401). Put user:password@ in SEARXNG_URL.` };
    if (status === 404) return { code: "usage", message: `There is no ${at} (404). Check SEARXNG_URL.` };
    if (status === 403) {
      return { code: "usage", message: `${at} refused JSON (403). Add "json" to search.formats in its settings.yml.` };
    }
    if (status !== 429) return undefined;
    const message = `${at} is limiting our requests (429). Turn off server.limiter in its settings.yml.`;
    return { code: "rate-limit", message };
  },
  parse({ json }, { base }) {
    const { results, unresponsive_engines: failed } = Reply.parse(json);
    if (results.length === 0 && failed.length > 0) {
      const engines = failed
        .map((pair) => pair.slice(0, 2).join(": "))
        .join(", ")
        .replace(/[\s\p{Cc}]+/gu, " ");
      const message = `SearXNG at ${base} found nothing while its engines were failing (${engines.slice(0, 200)}).`;
      throw new SourceboundError("unavailable", message);
    }
    return results.map(({ url, title, content, publishedDate }) => ({
      url,
      title,
      snippet: content,
      date: publishedDate,
    }));
  },
});
