import type { Source } from "../../state/result.js";
import { findCharts } from "../charts/find-charts.js";
import { safeUrl } from "../links.js";
import { aboutNodes } from "../parts/about.js";
import type { Report } from "../parts/compose.js";
import { openingOf, SEPARATOR } from "../parts/phrases.js";
import { detailsOf, titleOf, usualQualityOf } from "../parts/references.js";
import type { Inline, Node } from "../tree/nodes.js";
import { printable, tidy } from "../tree/runs.js";
import { MARK_SIGNS } from "../tree/write-markdown.js";
import {
  type Block,
  DIVIDER,
  type ParagraphStyle,
  type Printed,
  type Span,
  styled,
  type TableBlock,
  textOf,
} from "./blocks.js";
import { Notes } from "./notes.js";
import { spansOf, words } from "./spans.js";

/** A longer brief would push the answer off the first page, so only its opening stands there. */
const QUESTION_LENGTH = { whole: 600, opening: 300 };

interface Section {
  title: string;
  blocks: Block[];
}

interface Context {
  report: Report;
  /** Without it, citations stay in the line, as suits a part that quotes its passages anyway. */
  notes?: Notes;
  style: ParagraphStyle;
  depth: number;
}

/** The report as a document to hand on. `read-back.ts` finds the findings between the colophon and the divider. */
export function composePrint(report: Report): Printed {
  const { labels, question } = report;
  const notes = new Notes(report);
  const body: Context = { report, style: "body", depth: 0 };
  const answer = blocksOf(report.answer, { ...body, notes });
  const findings = report.findings.map(({ title, nodes }) => ({ title, blocks: blocksOf(nodes, { ...body, notes }) }));
  const isLong = question.length > QUESTION_LENGTH.whole;
  const ending = [
    ...report.caveats.map(({ title, nodes }) => ({ title, blocks: blocksOf(nodes, body) })),
    { title: labels.references, blocks: referenceBlocks(report) },
    { title: labels.question, blocks: isLong ? linesOf(question).map((line) => styled("small", words(line))) : [] },
    { title: labels.about, blocks: blocksOf(aboutNodes(report.about, labels), { ...body, style: "small" }) },
    { title: labels.notes, blocks: notes.all.length > 0 ? [styled("small", words(labels.notesIntro))] : [] },
  ].filter(({ blocks }) => blocks.length > 0);

  const sections: Section[] = [...findings, ...ending];
  const anchorOf = (section: Section): string => `part_${sections.indexOf(section) + 1}`;
  const titled = (section: Section): Block[] => [
    styled("heading1", words(section.title), { anchor: anchorOf(section) }),
    ...section.blocks,
  ];
  const contents = sections.map((part) => styled("contents", words(part.title, { href: `#${anchorOf(part)}` })));
  const asked = isLong ? [openingOf(question, QUESTION_LENGTH.opening)] : linesOf(question);
  const legend = [notes.all.length > 0 && labels.notesLegend, report.legend].filter(Boolean).join(" ");

  const blocks = [
    styled("title", words(report.title)),
    ...(question === report.title ? [] : questionBlocks(asked, labels.question)),
    ...report.notices.map((notice) => styled("notice", words(`${MARK_SIGNS.doubtful} ${notice}`))),
    ...(report.hasContents ? [styled("heading3", words(labels.contents)), ...contents] : []),
    ...(legend ? [styled("small", words(legend, { tone: "soft" }))] : []),
    styled("colophon", words(report.colophon)),
    ...answer,
    ...findings.flatMap(titled),
    styled("divider", words(DIVIDER)),
    ...ending.flatMap(titled),
  ];
  return { blocks, notes: notes.all };
}

function linesOf(text: string): string[] {
  return text.split("\n").filter((line) => line.trim());
}

function questionBlocks(lines: string[], label: string): Block[] {
  const lead = words(`${label}: `, { bold: true });
  return lines.map((line, i) => styled("question", [...(i === 0 ? lead : []), ...words(line)]));
}

function blocksOf(nodes: Node[], context: Context): Block[] {
  const { report, notes, style, depth } = context;
  const line = (runs: Inline[]): Span[] => notes?.line(runs) ?? spansOf(tidy(runs), report);
  return nodes.flatMap((node): Block[] => {
    switch (node.kind) {
      case "heading":
        return [styled(node.level > 3 ? "heading3" : "heading2", line(node.text))];
      case "paragraph":
        return [styled(style, line(node.text), { depth })];
      case "code":
        return printable(node.code.replaceAll("\t", "    "))
          .split("\n")
          .map((text) => styled("code", [{ text, code: true }], { depth }));
      case "quote":
        return blocksOf(node.children, { ...context, style: "quote", depth: depth + 1 });
      case "list": {
        const list = { start: node.start };
        return node.items.flatMap((item, index) => {
          const [first, ...rest] = blocksOf(item, { ...context, depth: depth + 1 });
          const marked = { item: { list, index }, depth: depth + 1 };
          if (first?.kind === "paragraph" && first.style === style && !first.item)
            return [{ ...first, ...marked }, ...rest];
          return first ? [styled(style, [], marked), first, ...rest] : [];
        });
      }
      default: {
        const header = [...node.header.map(line), []];
        const rows = node.rows.map((row) => notes?.row(row) ?? row.map(line));
        const charts = findCharts(node, report).map((chart) => ({ kind: "chart", chart }) as const);
        return [withoutEmptyColumns({ kind: "table", header, rows }), ...charts];
      }
    }
  });
}

/** A column that held only citations is empty now. If it was the last, its heading passes to the notes beside it. */
function withoutEmptyColumns({ header, rows }: TableBlock): TableBlock {
  const last = header.length - 1;
  const isFilled = (column: number): boolean => rows.some((row) => textOf(row[column] ?? []).trim());
  const holdsNotes = (column: number): boolean => column === last && isFilled(last);
  const givesWay = (column: number): boolean => column === last - 1 && column > 0 && !isFilled(column);
  const kept = [...header.keys()].filter((i) => (i === last ? holdsNotes(i) : !(givesWay(i) && holdsNotes(last))));
  return {
    kind: "table",
    header: kept.map((i) => header[i === last && givesWay(i - 1) ? i - 1 : i] ?? []),
    rows: rows.map((row) => kept.map((i) => row[i] ?? [])),
  };
}

function referenceBlocks({ references, labels }: Report): Block[] {
  const entry = (source: Source): Block => {
    const href = safeUrl(source.url);
    const title = words(titleOf(source), { bold: true, isForeign: true });
    const address = href ? [{ text: SEPARATOR }, { text: href, href, isForeign: true }] : [];
    const details = words(detailsOf(source, references, labels));
    return styled("reference", [...title, ...details, ...address], { label: `[${source.id}]` });
  };
  const { cited, retracted } = references;
  const usual = usualQualityOf(references, labels);
  return [
    ...(usual ? [styled("small", words(usual, { tone: "soft" }))] : []),
    ...cited.map(entry),
    ...(retracted.length > 0 ? [styled("heading3", words(labels.retractedWork)), ...retracted.map(entry)] : []),
  ];
}
