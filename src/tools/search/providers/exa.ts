import { z } from "zod";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";

const Result = z.object({
  url: z.string(),
  title: optionalText,
  publishedDate: optionalText,
  text: optionalText,
  highlights: z.array(z.string()).nullish(),
});
const Reply = z.object({
  results: resultsOf(Result),
  costDollars: z
    .object({ total: z.number().min(0) })
    .optional()
    .catch(undefined),
});

/** Each result beyond these is billed by itself. */
const INCLUDED_RESULTS = 10;

export const exa = defineProvider({
  name: "exa",
  label: "Exa",
  address: "https://api.exa.ai",
  keyVariables: ["EXA_API_KEY"],
  usd: 0.007,
  pace: () => ({ intervalMs: 100 }),
  request: ({ text, limit, since, allowDomain, blockDomain }, { base, key }) => ({
    url: `${base}/search`,
    headers: { "x-api-key": key },
    json: {
      query: text,
      numResults: Math.min(limit, INCLUDED_RESULTS),
      // Without this there is no snippet at all.
      contents: { highlights: true },
      startPublishedDate: since && `${since}T00:00:00.000Z`,
      ...(allowDomain.length > 0 && { includeDomains: allowDomain }),
      ...(allowDomain.length === 0 && blockDomain.length > 0 && { excludeDomains: blockDomain }),
    },
  }),
  parse({ json }) {
    const { results, costDollars } = Reply.parse(json);
    const found = results.map(({ url, title, highlights, text, publishedDate }) => ({
      url,
      title,
      snippet: highlights?.join(" … ") || text,
      date: publishedDate,
    }));
    return { found, usd: costDollars?.total };
  },
});
