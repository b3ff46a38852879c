import type { Publication } from "../../state/document.js";
import { compose, described, details, paragraph } from "./compose.js";
import type { SiteAccess, SiteDocument } from "./site-reader.js";

/** A work as a catalogue lists it. */
export interface Paper {
  title: string;
  abstract?: string | null;
  publication: Publication;
  /** Corrections, retractions and the like, each as a sentence. */
  notices?: string[];
}

/**
 * A paper as a source: its full text where that was had, else its abstract.
 * Undefined when there is neither, unless it is retracted, which the reader must hear of.
 */
export async function paperAt(
  url: string,
  paper: Paper,
  fullText: SiteDocument | undefined,
  access: SiteAccess,
): Promise<SiteDocument | undefined> {
  const { title, abstract, publication, notices = [] } = paper;
  const hasMore = fullText && fullText.document.markdown.length > (abstract?.length ?? 0);
  if (fullText && (hasMore || fullText.document.scannedPages?.length)) {
    const document = described(fullText.document, title, publication);
    return { url: fullText.url, document: { ...document, warnings: [...notices, ...document.warnings] } };
  }
  if (!abstract && !publication.retracted) return undefined;
  const { authors, published, container, doi } = publication;
  const parts = [
    ...notices.map(paragraph),
    details({ Authors: authors?.join(", "), Published: published, In: container, DOI: doi }),
    abstract && `## Abstract\n\n${paragraph(abstract)}`,
  ];
  const warnings = [...notices, "Only the abstract and details of this work could be read."];
  return compose({ url, title, parts, metadata: publication, warnings }, access);
}
