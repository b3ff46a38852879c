import { z } from "zod";
import {
  PaperRecord,
  publicationOf,
  SEMANTIC_SCHOLAR,
  SEMANTIC_SCHOLAR_PACE,
} from "../../services/semantic-scholar.js";
import { defineProvider, resultsOf } from "../define-provider.js";
import type { RawHit } from "../provider.js";

const Paper = PaperRecord.extend({ url: z.string() });
// An empty reply may have no list.
const Reply = z.union([
  z.object({ data: resultsOf(Paper) }),
  z.object({ data: z.undefined().optional(), total: z.number() }),
]);

function toFound(paper: z.infer<typeof Paper>): RawHit {
  const { published, ...publication } = publicationOf(paper);
  const { arxivId } = publication;
  const url = arxivId ? `https://arxiv.org/abs/${arxivId}` : (paper.openAccessPdf.url ?? paper.url);
  return { url, title: paper.title, snippet: paper.abstract, date: published, publication };
}

export const semanticScholar = defineProvider({
  ...SEMANTIC_SCHOLAR,
  pace: () => SEMANTIC_SCHOLAR_PACE,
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
