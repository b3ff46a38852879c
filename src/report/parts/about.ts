import { tokensOf } from "../../state/budget.js";
import { confidenceLevel } from "../../state/confidence-level.js";
import type { Manuscript, Result, Skipped, Source, StopReason, Usage } from "../../state/result.js";
import { shorten } from "../../text/format.js";
import { fill, type Labels } from "../labels.js";
import { placeOf, safeUrl } from "../links.js";
import type { Node } from "../tree/nodes.js";
import { MARK_SIGNS } from "../tree/write-markdown.js";
import { bold, counts, dollars, list, methodCounts, paragraph, SEPARATOR, verdictCounts } from "./phrases.js";

/** One line of the footer. */
export interface Remark {
  topic: keyof Labels;
  text: string;
  details?: string[];
}

const STOP_LABELS: Record<StopReason, keyof Labels> = {
  answered: "stopAnswered",
  "no-progress": "stopNoProgress",
  depth: "stopDepth",
  sources: "stopSources",
  budget: "stopBudget",
  time: "stopTime",
  "no-evidence": "stopNoEvidence",
  cancelled: "stopCancelled",
};
/** The graph's nodes, by what a reader would call their work. */
const STAGES: [label: keyof Labels, nodes: string[]][] = [
  ["planning", ["plan", "gap-check", "expand"]],
  ["searching", ["search"]],
  ["reading", ["fetch", "extract"]],
  ["writing", ["chunk-report", "merge"]],
  ["checking", ["verify"]],
];
/** Such a page was read, so the report lacks nothing for it. */
const IRRELEVANT = "Nothing in it bears on the question.";
const MAX_PAGES = 3;
/** Where details cannot be folded away, only so many are shown. The JSON has them all. */
const MAX_DETAILS = { skipped: 3, others: 5 };

/** How the report was made. Lines with nothing to say are left out. */
export function aboutRun(
  result: Result,
  { writtenBy, modelFailed }: Manuscript,
  { labels, cost, uncited }: { labels: Labels; cost: boolean; uncited: number },
): Remark[] {
  const { claims, confidenceReasons, usage } = result;
  const supported = claims.filter(({ kind, verdict }) => kind === "fact" && verdict === "supported");
  const agreed = supported.filter(({ consensus }) => consensus > 1).length;
  const backing = counts([
    [`${MARK_SIGNS.agreed} ${labels.severalSources}`, agreed],
    [labels.singleSource, supported.length - agreed],
  ]);
  const writer = writtenBy && !modelFailed ? fill(labels.modelAnalyst, { model: writtenBy }) : labels.extractiveAnalyst;
  const reasons = confidenceReasons.map((reason) => reason.replace(/\.$/, "")).join("; ");
  const unread = result.skipped.filter(({ reason }) => reason !== IRRELEVANT);
  const warnings = [...new Set(cost ? result.warnings : withoutAmounts(result.warnings))];

  const remarks: Remark[] = [
    { topic: "writer", text: writer },
    { topic: "recall", text: recallOf(result.sources, labels) },
    { topic: "claims", text: verdictCounts(claims, labels) },
    { topic: "checks", text: methodCounts(claims, labels) },
    { topic: "backing", text: agreed > 0 ? backing : "" },
    { topic: "revised", text: String(result.revisions.length || "") },
    { topic: "removed", text: String(result.removedClaims.length || "") },
    { topic: "confidence", text: labels[confidenceLevel(result.confidence)] + (reasons && ` (${reasons})`) },
    { topic: "stopped", text: labels[STOP_LABELS[result.stopReason]] },
    { topic: "alsoRead", text: String(uncited || "") },
    { topic: "skipped", text: String(unread.length || ""), details: skippedLines(unread, labels) },
    { topic: "warnings", text: String(warnings.length || ""), details: warnings.map((text) => shorten(text, 400)) },
    { topic: "cost", text: cost ? costOf(usage, labels) : "" },
  ];
  return remarks.filter(({ text }) => text);
}

/** How many sources a notebook gave, and when they were read. */
function recallOf(sources: Source[], labels: Labels): string {
  const recalled = sources.filter(({ recalledFrom }) => recalledFrom);
  const name = recalled[0]?.recalledFrom;
  if (!name) return "";
  const days = recalled.map(({ accessedAt }) => accessedAt.slice(0, 10)).sort();
  const date = [...new Set([days[0], days.at(-1)])].join(" – ");
  const count = fill(labels.recallCount, { n: recalled.length, total: sources.length, name });
  return count + SEPARATOR + fill(labels.accessed, { date });
}

/** A warning that names a sum of money would give the cost or the budget away. */
export function withoutAmounts(warnings: string[]): string[] {
  return warnings.filter((warning) => !/\$ ?\d/.test(warning));
}

/** A line for each reason, with the first few pages that it applies to. The web comes before a folder's odd files. */
function skippedLines(skipped: Skipped[], labels: Labels): string[] {
  const isFile = ({ url }: Skipped): number => Number(url.startsWith("file:"));
  const places = new Map<string, string[]>();
  for (const page of skipped.toSorted((a, b) => isFile(a) - isFile(b))) {
    if (!places.has(page.reason)) places.set(page.reason, []);
    places.get(page.reason)?.push(asCode(isFile(page) ? placeOf(page.url) : page.url));
  }
  return [...places].map(([reason, all]) => `${firstFew(all, MAX_PAGES, labels).join(", ")}: ${shorten(reason, 300)}`);
}

function firstFew(items: string[], most: number, labels: Labels): string[] {
  return items.length > most ? [...items.slice(0, most), fill(labels.more, { n: items.length - most })] : items;
}

export function skippedLine({ url, reason }: Skipped): string {
  return `${asCode(url)}: ${reason}`;
}

/** A page that was refused or is dead should not be one click away. */
function asCode(address: string): string {
  return `\`${shorten((safeUrl(address) ?? address).replaceAll("`", "%60"), 200)}\``;
}

/** The sum and what it went on. Where the price is unknown, the tokens let the owner work it out. */
function costOf(usage: Usage, labels: Labels): string {
  const total = dollars(usage.usd, labels);
  if (usage.usd === null) return `${total} (${tokensOf(usage).toLocaleString("en")} ${labels.tokens})`;
  const stages = STAGES.flatMap(([stage, nodes]) => {
    const usd = nodes.reduce((sum, node) => sum + (usage.byNode[node]?.usd ?? 0), 0);
    return usd > 0 ? `${labels[stage]} ${dollars(usd, labels)}` : [];
  });
  return stages.length > 1 ? `${total} (${stages.join(SEPARATOR)})` : total;
}

export function aboutNodes(remarks: Remark[], labels: Labels): Node[] {
  const items = remarks.map(({ topic, text, details = [] }) => {
    const most = topic === "skipped" ? MAX_DETAILS.skipped : MAX_DETAILS.others;
    const lines = firstFew(details, most, labels).map((line) => [paragraph(line)]);
    return [paragraph(bold(`${labels[topic]}:`), ` ${text}`), ...list(lines)];
  });
  return list(items);
}
