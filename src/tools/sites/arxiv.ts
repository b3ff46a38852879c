import { SourceboundError } from "../../common/errors.js";
import { readInBackground } from "../../documents/read-in-background.js";
import { arxivIdOf } from "../../text/url-variants.js";
import { refuseObstacle } from "../fetch/failures.js";
import { readArxivFeed } from "../search/providers/arxiv.js";
import { callApi, optional, type SiteApi } from "./api.js";
import { paperAt } from "./paper.js";
import type { SiteAccess, SiteDocument, SiteReader } from "./site-reader.js";

const API: SiteApi = { name: "arxiv", address: "https://export.arxiv.org", intervalMs: 3000, maxWaitMs: 15_000 };
/** The same host, which arXiv sets aside for programs, also serves the papers. */
const PAPERS: SiteApi = { ...API, paceKey: "arxiv-papers", intervalMs: 1000 };

const WITHDRAWN = /^\s*withdrawn\b|\b(paper|article|manuscript|submission) (has been|is|was) withdrawn/i;

async function fullText(id: string, format: "html" | "pdf", access: SiteAccess): Promise<SiteDocument> {
  const { bytes, headers } = await callApi(PAPERS, { path: `/${format}/${id}` }, access);
  const url = `https://arxiv.org/${format}/${id}`;
  const contentType = headers.get("content-type") ?? undefined;
  const document = await readInBackground(bytes, { url, contentType, signal: access.signal });
  refuseObstacle(document);
  // While a PDF is being built, its address shows a page that says so.
  if (document.format !== format) throw new SourceboundError("unavailable", `The reply is not ${format}.`);
  return { url, document };
}

/** HTML keeps formulas and tables as they were written, but older papers have only a PDF. */
async function bestText(id: string, access: SiteAccess): Promise<SiteDocument | undefined> {
  return (await optional(fullText(id, "html", access), access)) ?? optional(fullText(id, "pdf", access), access);
}

export const arxiv: SiteReader = async (address, access) => {
  const id = arxivIdOf(address);
  if (!id) return undefined;
  const [feed, text] = await Promise.all([
    optional(callApi(API, { path: "/api/query", query: { id_list: id } }, access), access),
    bestText(id, access),
  ]);
  const [entry] = (feed && (await optional(readArxivFeed(feed.text), access))) ?? [];
  if (!entry && !text) throw new SourceboundError("unavailable", "arXiv gave neither the paper nor its details.");

  const comment = /<arxiv:comment[^<>]*>([^<]*)/.exec(feed?.text ?? "")?.[1] ?? "";
  const retracted = [comment, entry?.snippet ?? ""].some((note) => WITHDRAWN.test(note)) || undefined;
  const arxivId = id.replace(/v\d+$/, "");
  const paper = {
    title: entry?.title ?? "",
    abstract: entry?.snippet,
    publication: { kind: "preprint", container: "arXiv", arxivId, ...entry?.publication, retracted } as const,
    notices: retracted ? ["This paper has been withdrawn."] : [],
  };
  return paperAt(`https://arxiv.org/abs/${id}`, paper, text, access);
};
