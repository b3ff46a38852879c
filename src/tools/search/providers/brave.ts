import { z } from "zod";
import { today } from "../dates.js";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";

export const BRAVE_KEYS = ["BRAVE_SEARCH_API_KEY", "BRAVE_API_KEY"];

const Result = z.object({ url: z.string(), title: optionalText, description: optionalText, page_age: optionalText });
// Brave leaves `web` out when nothing matched.
const Reply = z.union([
  z.object({ web: z.object({ results: resultsOf(Result) }) }),
  z.object({ web: z.undefined().optional(), type: z.literal("search") }),
  z.object({ web: z.undefined().optional(), query: z.object({}) }),
]);

// Any other language is refused, and some have spellings of Brave's own.
const LANGUAGES = `ar bg bn ca cs da de en es et eu fi fr gl gu he hi hr hu is it kn ko lt lv ml mr ms nb nl pa pl ro ru
  sk sl sr sv ta te th tr uk vi`.split(/\s+/);
const SPELLINGS: Record<string, string> = {
  ja: "jp",
  pt: "pt-br",
  "pt-PT": "pt-pt",
  zh: "zh-hans",
  "zh-Hant": "zh-hant",
  "zh-HK": "zh-hant",
  "zh-TW": "zh-hant",
};

function searchLanguage(tag: string): string | undefined {
  const code = tag.slice(0, 2);
  return SPELLINGS[tag] ?? SPELLINGS[code] ?? LANGUAGES.find((known) => known === code);
}

export const brave = defineProvider({
  name: "brave",
  label: "Brave",
  address: "https://api.search.brave.com",
  keyVariables: BRAVE_KEYS,
  usd: 0.005,
  pace: () => ({ intervalMs: 50 }),
  maxWords: 50,
  siteOperators: "allow-and-block",
  request: ({ text, limit, language, since }, { base, key }) => ({
    url: `${base}/res/v1/web/search`,
    headers: { "x-subscription-token": key },
    query: {
      q: text,
      count: Math.min(limit, 20),
      result_filter: "web",
      text_decorations: "false",
      search_lang: language && searchLanguage(language),
      freshness: since && `${since}to${today()}`,
    },
  }),
  diagnose({ status, text, headers }) {
    if (status === 422 && text.includes("SUBSCRIPTION_TOKEN")) return { code: "key" };
    if (status !== 429) return undefined;
    if (text.includes("QUOTA_LIMITED")) return { code: "credit" };
    // A pair: seconds until the limits for this second and for this month are lifted.
    const seconds = Number.parseInt(headers.get("x-ratelimit-reset") ?? "", 10);
    return { code: "rate-limit", retryAfterMs: seconds >= 0 ? seconds * 1000 : undefined };
  },
  parse: ({ json }) =>
    (Reply.parse(json).web?.results ?? []).map(({ url, title, description, page_age }) => ({
      url,
      title,
      snippet: description,
      date: page_age,
    })),
});
