import { tokensOf } from "../../state/budget.js";
import { confidenceLevel } from "../../state/confidence-level.js";
import type { Manuscript, Result, Skipped, Source, Spend, StopReason, Usage } from "../../state/result.js";
import { shorten } from "../../text/format.js";
import { fill, type Labels } from "../labels.js";
import { placeOf, safeUrl } from "../links.js";
import { type Node, stretches } from "../tree/nodes.js";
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
const MAX_PAGES = 4;
const MAX_REASONS = 10;

/** How the report was made. Lines with nothing to say are left out. */
export function aboutRun(result: Result, { writtenBy, modelFailed }: Manuscript, labels: Labels): Remark[] {
  const { claims, confidenceReasons, usage } = result;
  const supported = claims.filter(({ kind, verdict }) => kind === "fact" && verdict === "supported");
  const agreed = supported.filter(({ consensus }) => consensus > 1).length;
  const backing = counts([
    [`${MARK_SIGNS.agreed} ${labels.severalSources}`, agreed],
    [labels.singleSource, supported.length - agreed],
  ]);
  const writer = writtenBy && !modelFailed ? fill(labels.modelAnalyst, { model: writtenBy }) : labels.extractiveAnalyst;
  const reasons = confidenceReasons.map((reason) => reason.replace(/\.$/, "")).join("; ");
  const steps = spendingSteps(usage).map(([node, spend]) => {
    const tokens = tokensOf(spend) > 0 ? ` (${tokensOf(spend).toLocaleString("en")} ${labels.tokens})` : "";
    return `${node} ${dollars(spend.usd, labels)}${tokens}`;
  });
  const warnings = [...new Set(result.warnings)].map((warning) => shorten(warning, 400));

  const remarks: Remark[] = [
    { topic: "writer", text: writer },
    { topic: "recall", text: recallOf(result.sources, labels) },
    { topic: "claims", text: verdictCounts(claims, labels) },
    { topic: "checks", text: methodCounts(claims, labels) },
    { topic: "backing", text: backing },
    { topic: "revised", text: String(result.revisions.length || "") },
    { topic: "removed", text: String(result.removedClaims.length || "") },
    { topic: "confidence", text: labels[confidenceLevel(result.confidence)] + (reasons && ` (${reasons})`) },
    { topic: "stopped", text: labels[STOP_LABELS[result.stopReason]] },
    {
      topic: "cost",
      text: spendOf(usage, labels),
      details: steps.length > 0 ? [steps.join(SEPARATOR)] : [],
    },
    { topic: "skipped", text: String(result.skipped.length || ""), details: skippedLines(result.skipped, labels) },
    { topic: "warnings", text: String(warnings.length || ""), details: warnings },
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

/** The nodes that used money or tokens. */
export function spendingSteps({ byNode }: Usage): [node: string, spend: Spend][] {
  return Object.entries(byNode).filter(([, spend]) => spend.usd !== 0 || tokensOf(spend) > 0);
}

/** A line for each reason, with the first few pages that it applies to. */
function skippedLines(skipped: Skipped[], labels: Labels): string[] {
  const sorted = skipped.toSorted((a, b) => a.reason.localeCompare(b.reason, "en"));
  const lines = stretches(sorted, ({ reason }) => reason).map((pages) => {
    const places = pages.map(({ url }) => asCode(url.startsWith("file:") ? placeOf(url) : url));
    return `${firstFew(places, MAX_PAGES, labels).join(", ")}: ${shorten(pages[0].reason, 300)}`;
  });
  return firstFew(lines, MAX_REASONS, labels);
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

function spendOf(spend: Spend, labels: Labels): string {
  const used = counts([
    [labels.tokens, tokensOf(spend)],
    [labels.modelCalls, spend.modelCalls],
    [labels.searches, spend.searches],
  ]);
  return [dollars(spend.usd, labels), used].filter(Boolean).join(SEPARATOR);
}

export function aboutNodes(remarks: Remark[], labels: Labels): Node[] {
  const items = remarks.map(({ topic, text, details = [] }) => {
    const lines = details.map((line) => [paragraph(line)]);
    return [paragraph(bold(`${labels[topic]}:`), ` ${text}`), ...list(lines)];
  });
  return list(items);
}
