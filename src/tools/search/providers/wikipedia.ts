import { z } from "zod";
import { articlePath, WIKIPEDIA, wikipediaPace } from "../../services/wikipedia.js";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";

const Result = z.object({ title: z.string(), snippet: optionalText });
const Reply = z.object({ query: z.object({ search: resultsOf(Result) }) });
const Failure = z.object({ error: z.object({ code: z.string() }) });

export const wikipedia = defineProvider({
  ...WIKIPEDIA,
  pace: wikipediaPace,
  concurrency: 3,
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
    Reply.parse(json).query.search.map((result) => ({ url: base + articlePath(result.title), ...result })),
});
