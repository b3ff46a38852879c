import type { Name } from "./names.js";
import { joinDate, type Work } from "./works.js";

const MONTHS = "jan feb mar apr may jun jul aug sep oct nov dec".split(" ");
// BibTeX counts braces even after a backslash, so a lone one must be spelt out.
const COMMANDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "{": "\\textbraceleft{}",
  "}": "\\textbraceright{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
};

export function toBibtex(works: Work[]): string {
  const entries = works.map((work, i) => {
    const opensRetracted = work.retracted && !works[i - 1]?.retracted;
    return (opensRetracted ? "% Retracted work\n\n" : "") + entryOf(work);
  });
  return entries.join("\n");
}

function entryOf(work: Work): string {
  const isArticle = work.kind === "article" && work.container !== undefined;
  const [year, month] = work.published;
  const fields = {
    author: work.authors.map(authorOf).join(" and "),
    // The inner braces keep a style from changing the title's capitals.
    title: `{${escapeTex(work.title)}}`,
    [isArticle ? "journal" : "howpublished"]: escapeTex(work.container ?? ""),
    year,
    doi: verbatim(work.doi),
    eprint: verbatim(work.arxivId),
    archiveprefix: work.arxivId && "arXiv",
    url: verbatim(work.url),
    urldate: joinDate(work.accessed, "-"),
    note: work.retracted && "Retracted",
  };
  const lines = Object.entries(fields).flatMap(([name, value]) => (value ? `  ${name} = {${value}},` : []));
  if (month) lines.push(`  month = ${MONTHS[month - 1]},`);
  return `@${isArticle ? "article" : "misc"}{${work.key},\n${lines.join("\n")}\n}\n`;
}

function authorOf(name: Name): string {
  return "literal" in name ? `{${escapeTex(name.literal)}}` : `${escapeTex(name.family)}, ${escapeTex(name.given)}`;
}

function escapeTex(text: string): string {
  return text.replace(/[\\{}~^<>&%$#_]/g, (special) => COMMANDS[special] ?? `\\${special}`);
}

/** Addresses are read without escapes, so what would end the field is percent-encoded. */
function verbatim(address: string | undefined): string | undefined {
  return address?.replace(/[{}\\ ]/g, encodeURIComponent);
}
