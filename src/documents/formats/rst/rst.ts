import { escapeText } from "../escape.js";
import { read as readMarkdown } from "../markdown.js";
import { type Content, type Input, isoDate } from "../reader.js";
import { blocksMarkdown } from "./blocks.js";
import { type Definitions, inlineMarkdown } from "./inline.js";

const TARGET = /^ *\.\. _`?([^:`\n]{1,200})`?:\s{1,40}(https?:\S{1,2000})/gm;
const SUBSTITUTION = /^ *\.\. \|([^|\n]{1,80})\| +(replace|unicode|image):: *(.*(?:\n +[^:\s].*){0,5})/gm;
const MAX_SUBSTITUTION = 500;
const OPENING_CHARACTERS = 1500;

/** reStructuredText, with the roles and directives that Sphinx adds. No other file is ever opened. */
export function read(input: Input): Content {
  const lines = input.text.split("\n").map((line) => withoutTabs(line).trimEnd());
  const text = lines.join("\n");
  const warnings = new Set<string>();
  const markdown = blocksMarkdown(lines, definitionsIn(text), (warning) => warnings.add(warning));
  const content = readMarkdown({ ...input, text: markdown.replace(/^(?:---\s+)+/, "") });

  const field = (name: string): string | undefined =>
    new RegExp(`^:?${name}: +(.+)`, "im").exec(text.slice(0, OPENING_CHARACTERS))?.[1];
  const metadata = {
    authors: field("authors?")
      ?.replace(/ ?<[^<>]*>/g, "")
      .split(/[;,] */)
      .filter(Boolean),
    published: isoDate(field("date")),
  };
  return { ...content, title: field("title") ?? content.title, metadata, warnings: [...warnings] };
}

function withoutTabs(line: string): string {
  return line.split("\t").reduce((done, piece) => done + " ".repeat(8 - (done.length % 8)) + piece);
}

function definitionsIn(text: string): Definitions {
  const targets = new Map(
    [...text.matchAll(TARGET)].map(([, name = "", address = ""]) => [name.toLowerCase(), address]),
  );
  const substitutions = new Map<string, string>();
  for (const [, name = "", kind, written = ""] of text.matchAll(SUBSTITUTION)) {
    const value = written.slice(0, MAX_SUBSTITUTION);
    if (kind === "replace") substitutions.set(name, inlineMarkdown(value, { targets, substitutions: new Map() }));
    // An icon in a table is known by its name, as |yes| or |no|.
    else substitutions.set(name, escapeText(kind === "image" ? name : charactersOf(value)));
  }
  return { targets, substitutions };
}

/** From codes such as "U+2212 .. minus sign". */
function charactersOf(codes: string): string {
  return (codes.split(" ..")[0] ?? "").replace(/(?:U\+|0x|\\[ux]|&#x)([\da-f]{1,5});? ?/gi, (_, hex: string) =>
    String.fromCodePoint(Number.parseInt(hex, 16)),
  );
}
