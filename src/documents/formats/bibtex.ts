import type { Link } from "../../state/document.js";
import { escapeLine, heading, joinBlocks, linkTarget } from "./escape.js";
import { type Content, type Input, unreadable } from "./reader.js";
import { texText } from "./tex-text.js";

interface Entry {
  type: string;
  key: string;
  fields: Map<string, string>;
}

/** An entry ends at the next line that opens one, so that a missing brace costs only its own entry. */
const ENTRY_START = /(?<=^|[})])(?=[ \t]*@[a-z]+\s*[{(])/im;
const OPENING = /^\s*@([a-z]+)\s*[{(]\s*(?:([^\s,=]*)\s*,)?/i;
const FIELD_NAME = /(?:[\s,]|%[^\n]*\n)*([\w.:+-]+)\s*=/y;
/** Macros that are made of each other could otherwise double in size with each line. */
const MAX_MACRO = 500;
const VERBATIM = /^(?:url|doi|eprint|file)$/;
const PROSE = ["abstract", "annote", "annotation"];
/** What reference managers keep for themselves. */
const CLUTTER = /^(?:file|owner|timestamp|bdsk-.*|date-(?:added|modified))$/;

/** A bibliography, with a section for each entry. */
export function read({ text }: Input): Content {
  const macros = new Map<string, string>();
  const entries: Entry[] = [];
  const warnings: string[] = [];
  for (const source of text.split(ENTRY_START)) {
    const [opening, written = "", key = ""] = OPENING.exec(source) ?? [];
    const type = written.toLowerCase();
    if (!opening || type === "comment" || type === "preamble") continue;
    const { fields, isWhole } = readFields(source, opening.length, macros);
    if (!isWhole) warnings.push(`The entry "${key.slice(0, 100)}" is not valid BibTeX, so some of it may be missing.`);
    if (type === "string") for (const [name, value] of fields) macros.set(name, value.slice(0, MAX_MACRO));
    else entries.push({ type, key, fields });
  }
  if (entries.length === 0) throw unreadable("The BibTeX file holds no entry.");
  return { markdown: joinBlocks(entries.map(entryMarkdown)), links: entries.flatMap(linksOf), warnings };
}

function readFields(
  source: string,
  start: number,
  macros: Map<string, string>,
): { fields: Map<string, string>; isWhole: boolean } {
  const fields = new Map<string, string>();
  let at = start;
  function take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    if (match) at = pattern.lastIndex;
    return match;
  }

  for (let name = take(FIELD_NAME); name; name = take(FIELD_NAME)) {
    let value = "";
    do {
      const [, opener, word = ""] = take(/\s*(?:([{"])|([^\s,#{}()"]+))/y) ?? [];
      const end = opener ? endOfValue(source, at, opener) : at;
      value += opener ? source.slice(at, end) : (macros.get(word.toLowerCase()) ?? word);
      at = opener ? end + 1 : at;
    } while (take(/\s*#/y));
    fields.set(name[1]?.toLowerCase() ?? "", value);
  }
  return { fields, isWhole: take(/(?:[\s,]|%[^\n]*\n)*[})]/y) !== null };
}

/** Where the brace or quotation mark that closes a value stands. */
function endOfValue(source: string, start: number, opener: string): number {
  let depth = 0;
  for (let at = start; at < source.length; at++) {
    const sign = source[at];
    if (sign === "\\") at++;
    else if (depth === 0 && sign === (opener === "{" ? "}" : '"')) return at;
    else if (sign === "{") depth++;
    else if (sign === "}") depth--;
  }
  return source.length;
}

function entryMarkdown({ type, key, fields }: Entry): string {
  const shown = (name: string): string => {
    const value = fields.get(name) ?? "";
    const text = VERBATIM.test(name) ? value.replaceAll("\\", "") : texText(value);
    return name === "author" || name === "editor" ? text.replaceAll(" and ", "; ") : text;
  };
  const details = [...fields.keys()]
    .filter((name) => name !== "title" && !PROSE.includes(name) && !CLUTTER.test(name))
    .map((name) => `${name}: ${shown(name)}`);
  const list = [...details, `${type}: ${key}`].map((line) => `- ${escapeLine(line)}`).join("\n");
  return joinBlocks([heading(2, shown("title") || key), list, ...PROSE.map((name) => escapeLine(shown(name)))]);
}

function linksOf({ key, fields }: Entry): Link[] {
  const doi = /10\.\d{4,9}\/\S+/.exec(fields.get("doi") ?? "")?.[0];
  const url = URL.parse((doi ? `https://doi.org/${doi}` : (fields.get("url") ?? "")).replaceAll("\\", ""));
  return url && /^https?:$/.test(url.protocol)
    ? [{ url: linkTarget(url), text: texText(fields.get("title") ?? key) }]
    : [];
}
