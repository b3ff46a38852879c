import { SourceboundError } from "../../../common/errors.js";
import { today } from "../dates.js";
import { defineProvider } from "../define-provider.js";
import type { RawHit } from "../provider.js";

/** The papers in an Atom feed from arXiv's API. */
export async function readArxivFeed(xml: string): Promise<RawHit[]> {
  const { load } = await import("cheerio/slim");
  const $ = load(xml, { xml: true });
  if ($("feed").length === 0)
    throw new SourceboundError("unavailable", "arXiv sent a reply that is not a list of results.");
  return $("feed > entry")
    .toArray()
    .flatMap((entry) => {
      const text = (selector: string): string => $(entry).children(selector).text().replace(/\s+/g, " ").trim();
      const arxivId = /\/abs\/(.+?)(v\d+)?$/.exec(text("id"))?.[1];
      if (!arxivId) return [];
      const authors = $(entry).find("author > name").toArray();
      return {
        url: `https://arxiv.org/abs/${arxivId}`,
        title: text("title"),
        snippet: text("summary"),
        publication: {
          kind: "preprint",
          arxivId,
          published: text("published").slice(0, 10) || undefined,
          authors: authors.map((author) => $(author).text().trim()),
          doi: text("arxiv\\:doi").toLowerCase() || undefined,
        },
      };
    });
}

const compact = (day: string): string => day.replaceAll("-", "");

export const arxiv = defineProvider({
  name: "arxiv",
  label: "arXiv",
  address: "https://export.arxiv.org",
  pace: () => ({ intervalMs: 3000 }),
  maxWords: 6,
  needsEveryWord: true,
  request({ text, limit, since }, { base }) {
    // Bare words would be joined by OR.
    const conditions = text.split(" ").map((word) => (/\W/.test(word) ? `all:"${word}"` : `all:${word}`));
    if (since) conditions.push(`submittedDate:[${compact(since)}0000 TO ${compact(today())}2359]`);
    return {
      url: `${base}/api/query`,
      headers: { accept: "application/atom+xml" },
      query: { search_query: conditions.join(" AND "), max_results: limit, sortBy: "relevance" },
    };
  },
  diagnose({ status, text }) {
    if (status === 406 || status === 503) return { code: "rate-limit" };
    // An error comes as a feed with one entry.
    const isError = /<id>[^<]{0,100}\/api\/errors/.test(text);
    return isError ? { code: "unavailable", message: "arXiv could not read a query." } : undefined;
  },
  parse: ({ text }) => readArxivFeed(text),
});
