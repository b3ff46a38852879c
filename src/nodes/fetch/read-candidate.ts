import { SourceboundError } from "../../common/errors.js";
import { withPictures } from "../../documents/pictures.js";
import { type Page, Publication } from "../../state/document.js";
import type { Candidate } from "../../state/research-state.js";
import type { Source } from "../../state/result.js";
import { originOf } from "../../tools/search/chunks.js";
import { isFile } from "../../tools/source-gateway.js";
import type { NodeContext } from "../shared/node-context.js";
import type { SourceRater } from "../shared/source-rater.js";

/** The candidate's page, without its further pages. One that can be no source throws the reason. */
export async function readCandidate(candidate: Candidate, signal: AbortSignal, context: NodeContext): Promise<Page> {
  const { url, hash, given, keptSince } = candidate;
  const { gateway } = context;
  const page = hash
    ? { url, accessedAt: keptSince ?? new Date().toISOString(), document: await context.store.documents.get(hash) }
    : await (isFile(url) ? gateway.read(url, { signal }) : gateway.fetcher.readFirstPage(url, { signal }));

  const { markdown, scannedPages = [], metadata, warnings } = page.document;
  if (!markdown.trim() && !(scannedPages.length > 0 && context.model?.readImage)) {
    throw new SourceboundError("unreadable", warnings[0] ?? "It holds no text.");
  }
  const published = metadata.published ?? candidate.publication?.published;
  const { since } = context.settings;
  // A date known only to the year or month is given the benefit of the doubt.
  if (since && published && !given && published < since.slice(0, published.length)) {
    throw new SourceboundError("refused", `Published ${published}, before ${since}.`);
  }
  return page;
}

/** The page with a vision model's reading of its scans and, if asked for, its figures. */
export async function addPictures(page: Page, context: NodeContext): Promise<Page> {
  const { settings, gateway, signal, deadline } = context;
  const readImage = context.model?.readImage;
  if (!readImage) return page;

  /** Running out of time costs the pictures, where an abort would end the run. */
  function asCap(error: unknown): never {
    if (signal.aborted || !deadline.aborted) throw error;
    context.hitCap("time");
    throw new SourceboundError("budget", "The time cap cut them off.");
  }

  return withPictures(page, {
    images: settings.images,
    readImage: (picture) => readImage(picture).catch(asCap),
    download: (url, maxBytes) => gateway.download(url, { maxBytes, signal: deadline }).catch(asCap),
  });
}

export function toSource(
  id: number,
  page: Page,
  found: Pick<Candidate, "title" | "publication">,
  rate: SourceRater,
): Source {
  const { url, accessedAt, document } = page;
  const known = Object.entries(Publication.parse(document.metadata)).filter(([, value]) => value !== undefined);
  const publication: Publication = { ...found.publication, ...Object.fromEntries(known) };
  if (found.publication?.retracted) publication.retracted = true;
  const title = document.title || found.title || url;
  return {
    id,
    url,
    title,
    accessedAt,
    ...rate({ url, title, publication, markdown: document.markdown }),
    ...publication,
    ...(document.chunks && { chunks: document.chunks.map(originOf) }),
  };
}
