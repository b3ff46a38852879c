import { parse } from "yaml";
import { z } from "zod";
import type { Link, Metadata } from "../../state/document.js";
import { readBlocks } from "../../text/blocks.js";
import { plainText } from "../../text/inline.js";
import { statusInLines } from "../status.js";
import { resolveLinks } from "./markdown-links.js";
import { type Content, type Input, isoDate } from "./reader.js";

const FRONT_MATTER = /^\s*(---|\+\+\+)[ \t]*\n([\s\S]{0,20000}?)\n(?:\1|\.\.\.)[ \t]*(?:\n|$)/;

const optionalText = z.string().optional().catch(undefined);
const Author = z.union([z.string(), z.object({ name: z.string() }).transform(({ name }) => name)]);
const Authors = z
  .union([Author.transform((name) => [name]), z.array(Author)])
  .optional()
  .catch(undefined);
const FrontMatter = z.looseObject({
  title: optionalText,
  description: optionalText,
  date: optionalText,
  lang: optionalText,
  author: Authors,
  authors: Authors,
});

export function read({ text, url }: Input): Content {
  const { body, title, metadata } = splitFrontMatter(text);
  const blocks = readBlocks(body);
  const { markdown, links, images } = resolveLinks(body, blocks, url);
  const labelled = ({ url, text }: Link): Link => ({ url, text: plainText(text) });
  const headings = blocks.filter((block) => block.kind === "heading");
  const first = headings.find((heading) => heading.level === 1) ?? headings[0];
  return { title: title ?? first?.text, markdown, links: links.map(labelled), images: images.map(labelled), metadata };
}

function splitFrontMatter(text: string): { body: string; title?: string; metadata: Metadata } {
  const [whole = "", mark, fields = ""] = FRONT_MATTER.exec(text) ?? [];
  // Of TOML, only the simple `key = value` lines matter here, and those read as YAML once the sign is changed.
  const yaml = mark === "+++" ? (fields.match(/^\w+ *=.*/gm) ?? []).join("\n").replace(/^(\w+) *=/gm, "$1: ") : fields;
  const { data } = FrontMatter.safeParse(parseLoosely(yaml));
  if (!data) return { body: text, metadata: {} };
  const { title, description, date, lang, author, authors } = data;
  const metadata = {
    description,
    published: isoDate(date),
    language: lang,
    authors: authors ?? author,
    status: statusIn(data),
  };
  return { body: text.slice(whole.length), title, metadata };
}

/** From `status: draft`, `draft: true` or `superseded_by: 12`. */
function statusIn(fields: Record<string, unknown>): string | undefined {
  const lines = Object.entries(fields).flatMap(([name, value]) => {
    if (typeof value !== "string") return [];
    if (/^(?:true|yes)$/i.test(value)) return name;
    return /status$|by$/i.test(name) ? `${name.replace(/^.*status$/i, "status")}: ${value}` : [];
  });
  return statusInLines(lines);
}

function parseLoosely(yaml: string): unknown {
  try {
    // "failsafe" keeps every value as the text that was typed.
    return parse(yaml, { schema: "failsafe", logLevel: "error", uniqueKeys: false });
  } catch {
    // Site generators forgive what YAML does not, such as a colon within a title.
    const pairs = [...yaml.matchAll(/^(\w+): (.*)/gm)].map(([, key, value]) => [key, value?.trim()]);
    return /^\w+:/.test(yaml) ? Object.fromEntries(pairs) : undefined;
  }
}
