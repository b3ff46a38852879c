import type { Claim, Conflict, Manuscript, Result, Source } from "../../state/result.js";
import { type Labels, labelsFor } from "../labels.js";
import { linesOf, mapText, type Node } from "../tree/nodes.js";
import { citedIds, collapseSpaces, plain, withoutRuns, wordsOf } from "../tree/runs.js";
import { MARK_SIGNS } from "../tree/write-markdown.js";
import { aboutNodes, aboutRun, type Remark } from "./about.js";
import { annotateBody } from "./annotate.js";
import { type Caveat, caveatsOf } from "./caveats.js";
import { noticesOf } from "./notices.js";
import { SEPARATOR } from "./phrases.js";
import { groupSources, type References, referenceNodes } from "./references.js";

export interface ReportPart {
  role: "findings" | "references" | "about" | Caveat["role"];
  title: string;
  nodes: Node[];
}

/** All that a report says, in no format yet. */
export interface Report {
  title: string;
  question: string;
  language: string;
  labels: Labels;
  notices: string[];
  /** What the sign for reasoning means, where the report has any. */
  legend?: string;
  answer: Node[];
  findings: ReportPart[];
  caveats: ReportPart[];
  references: References;
  about: Remark[];
  /** Names the program, the day and the run. */
  colophon: string;
  hasContents: boolean;
  claims: Claim[];
  conflicts: Conflict[];
  sources: Map<number, Source>;
}

export interface ReportOptions {
  /** False leaves out what the run cost, for a reader who is not its owner. */
  cost?: boolean;
}

export const GENERATOR = "sourcebound";
/** Findings that fit on a screen or two need no contents. */
const FOR_CONTENTS = { sections: 3, characters: 4000 };

export function composeReport(result: Result, manuscript: Manuscript, { cost = true }: ReportOptions = {}): Report {
  const { claims } = result;
  const labels = labelsFor(manuscript);
  const sources = new Map(result.sources.map((source) => [source.id, source]));
  const resolvable = (nodes: Node[]): Node[] =>
    mapText(nodes, (line) => withoutRuns(line, (run) => run.kind === "citation" && !sources.has(run.id)));

  const body = resolvable(annotateBody(manuscript.body, claims, labels));
  const caveats = caveatsOf(result, labels).map(({ role, nodes }) => ({
    role,
    title: labels[role],
    nodes: resolvable(nodes),
  }));
  const { answer, findings } = splitSections(body);
  const cited = citedIds(linesOf([...body, ...caveats.flatMap(({ nodes }) => nodes)]).flat());
  const references = groupSources(result.sources, new Set(cited));
  return {
    title: collapseSpaces(manuscript.title).trim() || collapseSpaces(result.question),
    question: (manuscript.brief ?? result.question).trim(),
    language: manuscript.language,
    labels,
    notices: noticesOf(result, manuscript, labels),
    legend: claims.some(({ kind }) => kind === "analysis" || kind === "calculation")
      ? `${MARK_SIGNS.reasoning} ${labels.reasoningLegend}`
      : undefined,
    answer,
    findings,
    caveats,
    references,
    about: aboutRun(result, manuscript, { labels, cost, uncited: references.uncited.length }),
    colophon: [GENERATOR, manuscript.writtenAt.slice(0, 10), result.runId].join(SEPARATOR),
    hasContents: findings.length >= FOR_CONTENTS.sections && manuscript.body.length >= FOR_CONTENTS.characters,
    claims,
    conflicts: result.conflicts,
    sources,
  };
}

function splitSections(body: Node[]): { answer: Node[]; findings: ReportPart[] } {
  const answer: Node[] = [];
  const findings: ReportPart[] = [];
  for (const node of body) {
    if (node.kind === "heading" && node.level <= 2)
      findings.push({ role: "findings", title: wordsOf(node.text), nodes: [] });
    else (findings.at(-1)?.nodes ?? answer).push(node);
  }
  return { answer, findings };
}

/** Every titled part, in order. */
export function partsOf(report: Report): ReportPart[] {
  const { labels } = report;
  return [
    ...report.findings,
    ...report.caveats,
    { role: "references", title: labels.references, nodes: referenceNodes(report.references, labels) },
    { role: "about", title: labels.about, nodes: aboutNodes(report.about, labels) },
  ];
}

export function legendOf({ legend }: Report): Node[] {
  return legend ? [{ kind: "paragraph", text: plain(legend, { italic: true }) }] : [];
}

export function heading(level: number, title: string): Node {
  return { kind: "heading", level, text: plain(title) };
}
