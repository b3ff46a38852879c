import { SourceboundError } from "../common/errors.js";
import { citedUrl, urlsInEntry } from "./audit/addresses.js";
import { type Citer, readCitedLine } from "./audit/cited-line.js";
import { separateReferences } from "./audit/reference-entries.js";
import { isFixedHeading } from "./labels.js";
import { GENERATOR } from "./parts/compose.js";
import { readBackFindings } from "./print/read-back.js";
import { splitClaims } from "./split-claims.js";
import { mapText, type Node } from "./tree/nodes.js";
import { readNodes } from "./tree/read-markdown.js";
import { MARK_SIGNS, writeNodes } from "./tree/write-markdown.js";

export interface CitedClaim {
  text: string;
  urls: string[];
  /** For a table row, the header row. */
  context?: string;
  /** It cites a reference that has no address, such as a book. */
  citesUnlinked?: true;
}

export interface ParsedReport {
  claims: CitedClaim[];
}

const MAX_CHARACTERS = 2_000_000;
const MAX_LINKS = 9999;
const UNLINKED = 0;
const COLOPHON = new RegExp(String.raw`^\*${GENERATOR} · \d{4}-\d\d-\d\d · .*\*$`, "m");
const PLAIN_COLOPHON = new RegExp(String.raw`\n${GENERATOR} · \d{4}-\d\d-\d\d · .*\s*$`);
const OUR_MARK = new RegExp(String.raw` \*\([${Object.values(MARK_SIGNS).join("")}] (?:\\.|[^*\\\n]){1,300}\)\*`, "g");
const OUR_NOTICE = new RegExp(String.raw`^> ${MARK_SIGNS.doubtful} \*\*.*$`, "gm");
const FRONT_MATTER = /^---\r?\n(?=\w+:)[\s\S]{0,5000}?\n---\r?\n/;

/** The claims in anyone's Markdown report, each with the pages that it cites. `url` resolves relative links. */
export function parseReport(markdown: string, url?: string): ParsedReport {
  if (markdown.length > MAX_CHARACTERS) {
    throw new SourceboundError("too-large", "The report has more than two million characters. Check it in parts.");
  }
  const text = markdown.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
  const findings = readBackFindings(text);
  if (findings !== undefined) return readClaims(findings, { url });
  if (COLOPHON.test(text)) return readClaims(withoutApparatus(text), { url });
  if (PLAIN_COLOPHON.test(text)) return readClaims(findingsOfWordFile(text), { url });
  const { prose, entries } = separateReferences(text.replace(FRONT_MATTER, ""));
  return readClaims(prose, { url, entries });
}

/** Of a report of ours, only the findings and the addresses that they cite. */
function withoutApparatus(report: string): string {
  const rule = report.lastIndexOf("\n\n---\n\n## ");
  const findings = report
    .slice(0, rule < 0 ? undefined : rule)
    .replace(OUR_NOTICE, "")
    .replace(OUR_MARK, "");
  const definitions = report.slice(Math.max(0, rule)).match(/^\[\d[^\]\n]*\]: .*$/gm) ?? [];
  const contents = /^\*\*.*\*\*\n\n(?:- \[.*\]\(#\S*\)\n)+/m;
  return `${findings.replace(contents, "")}\n\n${definitions.join("\n")}`;
}

/** A Word file of an earlier release has no rule below its findings, so they end at the first heading that code wrote. */
function findingsOfWordFile(report: string): string {
  const sections = report.split(/^(?=# )/m);
  const end = sections.findIndex((section, i) => i > 0 && isFixedHeading(section.slice(2, section.indexOf("\n"))));
  return sections
    .slice(0, end < 0 ? -2 : end)
    .join("")
    .replace(OUR_NOTICE, "")
    .replace(OUR_MARK, "");
}

/** With no `entries`, as for a report of ours, links are all that cite. */
export function readClaims(
  prose: string,
  { url, entries }: { url?: string; entries?: Map<string, string> },
): ParsedReport {
  const { nodes, definitions } = readNodes(prose);
  const ids = new Map<string, number>();
  const idOf = (address: string): number => {
    if (!ids.has(address)) ids.set(address, ids.size + 1);
    if (ids.size <= MAX_LINKS) return ids.get(address) ?? UNLINKED;
    throw new SourceboundError("too-large", `The report cites more than ${MAX_LINKS} pages. Check it in parts.`);
  };
  const urlsByEntry = new Map([...(entries ?? [])].map(([key, entry]) => [key, urlsInEntry(entry, definitions, url)]));
  const citer: Citer = {
    definitions,
    citesBareAddresses: entries !== undefined,
    link: (href) => [citedUrl(href, url) ?? []].flat().map(idOf),
    entry(key) {
      const defined = entries && definitions[key];
      if (defined) return citer.link(defined.href);
      const urls = urlsByEntry.get(key);
      return urls?.length === 0 ? [UNLINKED] : urls?.map(idOf);
    },
  };

  const body = writeNodes(mapText(nodes.map(withNamedRows), (line) => readCitedLine(line, citer)));
  const addresses = [...ids.keys()];
  const claims = splitClaims(body).map(
    ({ text, sourceIds, context }): CitedClaim => ({
      text,
      urls: sourceIds.flatMap((id) => addresses[id - 1] ?? []),
      ...(context && { context }),
      ...(sourceIds.includes(UNLINKED) && { citesUnlinked: true }),
    }),
  );
  return { claims };
}

/** A link alone on a line only cites, but in a table's first column it is the row's subject. A space keeps its words. */
function withNamedRows(node: Node<string>): Node<string> {
  if (node.kind !== "table") return node;
  return { ...node, rows: node.rows.map(([subject = "", ...cells]) => [`&#32;${subject}`, ...cells]) };
}
