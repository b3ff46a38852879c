import { tokensOf } from "../../state/budget.js";
import type { Manuscript, Result, Skipped, Spend, StopReason, Usage } from "../../state/result.js";
import { fill, type Labels } from "../labels.js";
import { safeUrl } from "../links.js";
import type { Node } from "../tree/nodes.js";
import { MARK_SIGNS } from "../tree/write-markdown.js";
import {
  bold,
  counts,
  dollars,
  list,
  methodCounts,
  paragraph,
  percent,
  SEPARATOR,
  shorten,
  verdictCounts,
} from "./phrases.js";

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
const MOST_SKIPPED = 8;

/** How the report was made. Lines with nothing to say are left out. */
export function aboutRun(result: Result, { writtenBy, modelFailed }: Manuscript, labels: Labels): Remark[] {
  const { claims, confidenceReasons, usage } = result;
  const supported = claims.filter(({ verdict }) => verdict === "supported");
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

  const remarks: Remark[] = [
    { topic: "writer", text: writer },
    { topic: "claims", text: verdictCounts(claims, labels) },
    { topic: "checks", text: methodCounts(claims, labels) },
    { topic: "backing", text: backing },
    { topic: "removed", text: String(result.removedClaims.length || "") },
    { topic: "confidence", text: percent(result.confidence) + (reasons && ` (${reasons})`) },
    { topic: "stopped", text: labels[STOP_LABELS[result.stopReason]] },
    {
      topic: "cost",
      text: spendOf(usage, labels),
      details: steps.length > 0 ? [steps.join(SEPARATOR)] : [],
    },
    tally("skipped", result.skipped.map(skippedLine)),
    tally("warnings", [...new Set(result.warnings)]),
  ];
  return remarks.filter(({ text }) => text);
}

/** The nodes that used money or tokens. */
export function spendingSteps({ byNode }: Usage): [node: string, spend: Spend][] {
  return Object.entries(byNode).filter(([, spend]) => spend.usd !== 0 || tokensOf(spend) > 0);
}

function tally(topic: keyof Labels, lines: string[]): Remark {
  const details = lines.map((line) => shorten(line, 400));
  return { topic, text: lines.length > 0 ? String(lines.length) : "", details };
}

/** The address is shown as code: a page that was refused or is dead should not be one click away. */
export function skippedLine({ url, reason }: Skipped): string {
  return `\`${shorten((safeUrl(url) ?? url).replaceAll("`", "%60"), 200)}\`: ${reason}`;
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
    // A warning may name a hole in the report, so none is held back.
    const shown = topic === "skipped" ? details.slice(0, MOST_SKIPPED) : details;
    const more = shown.length < details.length ? [fill(labels.more, { n: details.length - shown.length })] : [];
    const lines = [...shown, ...more].map((line) => [paragraph(line)]);
    return [paragraph(bold(`${labels[topic]}:`), ` ${text}`), ...list(lines)];
  });
  return list(items);
}
