import type { Source } from "../../state/result.js";
import { safeUrl } from "../links.js";
import { titleOf } from "../parts/references.js";
import { collapseSpaces } from "../tree/runs.js";
import { familyOf, type Name, nameOf } from "./names.js";

/** One entry of a bibliography. All of its text is on one line. */
export interface Work {
  /** Unique, and made of ASCII letters and digits. */
  key: string;
  kind: NonNullable<Source["kind"]>;
  title: string;
  authors: Name[];
  container?: string;
  /** Year, month and day, as far as they are known. */
  published: number[];
  accessed: number[];
  doi?: string;
  arxivId?: string;
  url?: string;
  retracted: boolean;
}

const MIN_TITLE_LETTERS = 20;

/** One entry for each work, however often it was met; retracted work comes last. */
export function worksOf(sources: Source[]): Work[] {
  const keys = new Set<string>();
  const works = groupVersions(sources).map((versions) => {
    const work = merge(versions);
    let key = work.key;
    for (let n = 2; keys.has(key); n++) key = work.key + n;
    keys.add(key);
    return { ...work, key };
  });
  return works.sort((a, b) => Number(a.retracted) - Number(b.retracted));
}

type Versions = [Source, ...Source[]];

function groupVersions(sources: Source[]): Versions[] {
  const groups = new Set<Versions>();
  const groupByIdentity = new Map<string, Versions>();
  for (const source of sources) {
    const matches = identitiesOf(source).map((identity) => groupByIdentity.get(identity));
    const known = new Set(matches.filter((versions) => versions !== undefined));
    const [group, ...others] = [...known].filter((versions) => !versions.some((other) => areDistinct(source, other)));
    const joined: Versions = group ?? [source];
    if (group) joined.push(...others.flat(), source);
    for (const other of others) groups.delete(other);
    groups.add(joined);
    for (const identity of joined.flatMap(identitiesOf)) groupByIdentity.set(identity, joined);
  }
  return [...groups];
}

/** Two journal articles with their own DOIs are two works, even under one title. */
function areDistinct(a: Source, b: Source): boolean {
  return a.kind === "article" && b.kind === "article" && Boolean(a.doi && b.doi) && a.doi !== b.doi;
}

function identitiesOf({ url, doi, arxivId, title, authors = [], kind }: Source): string[] {
  const arxiv = arxivId ?? /^10\.48550\/arxiv\.(.+)/i.exec(doi ?? "")?.[1];
  const letters = lettersOf(title.replace(/^retracted(?: article)?:/i, ""));
  const firstAuthor = authors[0] && lettersOf(familyOf(nameOf(authors[0])));
  const isPaper = (kind === "article" || kind === "preprint") && letters.length >= MIN_TITLE_LETTERS;
  return [
    `url ${url}`,
    ...(doi ? [`doi ${doi.toLowerCase()}`] : []),
    ...(arxiv ? [`arxiv ${arxiv.replace(/v\d+$/, "")}`] : []),
    ...(isPaper && firstAuthor ? [`title ${letters} ${firstAuthor}`] : []),
  ];
}

/** The journal's version speaks for the work; the others fill in what it lacks. */
function merge(versions: Versions): Work {
  const best = versions.find(({ kind }) => kind === "article") ?? versions[0];
  const field = (name: "container" | "published" | "doi" | "arxivId"): string | undefined =>
    collapseSpaces([best, ...versions].find((version) => version[name])?.[name] ?? "").trim() || undefined;
  const named = [best, ...versions].find((version) => version.authors?.length)?.authors ?? [];
  const authors = named.filter(lettersOf).map(nameOf);
  const title = collapseSpaces(best.title).replaceAll("`", "").trim() || collapseSpaces(titleOf(best));
  const published = dateParts(field("published"));
  const keyWords = [authors[0] && familyOf(authors[0]), published[0], title.match(/\p{L}{4,}/u)?.[0]];
  return {
    key:
      lettersOf(keyWords.join(""))
        .replace(/[^a-z\d]/g, "")
        .slice(0, 40) || "source",
    kind: best.kind ?? (best.url.startsWith("file:") ? "file" : "webpage"),
    title,
    authors,
    container: field("container"),
    published,
    accessed: dateParts(best.accessedAt),
    doi: field("doi"),
    arxivId: field("arxivId"),
    url: safeUrl(best.url),
    retracted: versions.some((version) => version.retracted),
  };
}

function lettersOf(text: string): string {
  return text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function dateParts(date: string | undefined): number[] {
  const parts = /^(\d{4})(?:-(0[1-9]|1[0-2])(?:-(\d\d))?)?/.exec(date ?? "") ?? [];
  return parts.slice(1).filter(Boolean).map(Number);
}

export function joinDate(parts: number[], separator: string): string {
  return parts.map((part) => String(part).padStart(2, "0")).join(separator);
}
