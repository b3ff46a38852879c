import { periodSince } from "../dates.js";
import { defineProvider } from "../define-provider.js";

const BLOCKED_STATUSES = [202, 403, 418, 429];
const CHALLENGE = /<[^<>]{0,300}(id=["']challenge-form|class=["'][^"'<>]{0,100}anomaly-modal)/;

/** The page behind one of DuckDuckGo's redirects. Its other links to itself are advertisements. */
function targetOf(href: string): string | undefined {
  const link = URL.parse(href, "https://duckduckgo.com");
  const target = link?.hostname === "duckduckgo.com" ? URL.parse(link.searchParams.get("uddg") ?? "") : link;
  return target?.hostname === "duckduckgo.com" ? undefined : target?.href;
}

// There is no API, so this reads the plain results page: only the first, slowly, and never past a challenge.
export const duckDuckGo = defineProvider({
  name: "duckduckgo",
  label: "DuckDuckGo",
  address: "https://html.duckduckgo.com",
  pace: () => ({ intervalMs: 2000 }),
  siteOperators: "allow-and-block",
  request: ({ text, since }, { base }) => ({
    url: `${base}/html/`,
    headers: { accept: "text/html" },
    // A word that starts with "!" would leave for another site.
    form: { q: text.replace(/(?<=^| )[!\\]+/g, ""), b: "", kl: "wt-wt", df: periodSince(since)?.[0] ?? "" },
  }),
  diagnose({ status, text }) {
    if (!BLOCKED_STATUSES.includes(status) && !CHALLENGE.test(text)) return undefined;
    const message =
      "DuckDuckGo set a challenge for robots, so it was not asked again. Set SEARXNG_URL or a search key.";
    return { code: "refused", message };
  },
  async parse({ text }) {
    const { load } = await import("cheerio/slim");
    const $ = load(text);
    if ($("#links, .no-results").length === 0) throw new Error("The page has no list of results.");
    return $("#links .web-result:not(.result--ad)")
      .toArray()
      .flatMap((result) => {
        const link = $(result).find("h2 a").first();
        const url = targetOf(link.attr("href") ?? "");
        return url ? { url, title: link.text(), snippet: $(result).find(".result__snippet").text() } : [];
      });
  },
});
