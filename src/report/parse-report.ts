import { SourceboundError } from "../common/errors.js";
import type { Link } from "../state/document.js";
import { citedUrl, urlsInEntry } from "./audit/addresses.js";
import { LOST_NOTE, withoutAssistantMarks } from "./audit/assistant-marks.js";
import { type Citer, readCitedLine } from "./audit/cited-line.js";
import { type Placement, placeStatements } from "./audit/place-statements.js";
import { separateReferences } from "./audit/reference-entries.js";
import { withLinkedWords, withWholeAddresses } from "./audit/wrapped-addresses.js";
import { isReferencesTitle } from "./draft/reference-list.js";
import { isFixedHeading } from "./labels.js";
import { GENERATOR } from "./parts/compose.js";
import { readBackFindings } from "./print/read-back.js";
import { splitClaims } from "./split-claims.js";
import { mapText, type Node } from "./tree/nodes.js";
import { readNodes } from "./tree/read-markdown.js";
import { MARK_SIGNS, writeNodes } from "./tree/write-markdown.js";

export interface CitedClaim extends Placement {
  text: string;
  urls: string[];
  /** For a table row, the header row. */
  context?: string;
  /** It cites a reference that has no address, such as a book. */
  citesUnlinked?: true;
  /** A report of ours marks it as its writer's reasoning. */
  isReasoning?: true;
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
const REASONING = MARK_SIGNS.reasoning;
const OUR_LEGEND = new RegExp(`^[*_]?${REASONING} .*$`, "m");
// The sign follows its sentence's stop, and would be read as opening the next.
const AFTER_STOP = new RegExp(String.raw`(\\?[.!?:。！？]["”’)*]*(?: ?\[\d+\])*) ?${REASONING}`, "g");
const CITES_PLAINLY = /\[\^?\d{1,4}\\?[\],]|【\d/g;
const FRONT_MATTER = /^---\r?\n(?=\w+:)[\s\S]{0,5000}?\n---\r?\n/;

/**
 * The claims in anyone's Markdown report, each with the pages that it cites. `url` resolves relative links, and `links`
 * are those of the PDF that it was read from.
 */
export function parseReport(markdown: string, url?: string, links: Link[] = []): ParsedReport {
  if (markdown.length > MAX_CHARACTERS) {
    throw new SourceboundError("too-large", "The report has more than two million characters. Check it in parts.");
  }
  const text = markdown.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n");
  const findings = readBackFindings(text);
  if (findings !== undefined) return readClaims(findings, { url });
  if (COLOPHON.test(text)) return readClaims(withoutApparatus(text), { url });
  if (PLAIN_COLOPHON.test(text)) return readClaims(findingsOfWordFile(text), { url });
  const restored = withWholeAddresses(withLinkedWords(text.replace(FRONT_MATTER, ""), links), links);
  const { prose, entries } = separateReferences(restored);
  return readClaims(withoutAssistantMarks(prose, entries), { url, entries: new Map([...entries, [LOST_NOTE, ""]]) });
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
  const { nodes, definitions } = readNodes(entries ? prose : prose.replace(OUR_LEGEND, ""));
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
    // A stray bracket, as in an index, does not make a style.
    bareIn: entries && (prose.match(CITES_PLAINLY)?.length ?? 0) <= entries.size / 10 ? prose : undefined,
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
  const marked = entries ? body : body.replace(AFTER_STOP, ` ${REASONING}$1`);
  const statements = splitClaims(marked);
  const placements = placeStatements(marked, statements);
  const claims = statements.map(
    ({ text, sourceIds, context }, i): CitedClaim => ({
      text,
      ...placements[i],
      ...(!entries && text.includes(REASONING) && { text: text.replaceAll(` ${REASONING}`, ""), isReasoning: true }),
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
  const marked = (cell: string, column: number): string => {
    if (column === 0) return `&#32;${cell}`;
    // Under "Sources", bare numbers cite.
    return isReferencesTitle(node.header[column] ?? "") && /^\d[\d, ]*$/.test(cell) ? `\\[${cell}\\]` : cell;
  };
  return { ...node, rows: node.rows.map((row) => row.map(marked)) };
}
