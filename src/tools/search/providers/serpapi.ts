import { z } from "zod";
import { periodSince } from "../dates.js";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";
import type { Diagnosis, ErrorReply as HttpReply } from "../failure.js";

export const SERPAPI_KEYS = ["SERPAPI_API_KEY", "SERPAPI_KEY"];
export const SERPAPI_USD = 0.025;

const Result = z.object({ link: z.string(), title: optionalText, snippet: optionalText, date: optionalText });
// An empty search is a success that has an `error` and no list.
const Reply = z.union([
  z.object({ organic_results: resultsOf(Result) }),
  z.object({ organic_results: z.undefined().optional(), search_metadata: z.object({ status: z.literal("Success") }) }),
]);

/** Google sometimes gives its own opaque redirect in place of the page. */
export function isGoogleRedirect(link: string): boolean {
  return /^https?:\/\/(www\.)?google\.[a-z.]+\/goto\?/.test(link);
}

export function googleLanguage(tag: string | undefined): string | undefined {
  return tag?.startsWith("zh") ? "zh-cn" : tag?.slice(0, 2).replace("nb", "no");
}

/** The hourly cap and the end of the plan share a status. */
export function diagnoseSerpApi({ status, text }: HttpReply): Diagnosis | undefined {
  return status === 429 && /run out of searches/i.test(text) ? { code: "credit" } : undefined;
}

export const serpApi = defineProvider({
  name: "serpapi",
  label: "SerpAPI",
  address: "https://serpapi.com",
  keyVariables: SERPAPI_KEYS,
  usd: SERPAPI_USD,
  // Google ignores the words after these.
  maxWords: 32,
  siteOperators: "allow-and-block",
  request({ text, language, since }, { base, key }) {
    const period = periodSince(since);
    const hl = googleLanguage(language);
    return {
      url: `${base}/search.json`,
      query: { engine: "google", q: text, hl, tbs: period && `qdr:${period[0]}`, api_key: key },
    };
  },
  diagnose: diagnoseSerpApi,
  parse: ({ json }) =>
    (Reply.parse(json).organic_results ?? [])
      .filter(({ link }) => !isGoogleRedirect(link))
      .map(({ link, ...result }) => ({ url: link, ...result })),
});
