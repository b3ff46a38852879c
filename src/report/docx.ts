import {
  BorderStyle,
  Document,
  ExternalHyperlink,
  HeadingLevel,
  type ILevelsOptions,
  type IRunOptions,
  type IStylesOptions,
  Packer,
  Paragraph,
  type ParagraphChild,
  Table,
  TableCell,
  TableRow,
  TextRun,
  WidthType,
} from "docx";
import { pageUrl, safeUrl } from "./links.js";
import { heading, legendOf, partsOf, type Report } from "./parts/compose.js";
import { bold, paragraph, qualifiersOf } from "./parts/phrases.js";
import { isDoubtful } from "./settle-claims.js";
import type { Inline, Node } from "./tree/nodes.js";
import { printable, tidy } from "./tree/runs.js";
import { MARK_SIGNS } from "./tree/write-markdown.js";

const HEADINGS = [HeadingLevel.TITLE, HeadingLevel.HEADING_1, HeadingLevel.HEADING_2, HeadingLevel.HEADING_3];
const CODE_FONT = "Consolas";
const DEEPEST_LEVEL = 8;
/** In twentieths of a point. */
const INDENT = 720;
const TEXT_WIDTH = 9000;

const STYLES: IStylesOptions = {
  default: {
    document: { run: { font: "Calibri", size: 22 }, paragraph: { spacing: { after: 120 } } },
    title: { run: { size: 44, bold: true }, paragraph: { spacing: { after: 240 } } },
    heading1: { run: { size: 30, bold: true }, paragraph: { keepNext: true, spacing: { before: 360, after: 120 } } },
    heading2: { run: { size: 24, bold: true }, paragraph: { keepNext: true, spacing: { before: 240, after: 80 } } },
  },
  paragraphStyles: [
    {
      id: "Quote",
      name: "Quote",
      paragraph: { border: { left: { style: BorderStyle.SINGLE, size: 12, color: "BBBBBB", space: 8 } } },
    },
    { id: "Code", name: "Code", run: { font: CODE_FONT, size: 18 } },
  ],
};

interface BlockContext {
  report: Report;
  /** Word numbers each list by a definition of its own. */
  numberings: { reference: string; levels: ILevelsOptions[] }[];
  depth: number;
  style?: string;
}

export async function renderDocx(report: Report): Promise<Uint8Array> {
  const nodes = [
    heading(1, report.title),
    ...report.notices.map((notice) => paragraph(bold(`${MARK_SIGNS.doubtful} ${notice}`))),
    ...report.answer,
    ...legendOf(report),
    ...partsOf(report, ({ url }) => safeUrl(url)).flatMap((part) => [heading(2, part.title), ...part.nodes]),
    paragraph(report.colophon),
  ];
  const place: BlockContext = { report, numberings: [], depth: 0 };
  const children = nodes.flatMap((node) => blocksOf(node, place));
  const numbering = { config: place.numberings };
  return Packer.toBuffer(
    new Document({ title: report.title, creator: "sourcebound", styles: STYLES, numbering, sections: [{ children }] }),
  );
}

function blocksOf(node: Node, place: BlockContext): (Paragraph | Table)[] {
  const { report, depth, style } = place;
  const indent = { left: depth * INDENT };
  switch (node.kind) {
    case "heading":
      return [new Paragraph({ heading: HEADINGS[Math.min(node.level, 4) - 1], children: lineOf(node.text, report) })];
    case "paragraph":
      return [new Paragraph({ style, indent, children: lineOf(node.text, report) })];
    case "code": {
      const lines = printable(node.code).split("\n");
      const children = lines.map((text, i) => new TextRun({ text, break: i > 0 ? 1 : undefined }));
      return [new Paragraph({ style: "Code", indent, children })];
    }
    case "quote":
      return node.children.flatMap((child) => blocksOf(child, { ...place, depth: depth + 1, style: "Quote" }));
    case "list":
      return listOf(node.items, node.start, place);
    case "table":
      return [tableOf(node.header, node.rows, report), new Paragraph({})];
  }
}

function listOf(items: Node[][], start: number | undefined, place: BlockContext): (Paragraph | Table)[] {
  const level = Math.min(place.depth, DEEPEST_LEVEL);
  const reference = `list-${place.numberings.length}`;
  if (start !== undefined) {
    const style = { paragraph: { indent: { left: (level + 1) * INDENT, hanging: INDENT / 2 } } };
    place.numberings.push({ reference, levels: [{ level: 0, format: "decimal", text: "%1.", start, style }] });
  }
  const marker = start === undefined ? { bullet: { level } } : { numbering: { reference, level: 0 } };
  return items.flatMap((item) =>
    item.flatMap((node, i) => {
      if (i > 0 || node.kind !== "paragraph") return blocksOf(node, { ...place, depth: place.depth + 1 });
      return new Paragraph({ ...marker, children: lineOf(node.text, place.report) });
    }),
  );
}

function tableOf(header: Inline[][], rows: Inline[][][], report: Report): Table {
  const boldHeader = header.map((cell) => cell.map((run) => ({ ...run, bold: true })));
  const cellOf = (runs: Inline[]): TableCell =>
    new TableCell({ children: [new Paragraph({ children: lineOf(runs, report) })] });
  return new Table({
    width: { size: TEXT_WIDTH, type: WidthType.DXA },
    columnWidths: header.map(() => Math.floor(TEXT_WIDTH / header.length)),
    margins: { top: 60, left: 100, right: 100 },
    rows: [boldHeader, ...rows].map(
      (row, i) => new TableRow({ tableHeader: i === 0 || undefined, children: row.map(cellOf) }),
    ),
  });
}

function lineOf(runs: Inline[], { sources, claims, labels }: Report): ParagraphChild[] {
  return tidy(runs).flatMap((run) => {
    if (run.kind === "mark" && run.tone === "reasoning") return new TextRun(` ${MARK_SIGNS.reasoning}`);
    if (run.kind === "mark") return new TextRun({ text: ` (${MARK_SIGNS[run.tone]} ${run.text})`, italics: true });
    if (run.kind === "citation") {
      const source = sources.get(run.id);
      if (!source) return [];
      const text = `[${[run.id, ...qualifiersOf(run, source, labels)].join(", ")}]`;
      return linked({ text }, pageUrl(source.url, run.passages?.[0]?.page));
    }
    const claim = claims[run.claim ?? -1];
    const shading = claim && isDoubtful(claim) ? { fill: "FCF1D6" } : undefined;
    const font = run.kind === "code" ? CODE_FONT : undefined;
    return linked(
      { text: run.text, bold: run.bold || undefined, italics: run.italic || undefined, font, shading },
      run.href,
    );
  });
}

function linked(options: IRunOptions, link: string | undefined): ParagraphChild {
  if (!link) return new TextRun(options);
  return new ExternalHyperlink({ link, children: [new TextRun({ ...options, style: "Hyperlink" })] });
}
