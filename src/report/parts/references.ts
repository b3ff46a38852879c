import type { Source } from "../../state/result.js";
import { shorten } from "../../text/format.js";
import { fill, type Labels } from "../labels.js";
import { placeOf } from "../links.js";
import type { Node } from "../tree/nodes.js";
import { bold, list, paragraph, SEPARATOR } from "./phrases.js";

export interface References {
  cited: Source[];
  retracted: Source[];
  uncited: Source[];
  /** Retracted work included. */
  citedCount: number;
  /** The grade that most of the cited sources share, which is then said once. */
  usualGrade?: Grade;
}

type Grade = "high" | "medium" | "low";

const MIN_SHARING_A_GRADE = 3;

export function groupSources(sources: Source[], citedIds: Set<number>): References {
  const sorted = sources.toSorted((a, b) => a.id - b.id);
  const standing = sorted.filter((source) => !source.retracted);
  const cited = standing.filter(({ id }) => citedIds.has(id));
  const isUsual = (grade: Grade): boolean => {
    const count = cited.filter(({ quality }) => gradeOf(quality) === grade).length;
    return count >= MIN_SHARING_A_GRADE && count >= cited.length / 2;
  };
  return {
    cited,
    retracted: sorted.filter((source) => source.retracted),
    uncited: standing.filter(({ id }) => !citedIds.has(id)),
    citedCount: citedIds.size,
    usualGrade: (["high", "medium"] as const).find(isUsual),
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
  return [...new Set(parts.filter(Boolean))].join(SEPARATOR);
}

export function qualityOf({ quality, qualityReasons }: Source, labels: Labels): string {
  const reasons = qualityReasons.length > 0 ? ` (${qualityReasons.join("; ")})` : "";
  return `${labels.quality}: ${labels[gradeOf(quality)]}${reasons}`;
}

/** What a list of references says of one source's quality: nothing if it is the usual, and the reasons if it is low. */
export function unusualQualityOf(source: Source, { usualGrade }: References, labels: Labels): string | undefined {
  const grade = gradeOf(source.quality);
  if (grade === usualGrade) return undefined;
  return grade === "low" ? qualityOf(source, labels) : `${labels.quality}: ${labels[grade]}`;
}

export function usualQualityOf({ usualGrade }: References, labels: Labels): string | undefined {
  return usualGrade && fill(labels.usualQuality, { grade: labels[usualGrade] });
}

/** What follows a source's title in a list of references. */
export function detailsOf(source: Source, references: References, labels: Labels): string {
  const parts = [provenanceOf(source, labels), unusualQualityOf(source, references, labels)];
  return parts.flatMap((part) => (part ? SEPARATOR + part : [])).join("");
}

/** The References section. */
export function referenceNodes(references: References, labels: Labels): Node[] {
  const entry = (source: Source): Node[] => [
    paragraph([{ kind: "citation", id: source.id }], " ", bold(titleOf(source)), detailsOf(source, references, labels)),
  ];
  const usual = usualQualityOf(references, labels);
  const retracted = list(references.retracted.map(entry));
  return [
    ...(usual ? [paragraph(usual)] : []),
    ...list(references.cited.map(entry)),
    ...(retracted.length > 0 ? [paragraph(bold(labels.retractedWork)), ...retracted] : []),
  ];
}
