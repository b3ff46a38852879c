import { z } from "zod";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";

const Result = z.object({ title: z.string(), snippet: optionalText });
const Reply = z.object({ query: z.object({ search: resultsOf(Result) }) });
const Failure = z.object({ error: z.object({ code: z.string() }) });

function articlePath(title: string): string {
  return encodeURI(title.replaceAll(" ", "_")).replace(/[?#]/g, encodeURIComponent);
}

export const wikipedia = defineProvider({
  name: "wikipedia",
  label: "Wikipedia",
  address: "https://{language}.wikipedia.org",
  // Wikimedia allows 200 requests a minute to clients that say how to reach them, and 10 to others.
  pace: ({ contact }) => (contact ? { intervalMs: 300 } : { intervalMs: 6000, burst: 8 }),
  maxCharacters: 300,
  maxWords: 8,
  needsEveryWord: true,
  request: ({ text, limit }, { base }) => ({
    url: `${base}/w/api.php`,
    query: {
      action: "query",
      list: "search",
      srsearch: text,
      srwhat: "text",
      srlimit: Math.min(limit, 50),
      format: "json",
      formatversion: 2,
    },
  }),
  diagnose({ status, json }) {
    const code = Failure.safeParse(json).data?.error.code;
    if (status === 429 || code === "ratelimited") {
      return {
        code: "rate-limit",
        message: "Wikipedia is limiting our requests. It allows more with --contact EMAIL.",
      };
    }
    return code ? { code: "unavailable" } : undefined;
  },
  // A result's timestamp is its last edit, which says nothing about the age of what it states.
  parse: ({ json }, { base }) =>
    Reply.parse(json).query.search.map((result) => ({ url: `${base}/wiki/${articlePath(result.title)}`, ...result })),
});
