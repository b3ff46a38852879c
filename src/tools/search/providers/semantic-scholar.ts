import { z } from "zod";
import { defineProvider, optionalText, resultsOf } from "../define-provider.js";
import type { Found } from "../provider.js";

const Paper = z.object({
  url: z.string(),
  title: optionalText,
  abstract: optionalText,
  year: z.number().nullish(),
  publicationDate: optionalText,
  venue: optionalText,
  authors: z.array(z.object({ name: z.string() })).nullish(),
  externalIds: z.object({ DOI: optionalText, ArXiv: optionalText }).nullish(),
  openAccessPdf: z.object({ url: optionalText }).nullish(),
});
// An empty reply may have no list.
const Reply = z.union([
  z.object({ data: resultsOf(Paper) }),
  z.object({ data: z.undefined().optional(), total: z.number() }),
]);

function toFound(paper: z.infer<typeof Paper>): Found {
  const arxivId = paper.externalIds?.ArXiv ?? undefined;
  return {
    url: arxivId ? `https://arxiv.org/abs/${arxivId}` : paper.openAccessPdf?.url || paper.url,
    title: paper.title,
    snippet: paper.abstract,
    date: paper.publicationDate ?? paper.year?.toString(),
    publication: {
      kind: arxivId && /^(arxiv.*)?$/i.test(paper.venue ?? "") ? "preprint" : "article",
      arxivId,
      doi: paper.externalIds?.DOI?.toLowerCase(),
      authors: paper.authors?.map(({ name }) => name),
      container: paper.venue || undefined,
    },
  };
}

export const semanticScholar = defineProvider({
  name: "semantic-scholar",
  label: "Semantic Scholar",
  address: "https://api.semanticscholar.org",
  keyVariables: ["SEMANTIC_SCHOLAR_API_KEY", "S2_API_KEY"],
  keyIsOptional: true,
  pace: () => ({ intervalMs: 1000 }),
  maxCharacters: 300,
  request: ({ text, limit, since }, { base, key }) => ({
    url: `${base}/graph/v1/paper/search`,
    headers: { "x-api-key": key || undefined },
    query: {
      // A hyphenated term matches nothing.
      query: text.replaceAll("-", " "),
      limit: Math.min(limit, 100),
      fields: Object.keys(Paper.shape).join(","),
      publicationDateOrYear: since && `${since}:`,
    },
  }),
  parse: ({ json }) => (Reply.parse(json).data ?? []).map(toFound),
});
