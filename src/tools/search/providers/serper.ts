import { z } from "zod";
import { periodSince } from "../dates.js";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";
import { googleLanguage, isGoogleRedirect } from "./serpapi.js";

const Result = z.object({ link: z.string(), title: optionalText, snippet: optionalText, date: optionalText });
const Reply = z.object({ organic: resultsOf(Result) });

export const serper = defineProvider({
  name: "serper",
  label: "Serper",
  address: "https://google.serper.dev",
  keyVariables: ["SERPER_API_KEY"],
  usd: 0.001,
  pace: () => ({ intervalMs: 200, burst: 5 }),
  maxWords: 32,
  // A free account may be refused operators, so they are sent only where the search is useless without them.
  siteOperators: "allow",
  request({ text, language, since }, { base, key }) {
    const period = periodSince(since);
    // No `num`: more than the usual ten results cost double.
    const json = { q: text, hl: googleLanguage(language), tbs: period && `qdr:${period[0]}` };
    return { url: `${base}/search`, headers: { "x-api-key": key }, json };
  },
  diagnose: ({ status, text }) => (status === 400 && /not enough credits/i.test(text) ? { code: "credit" } : undefined),
  parse: ({ json }) =>
    Reply.parse(json)
      .organic.filter(({ link }) => !isGoogleRedirect(link))
      .map(({ link, ...result }) => ({ url: link, ...result })),
});
