import { z } from "zod";
import { hashOf } from "../../common/hash.js";
import { parseJson } from "../../common/parse-json.js";
import { isWeb, RETRIEVED_DOCUMENT } from "../../text/url.js";
import type { RawHit } from "./provider.js";

type Metadata = Record<string, unknown>;

/** What loaders call each thing in a document's metadata. */
const NAMES = {
  source: [
    "url",
    "link",
    "href",
    "sourceURL",
    "source",
    "uri",
    "file_path",
    "filePath",
    "path",
    "filename",
    "file_name",
    "fileName",
  ],
  parent: ["doc_id", "docId", "document_id", "documentId", "parent_id", "parentId", "file_id", "fileId"],
  title: ["title", "name"],
  date: ["published", "publishedDate", "published_date", "date"],
};
const TITLE_LENGTH = 80;
const MAX_NAME_LENGTH = 300;
/** Some stores put the vector, or the whole file, in the metadata. */
const MAX_VALUE_LENGTH = 4000;

const Fields = z.object({
  pageContent: z.string().optional().catch(undefined),
  page_content: z.string().optional().catch(undefined),
  id: z
    .union([z.string(), z.number().transform(String)])
    .optional()
    .catch(undefined),
  metadata: z.record(z.string(), z.unknown()).catch({}),
});
const PageNumber = z.union([z.number(), z.string().regex(/^\d+$/).transform(Number)]).pipe(z.int().min(0).max(1e6));

/** A LangChain Document as a hit that brings its own text. All chunks of one document get the same address. */
export function readDocument(fields: Record<string, unknown>): RawHit | undefined {
  const { pageContent, page_content, id, metadata } = Fields.parse(fields);
  const text = pageContent ?? page_content;
  if (!text?.trim()) return undefined;
  const [title] = valuesOf(metadata, NAMES.title);
  const fileName = valuesOf(metadata, NAMES.source).find(isPath)?.split(/[\\/]/).at(-1);
  const firstLine = text.trim().split("\n", 1)[0]?.replace(/^#+ /, "").slice(0, TITLE_LENGTH);
  return {
    url: webAddressIn(metadata) ?? ownAddress(namesOf(metadata), id ?? hashOf(text)),
    title: title || fileName || firstLine,
    snippet: text,
    date: valuesOf(metadata, NAMES.date)[0],
    chunks: [{ id, page: pageIn(metadata), metadata: storable(metadata), text }],
  };
}

function valuesOf(metadata: Metadata, names: string[]): string[] {
  return names.flatMap((name) => {
    const value = metadata[name];
    return typeof value === "string" || typeof value === "number" ? String(value).trim() || [] : [];
  });
}

function isPath(source: string): boolean {
  return /[\\/]|\.\w{1,5}$/.test(source);
}

function webAddressIn(metadata: Metadata): string | undefined {
  const url = valuesOf(metadata, [...NAMES.source, "id"])
    .map((source) => URL.parse(source))
    .find(isWeb);
  if (!url) return undefined;
  url.username = "";
  url.password = "";
  return url.href;
}

/** What the chunks of one document have in common, and those of another have not. */
function namesOf(metadata: Metadata): string[] {
  const sources = valuesOf(metadata, NAMES.source);
  const parent = valuesOf(metadata, NAMES.parent).slice(0, 1);
  const path = sources.find(isPath);
  if (path) return [...parent, path];
  // A source such as "blob" or "notion" names the loader, and not the document.
  const own = [...parent, ...valuesOf(metadata, [...NAMES.title, "id"])];
  return [...sources.slice(0, 1), ...own.slice(0, 1)];
}

/** The retriever's name is no part of it, so that two retrievers over one corpus give the same sources. */
function ownAddress(names: string[], fallback: string): string {
  const name = (names.join(":") || fallback).replace(/\p{Cs}/gu, "\ufffd");
  return RETRIEVED_DOCUMENT + (name.length > MAX_NAME_LENGTH ? hashOf(name) : encodeURIComponent(name));
}

/** From 1. */
function pageIn(metadata: Metadata): number | undefined {
  const numberOf = (value: unknown): number | undefined => PageNumber.safeParse(value).data;
  const { loc, pageNumber, page_number, page } = metadata;
  const stated = [Object(loc).pageNumber, pageNumber, page_number].map(numberOf).find(Boolean);
  const bare = numberOf(page);
  // Python's PDF loaders count from 0, and are known by these fields.
  const countsFromZero = "total_pages" in metadata || "page_label" in metadata;
  return stated ?? (bare !== undefined && countsFromZero ? bare + 1 : bare || undefined);
}

/** As JSON would bring it back, since a resumed run must give the same. What JSON cannot hold is left out. */
function storable(metadata: Metadata): Metadata {
  const entries = Object.entries(metadata).flatMap(([name, value]) => {
    try {
      const json = JSON.stringify(value, (_, inner: unknown) => (typeof inner === "bigint" ? String(inner) : inner));
      return json && json.length <= MAX_VALUE_LENGTH ? [[name, parseJson(json)]] : [];
    } catch {
      return [];
    }
  });
  return Object.fromEntries(entries);
}
