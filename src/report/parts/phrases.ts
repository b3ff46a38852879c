// Small pieces of wording and structure that several parts of a report share.

import type { Check, Claim, Evidence, Source } from "../../state/result.js";
import { Verdict } from "../../state/result.js";
import { inDollars, oneLine, shorten } from "../../text/format.js";
import { fill, type Labels } from "../labels.js";
import type { CitationRun, Inline, Node } from "../tree/nodes.js";
import { plain } from "../tree/runs.js";

export const SEPARATOR = " · ";
/** The most that are shown for one citation. */
export const MAX_PASSAGES = 4;
const METHODS = { quote: "byQuote", rules: "byRules", checker: "byChecker", model: "byModel" } as const;

export function paragraph(...parts: (string | Inline[])[]): Node {
  return { kind: "paragraph", text: parts.flatMap((part) => (typeof part === "string" ? plain(part) : part)) };
}

export function bold(text: string): Inline[] {
  return plain(text, { bold: true });
}

/** No node at all when there are no items. */
export function list(items: Node[][], start?: number): Node[] {
  return items.length > 0 ? [{ kind: "list", start, items }] : [];
}

function cite(evidence: Evidence): CitationRun[] {
  return [{ kind: "citation", id: evidence.sourceId, passages: [evidence] }];
}

export function citationsOf({ sourceIds, evidence }: Claim): CitationRun[] {
  return sourceIds.map((id) => ({ kind: "citation", id, passages: evidence.filter((e) => e.sourceId === id) }));
}

export function quotation(evidence: Evidence): Node {
  return { kind: "quote", children: [paragraph(shorten(evidence.quote, 600), " ", cite(evidence))] };
}

/** What a reader should know beside a citation's number: its page, that it rests on an image, a retraction. */
export function qualifiersOf({ passages = [] }: CitationRun, source: Source, labels: Labels): string[] {
  const page = passages[0]?.page;
  return [
    ...(page ? [fill(labels.page, { n: page })] : []),
    ...(passages.some((passage) => passage.fromImage) ? [labels.image] : []),
    ...(source.retracted ? [labels.retracted] : []),
  ];
}

export function methodOf({ checkedBy }: Pick<Check, "checkedBy">, labels: Labels): string | undefined {
  return checkedBy ? labels[METHODS[checkedBy]] : undefined;
}

/** "supported: 12 · not checked: 1", leaving out what is nil. */
export function counts(entries: [label: string, count: number][]): string {
  const present = entries.filter(([, count]) => count > 0);
  return present.map(([label, count]) => `${label}: ${count.toLocaleString("en")}`).join(SEPARATOR);
}

export function verdictCounts(claims: Claim[], labels: Labels): string {
  return counts(Verdict.options.map((v) => [labels[v], claims.filter(({ verdict }) => verdict === v).length]));
}

export function methodCounts(claims: Claim[], labels: Labels): string {
  const used = (method: string): number => claims.filter(({ checkedBy }) => checkedBy === method).length;
  return counts(Object.entries(METHODS).map(([method, label]) => [labels[label], used(method)]));
}

/** The first words of a text, in at most about so many characters. */
export function openingOf(text: string, length: number): string {
  const short = shorten(text, length);
  return short === oneLine(text) ? short : short.replace(/ \S{0,15}…$/, " …");
}

export function dollars(usd: number | null, labels: Labels): string {
  if (usd === null) return labels.unknown;
  if (usd === 0) return "$0";
  return inDollars(usd);
}
