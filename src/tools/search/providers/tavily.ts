import { z } from "zod";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";

const Result = z.object({ url: z.string(), title: optionalText, content: optionalText, published_date: optionalText });
const Reply = z.object({ results: resultsOf(Result) });

export const tavily = defineProvider({
  name: "tavily",
  label: "Tavily",
  address: "https://api.tavily.com",
  keyVariables: ["TAVILY_API_KEY"],
  usd: 0.008,
  pace: () => ({ intervalMs: 670, burst: 10 }),
  request: ({ text, limit, language, since, allowDomain, blockDomain }, { base, key }) => ({
    url: `${base}/search`,
    headers: { authorization: `Bearer ${key}` },
    json: {
      query: text,
      max_results: Math.min(limit, 20),
      search_depth: "basic",
      language: language?.slice(0, 2),
      start_date: since,
      include_domains: allowDomain,
      exclude_domains: blockDomain,
    },
  }),
  diagnose: ({ status }) => (status === 432 || status === 433 ? { code: "credit" } : undefined),
  parse: ({ json }) =>
    Reply.parse(json).results.map(({ url, title, content, published_date }) => ({
      url,
      title,
      snippet: content,
      date: published_date,
    })),
});
