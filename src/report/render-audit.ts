import type { Claim, Conflict, Skipped, Source } from "../state/result.js";
import { createLinkingWriter } from "./citation-links.js";
import { ENGLISH_LABELS } from "./labels.js";
import { skippedLine } from "./parts/about.js";
import { conflictItem, verdictItem } from "./parts/caveats.js";
import { heading } from "./parts/compose.js";
import { bold, list, methodCounts, paragraph, verdictCounts } from "./parts/phrases.js";
import { groupSources, referenceNodes } from "./parts/references.js";
import { isDoubtful } from "./settle-claims.js";
import type { Node } from "./tree/nodes.js";

export interface Audit {
  claims: Claim[];
  conflicts?: Conflict[];
  sources: Source[];
  /** Cited links that could not be read. */
  skipped: Skipped[];
}

const labels = ENGLISH_LABELS;
const PASSAGES_PER_CLAIM = 2;

/** What `sourcebound check` prints: each claim's verdict and passage, the doubtful ones first. */
export function renderAudit({ claims, conflicts = [], sources, skipped }: Audit): string {
  const items = (wanted: (claim: Claim) => boolean): Node[] =>
    list(claims.flatMap((claim, i) => (wanted(claim) ? [verdictItem(claim, i, labels, PASSAGES_PER_CLAIM)] : [])));
  const ids = sources.map((source) => source.id);
  const { write, definitions } = createLinkingWriter(new Map(sources.map((source) => [source.id, source])), labels);

  const text = write([
    heading(1, "Citation check"),
    ...summary(claims, skipped),
    ...section(labels.doubts, items(isDoubtful)),
    ...section(labels.conflicts, list(conflicts.map(conflictItem))),
    ...section("Links that could not be read", list(skipped.map((link) => [paragraph(skippedLine(link))]))),
    ...section(
      "Claims that could not be checked",
      items(({ verdict }) => verdict === "unchecked"),
    ),
    ...section(
      "Supported claims",
      items(({ verdict }) => verdict === "supported"),
    ),
    ...section("Sources read", referenceNodes(groupSources(sources, new Set(ids)), labels)),
  ]);
  return `${[text, definitions()].filter(Boolean).join("\n\n")}\n`;
}

function summary(claims: Claim[], skipped: Skipped[]): Node[] {
  if (claims.length === 0) return [paragraph("No claim was found in this report.")];
  const lines: [string, string][] = [
    [labels.claims, verdictCounts(claims, labels)],
    [labels.checks, methodCounts(claims, labels)],
    ["Unread links", skipped.length > 0 ? `${skipped.length} (a dead link does not make a claim false)` : ""],
  ];
  return list(lines.filter(([, text]) => text).map(([topic, text]) => [paragraph(bold(`${topic}:`), ` ${text}`)]));
}

function section(title: string, nodes: Node[]): Node[] {
  return nodes.length > 0 ? [heading(2, title), ...nodes] : [];
}
