import type { Source } from "../../state/result.js";
import { shorten } from "../../text/format.js";
import { fill, type Labels } from "../labels.js";
import { placeOf } from "../links.js";
import type { Node } from "../tree/nodes.js";
import { plain } from "../tree/runs.js";
import { bold, list, paragraph, SEPARATOR } from "./phrases.js";

export interface References {
  cited: Source[];
  retracted: Source[];
  uncited: Source[];
  /** Retracted work included. */
  citedCount: number;
}

type Grade = "high" | "medium" | "low";

export function groupSources(sources: Source[], citedIds: Set<number>): References {
  const sorted = sources.toSorted((a, b) => a.id - b.id);
  const standing = sorted.filter((source) => !source.retracted);
  return {
    cited: standing.filter(({ id }) => citedIds.has(id)),
    retracted: sorted.filter((source) => source.retracted),
    uncited: standing.filter(({ id }) => !citedIds.has(id)),
    citedCount: citedIds.size,
  };
}

export function gradeOf(score: number): Grade {
  if (score >= 0.7) return "high";
  return score >= 0.4 ? "medium" : "low";
}

export function titleOf({ title, url }: Source): string {
  return shorten(title.trim() || placeOf(url) || url, 200);
}

/** Who published it, where and when, and how we came by it. */
export function provenanceOf(source: Source, labels: Labels): string {
  const { authors = [], container, published, doi, copies = [], recalledFrom } = source;
  const otherPlaces = [...new Set(copies.map(placeOf))].filter((place) => place && place !== placeOf(source.url));
  const parts = [
    shorten(authors.length > 3 ? `${authors[0]} et al.` : authors.join("; "), 120),
    shorten(container ?? placeOf(source.url), 120),
    published,
    doi && `doi:${doi}`,
    otherPlaces.length > 0 && `${labels.alsoAt} ${otherPlaces.slice(0, 3).join(", ")}`,
    recalledFrom && fill(labels.recalled, { name: recalledFrom }),
    fill(labels.accessed, { date: source.accessedAt.slice(0, 10) }),
  ];
  return parts.filter(Boolean).join(SEPARATOR);
}

export function qualityOf({ quality, qualityReasons }: Source, labels: Labels): string {
  const reasons = qualityReasons.length > 0 ? ` (${qualityReasons.join("; ")})` : "";
  return `${labels.quality}: ${labels[gradeOf(quality)]}${reasons}`;
}

/** The References section. `linkOf` lets a format link the titles as well as the numbers. */
export function referenceNodes(
  { cited, retracted, uncited }: References,
  labels: Labels,
  linkOf: (source: Source) => string | undefined = () => undefined,
): Node[] {
  const entry = (source: Source, ...details: string[]): Node[] => {
    const title = plain(titleOf(source), { bold: details.length > 0, href: linkOf(source) });
    return [paragraph([{ kind: "citation", id: source.id }], " ", title, ...details.map((part) => SEPARATOR + part))];
  };
  const inFull = (source: Source): Node[] => entry(source, provenanceOf(source, labels), qualityOf(source, labels));
  const group = (title: string, items: Node[][]): Node[] => {
    return items.length > 0 ? [paragraph(bold(title)), ...list(items)] : [];
  };
  const briefly = uncited.map((source) => entry(source));
  return [
    ...list(cited.map(inFull)),
    ...group(labels.retractedWork, retracted.map(inFull)),
    ...group(labels.alsoRead, briefly),
  ];
}
