import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { readInBackground } from "../../documents/read-in-background.js";
import {
  ArticleRecord,
  articleUrl,
  CORE_RECORDS,
  EUROPE_PMC,
  EUROPE_PMC_PACE,
  publicationOf,
} from "../services/europe-pmc.js";
import { callApi, getJson, optional, type SiteApi } from "./api.js";
import { paperAt } from "./paper.js";
import type { SiteAccess, SiteDocument, SiteReader } from "./site-reader.js";

const API: SiteApi = { ...EUROPE_PMC, ...EUROPE_PMC_PACE };
const schema = z.object({ resultList: z.object({ result: z.array(ArticleRecord) }) });

/** The query that finds the one article at this address. */
function queryFor({ hostname, pathname }: URL): string | undefined {
  if (!/^(www\.)?europepmc\.org$/.test(hostname)) return undefined;
  const pmcNumber = /^\/(?:articles\/PMC|(?:article|abstract)\/PMC\/(?:PMC)?)(\d+)\/?$/i.exec(pathname)?.[1];
  if (pmcNumber) return `PMCID:PMC${pmcNumber}`;
  const [, source, id] = /^\/(?:article|abstract)\/([a-z]{3})\/([\w-]+)\/?$/i.exec(pathname) ?? [];
  return source && `EXT_ID:${id} AND SRC:${source.toUpperCase()}`;
}

async function fullText(pmcid: string, url: string, access: SiteAccess): Promise<SiteDocument> {
  const { bytes, text } = await callApi(API, { path: `/${pmcid}/fullTextXML` }, access);
  if (!text.includes("<article-meta")) throw new SourceboundError("unavailable", "The reply is not an article.");
  const document = await readInBackground(bytes, { url, contentType: "application/xml", signal: access.signal });
  return { url, document };
}

/** The site's own pages are empty without JavaScript. */
export const europePmc: SiteReader = async (address, access) => {
  const query = queryFor(address);
  if (!query) return undefined;
  const call = { path: "/search", query: { ...CORE_RECORDS, query, pageSize: 1 }, schema };
  const [article] = (await getJson(API, call, access)).resultList.result;
  if (!article) return undefined;

  const { title = "", abstractText, pmcid, isOpenAccess } = article;
  const url = articleUrl(article);
  const text = pmcid && isOpenAccess === "Y" ? await optional(fullText(pmcid, url, access), access) : undefined;
  const publication = publicationOf(article);
  const notices = publication.retracted ? ["This work has been retracted."] : [];
  return paperAt(url, { title, abstract: abstractText, publication, notices }, text, access);
};
