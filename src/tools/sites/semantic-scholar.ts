import { z } from "zod";
import { isWeb } from "../../text/url.js";
import { keyOf } from "../search/define-provider.js";
import { PaperRecord, publicationOf, SEMANTIC_SCHOLAR, SEMANTIC_SCHOLAR_PACE } from "../services/semantic-scholar.js";
import { getJson, optional } from "./api.js";
import { paperAt } from "./paper.js";
import type { SiteReader } from "./site-reader.js";

const schema = PaperRecord.extend({ title: z.string() });

export const semanticScholar: SiteReader = async (address, access) => {
  const id = /^\/(?:(?:paper|reader)\/(?:[^/]+\/)?(?=[\da-f]{40})|(?=CorpusID))([\w:]+)\/?$/i.exec(
    address.pathname,
  )?.[1];
  const isTheirs = /(^|\.)semanticscholar\.org$/.test(address.hostname);
  if (!id || !isTheirs || !access.settings.acceptSemanticScholarTerms) return undefined;

  const api = { ...SEMANTIC_SCHOLAR, ...SEMANTIC_SCHOLAR_PACE };
  const headers = { "x-api-key": keyOf(SEMANTIC_SCHOLAR, access.settings) || undefined };
  const query = { fields: Object.keys(schema.shape).join(",") };
  const paper = await getJson(api, { path: `/graph/v1/paper/${id}`, query, headers, schema }, access);

  const pdf = URL.parse(paper.openAccessPdf.url ?? "");
  const fullText = isWeb(pdf) ? await optional(access.page(pdf), access) : undefined;
  const publication = publicationOf(paper);
  return paperAt(address.origin + address.pathname, { ...paper, publication }, fullText, access);
};
