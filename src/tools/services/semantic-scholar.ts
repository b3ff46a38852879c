import { z } from "zod";
import type { Publication } from "../../state/document.js";

/** What searching Semantic Scholar and reading from it have in common. */
export const SEMANTIC_SCHOLAR = {
  name: "semantic-scholar",
  label: "Semantic Scholar",
  address: "https://api.semanticscholar.org",
  keyVariables: ["SEMANTIC_SCHOLAR_API_KEY", "S2_API_KEY"],
  keyIsOptional: true,
};

export const SEMANTIC_SCHOLAR_PACE = { intervalMs: 1000 };

/** A missing value comes as null, as an empty string, or not at all. */
const text = z.string().min(1).optional().catch(undefined);

/** Its keys are also the `fields` to ask for. */
export const PaperRecord = z.object({
  title: text,
  abstract: text,
  year: z.number().optional().catch(undefined),
  publicationDate: text,
  venue: text,
  authors: z
    .array(z.object({ name: z.string() }))
    .optional()
    .catch(undefined),
  externalIds: z.object({ DOI: text, ArXiv: text }).catch({}),
  openAccessPdf: z.object({ url: text }).catch({}),
});

export function publicationOf(paper: z.infer<typeof PaperRecord>): Publication {
  const { ArXiv: arxivId, DOI: doi } = paper.externalIds;
  const isPreprint = paper.venue ? /^arxiv/i.test(paper.venue) : arxivId !== undefined;
  return {
    kind: isPreprint ? "preprint" : "article",
    authors: paper.authors?.map(({ name }) => name),
    published: paper.publicationDate ?? paper.year?.toString(),
    container: paper.venue,
    doi: doi?.toLowerCase(),
    arxivId,
  };
}
