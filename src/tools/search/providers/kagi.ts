import { z } from "zod";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";

const Result = z.object({ url: z.string(), title: optionalText, snippet: optionalText, time: optionalText });
const Reply = z.object({ data: z.object({ search: resultsOf(Result).nullish() }) });

export const kagi = defineProvider({
  name: "kagi",
  label: "Kagi",
  address: "https://kagi.com",
  keyVariables: ["KAGI_API_KEY"],
  usd: 0.012,
  request: ({ text, limit, since, allowDomain, blockDomain }, { base, key }) => ({
    url: `${base}/api/v1/search`,
    headers: { authorization: `Bearer ${key}` },
    json: {
      query: text,
      limit,
      filters: since && { after: since },
      ...(allowDomain.length + blockDomain.length > 0 && {
        lens: { sites_included: allowDomain, sites_excluded: blockDomain },
      }),
    },
  }),
  // The rate limit and the usage limit share a status.
  diagnose: ({ status, text }) =>
    status >= 400 && status < 500 && /credit|balance|quota|usage.limit/i.test(text) ? { code: "credit" } : undefined,
  parse: ({ json }) => (Reply.parse(json).data.search ?? []).map(({ time, ...result }) => ({ ...result, date: time })),
});
