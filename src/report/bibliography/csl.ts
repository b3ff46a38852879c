import type { Work } from "./works.js";

const TYPES: Record<Work["kind"], string> = {
  article: "article-journal",
  preprint: "article",
  standard: "standard",
  software: "software",
  webpage: "webpage",
  file: "document",
};

export function toCsl(works: Work[]): string {
  const items = works.map((work) => ({
    id: work.key,
    type: TYPES[work.kind],
    title: work.title,
    author: work.authors.length > 0 ? work.authors : undefined,
    "container-title": work.container,
    issued: dateOf(work.published),
    accessed: dateOf(work.accessed),
    DOI: work.doi,
    URL: work.url,
    archive: work.arxivId && "arXiv",
    archive_location: work.arxivId,
    note: work.retracted ? "Retracted" : undefined,
  }));
  return `${JSON.stringify(items, null, 2)}\n`;
}

function dateOf(parts: number[]): { "date-parts": number[][] } | undefined {
  return parts.length > 0 ? { "date-parts": [parts] } : undefined;
}
