import { z } from "zod";
import { isWeb } from "../../text/url.js";
import { keyOf } from "../search/define-provider.js";
import { getJson, optional } from "./api.js";
import { paperAt } from "./paper.js";
import type { SiteReader } from "./site-reader.js";

const schema = z.object({
  title: z.string(),
  authors: z.array(z.object({ name: z.string() })).catch([]),
  venue: z.string().catch(""),
  abstract: z.string().catch(""),
  publicationDate: z.string().catch(""),
  year: z.number().transform(String).catch(""),
  externalIds: z.object({ DOI: z.string().optional(), ArXiv: z.string().optional() }).catch({}),
  openAccessPdf: z.object({ url: z.string() }).catch({ url: "" }),
});

const KEY = {
  label: "Semantic Scholar",
  keyVariables: ["SEMANTIC_SCHOLAR_API_KEY", "S2_API_KEY"],
  keyIsOptional: true,
};

export const semanticScholar: SiteReader = async (address, access) => {
  const id = /^\/(?:(?:paper|reader)\/(?:[^/]+\/)?(?=[\da-f]{40})|(?=CorpusID))([\w:]+)\/?$/i.exec(
    address.pathname,
  )?.[1];
  const isTheirs = /(^|\.)semanticscholar\.org$/.test(address.hostname);
  if (!id || !isTheirs || !access.settings.acceptSemanticScholarTerms) return undefined;

  const api = { name: "semantic-scholar", address: "https://api.semanticscholar.org", intervalMs: 1000 };
  const headers = { "x-api-key": keyOf(KEY, access.settings) || undefined };
  const query = { fields: Object.keys(schema.shape).join(",") };
  const paper = await getJson(api, { path: `/graph/v1/paper/${id}`, query, headers, schema }, access);

  const pdf = URL.parse(paper.openAccessPdf.url);
  const fullText = isWeb(pdf) ? await optional(access.page(pdf), access) : undefined;
  const publication = {
    kind: /^arxiv/i.test(paper.venue) ? "preprint" : "article",
    authors: paper.authors.map(({ name }) => name),
    published: paper.publicationDate || paper.year || undefined,
    container: paper.venue || undefined,
    doi: paper.externalIds.DOI?.toLowerCase(),
    arxivId: paper.externalIds.ArXiv,
  } as const;
  return paperAt(address.origin + address.pathname, { ...paper, publication }, fullText, access);
};
