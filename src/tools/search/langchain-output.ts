import { z } from "zod";
import { hashOf } from "../../common/hash.js";
import { parseJson } from "../../common/parse-json.js";
import { readDocument } from "./langchain-document.js";
import type { RawHit } from "./provider.js";

/** What integrations call each part of a result. */
const NAMES = {
  url: ["url", "link", "href", "sourceURL", "source", "uri", "id"],
  title: ["title", "name", "heading"],
  text: ["content", "text", "snippet", "description", "summary", "body"],
  date: ["published", "publishedDate", "published_date", "date"],
};
const MAX_NESTING = 5;
const TITLE_LENGTH = 80;
const LINK = /https?:\/\/(?:[^\s<>"()[\]]|\([^\s()]{0,200}\))+/;
const NOTHING_FOUND = /^(no\b.{0,60}\b(results?|found|documents?|matches)\b|nothing found|suggestions:)/i;

const Fields = z.record(z.string(), z.unknown());
type Fields = z.infer<typeof Fields>;

/** The results in whatever a retriever or tool returned: documents, JSON of any usual shape, or text. */
export function readOutput(output: unknown, name: string, depth = 0): RawHit[] {
  if (depth > MAX_NESTING) return [];
  const deeper = (value: unknown): RawHit[] => readOutput(value, name, depth + 1);
  if (Array.isArray(output)) return output.flatMap(deeper);
  if (typeof output === "string") {
    // Some tools join JSON objects with commas and leave out the brackets.
    const json = /^\s*[[{"]/.test(output) ? (parseJson(output) ?? parseJson(`[${output}]`)) : undefined;
    return json === undefined ? fromText(output.trim(), name) : deeper(json);
  }
  if (typeof output !== "object" || output === null) return [];

  const fields: Fields = { ...output };
  if ("tool_call_id" in fields) return [fields.artifact, fields.content].map(deeper).find(({ length }) => length) ?? [];
  const document = readDocument(fields);
  if (document) return [document];
  const found = fromFields({ ...Fields.safeParse(fields.metadata).data, ...fields }, name);
  if (found && found.content === undefined) return [found];
  if ("pageContent" in fields) return [];
  const nested = resultsWithin(fields).flatMap(deeper);
  if (nested.length > 0) return nested;
  if (depth <= 1 && typeof fields.error === "string") throw new Error(fields.error);
  return found ? [found] : [];
}

/** The list of results in a wrapper, in preference to its other lists, such as images and related searches. */
function resultsWithin(fields: Fields): unknown[] {
  const holders = Object.entries(fields).filter(([, value]) => [value].flat()[0] instanceof Object);
  const likely = holders.filter(([key]) => /^(organic(_results)?|results|documents|items|hits|web|data)$/.test(key));
  return (likely.length > 0 ? likely : holders).map(([, value]) => value);
}

function fromFields(fields: Fields, name: string): RawHit | undefined {
  const valuesOf = (names: string[]): string[] =>
    names.map((field) => fields[field]).filter((value): value is string => typeof value === "string" && !!value.trim());
  const [title] = valuesOf(NAMES.title);
  const [text] = valuesOf(NAMES.text);
  const [date] = valuesOf(NAMES.date);
  const origins = valuesOf(NAMES.url);
  const url = origins.find((origin) => /^https?:\/\//i.test(origin));
  if (url) return { url, title, snippet: text, date };
  const fileName = valuesOf(["source"])[0]?.split(/[\\/]/).at(-1);
  return text === undefined ? undefined : { ...keepText(text, name, title ?? fileName), date };
}

function fromText(text: string, name: string): RawHit[] {
  if (!text || NOTHING_FOUND.test(text)) return [];
  // A list of results has an address in every paragraph or line; prose that mentions one does not.
  const withoutLeadIn = text.replace(/^.{0,200}:\n/, "");
  const list = [/\n\s*\n/, /\n/]
    .map((separator) => withoutLeadIn.split(separator).filter((entry) => entry.trim()))
    .filter((entries) => entries.every((entry) => LINK.test(entry)))
    .sort((a, b) => b.length - a.length)[0];
  return list?.length ? list.map(fromEntry) : [keepText(text, name)];
}

function fromEntry(entry: string): RawHit {
  const url = LINK.exec(entry)?.[0] ?? "";
  const [title, ...rest] = entry
    .replace(`](${url})`, "\n")
    .replace(url, "\n")
    .split("\n")
    .map((line) => line.replace(/^[\s*:[-]*(\d+\. \[?)?((title|url|link|source|snippet|content):)?/i, "").trim())
    .filter(Boolean);
  return { url: url.replace(/[.,;:]$/, ""), title, snippet: rest.join(" ") };
}

/** Text that cannot be fetched travels with its hit, under an address that is the same in every run. */
function keepText(content: string, name: string, title?: string): RawHit {
  const firstLine = content.trim().split("\n", 1)[0]?.replace(/^#+ /, "").slice(0, TITLE_LENGTH);
  const url = `retriever:${encodeURIComponent(name)}/${hashOf(content).slice(0, 16)}`;
  return { url, title: title ?? firstLine, snippet: content, content };
}
