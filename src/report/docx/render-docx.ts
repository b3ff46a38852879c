import {
  BorderStyle,
  Document,
  Footer,
  type ILevelsOptions,
  Packer,
  PageNumber,
  Paragraph,
  Tab,
  Table,
  TableCell,
  TableLayoutType,
  TableRow,
  TextRun,
  WidthType,
} from "docx";
import { shorten } from "../../text/format.js";
import type { Chart } from "../charts/chart.js";
import { isRightToLeft } from "../labels.js";
import { GENERATOR, type Report } from "../parts/compose.js";
import {
  type Block,
  COLOURS,
  type List,
  type ParagraphBlock,
  type Span,
  styled,
  type TableBlock,
  textOf,
} from "../print/blocks.js";
import { columnWidths } from "../print/column-widths.js";
import { composePrint } from "../print/compose-print.js";
import { words } from "../print/spans.js";
import { chartDrawing } from "./chart-xml.js";
import { completePackage } from "./complete-package.js";
import { RunWriter } from "./runs.js";
import { CELL_STYLES, INDENT, PAGE, RULE, STYLE_IDS, stylesFor, TEXT_WIDTH } from "./styles.js";

const CELL_MARGIN = 80;
const MAX_USUAL_COLUMNS = 5;
const DEEPEST_INDENT = 8;
/** A taller row may run over a page's end. */
const MAX_UNSPLIT_CELL = 600;

interface Context {
  writer: RunWriter;
  /** Word numbers each list by a definition of its own. */
  numberings: Map<List, { reference: string; levels: ILevelsOptions[] }>;
  charts: Chart[];
  bidirectional: true | undefined;
}

/** The report as a Word file, with Word's own endnotes, page numbers and charts. */
export async function renderDocx(report: Report): Promise<Uint8Array> {
  const { blocks, notes } = composePrint(report);
  const bidirectional = isRightToLeft(report.language) || undefined;
  const context: Context = { writer: new RunWriter(), numberings: new Map(), charts: [], bidirectional };
  const children = blocks.flatMap((block) => elementsOf(block, context));
  const endnotes = notes.map((spans, i) => {
    return [i + 1, { children: [paragraphOf(styled("note", spans, { label: "" }), context)] }] as const;
  });
  const { width, height, margin } = PAGE;
  const page = { size: { width, height }, margin: { top: margin, right: margin, bottom: margin, left: margin } };
  const document = new Document({
    title: report.title,
    creator: GENERATOR,
    lastModifiedBy: GENERATOR,
    styles: stylesFor(report.language),
    numbering: { config: [...context.numberings.values()] },
    endnotes: Object.fromEntries(endnotes),
    sections: [{ properties: { page }, footers: { default: footerOf(report.title, context) }, children }],
  });
  return completePackage(await Packer.toBuffer(document), context.charts);
}

function footerOf(title: string, { bidirectional }: Context): Footer {
  const text = shorten(textOf(words(title)), 50 + 30 * Number(/^[ -\u052F]*$/.test(title)));
  const number = new TextRun({ children: [new Tab(), PageNumber.CURRENT, " / ", PageNumber.TOTAL_PAGES] });
  const tabStops = [{ type: "right", position: TEXT_WIDTH } as const];
  return new Footer({
    children: [new Paragraph({ style: "Footer", bidirectional, tabStops, children: [new TextRun(text), number] })],
  });
}

function elementsOf(block: Block, context: Context): (Paragraph | Table)[] {
  if (block.kind === "paragraph") return [paragraphOf(block, context)];
  if (block.kind === "table") return [tableOf(block, context), new Paragraph({ style: CELL_STYLES.usual.id })];
  return [new Paragraph({ children: [chartDrawing(block.chart, context.charts.push(block.chart))] })];
}

function paragraphOf({ style, spans, depth = 0, item, label, anchor }: ParagraphBlock, context: Context): Paragraph {
  const { writer, numberings, bidirectional } = context;
  const left = Math.min(depth, DEEPEST_INDENT) * INDENT;
  if (item && !numberings.has(item.list)) {
    const { start } = item.list;
    const marker = start === undefined ? ({ format: "bullet", text: "•" } as const) : { start, text: "%1." };
    const indent = { left, hanging: INDENT };
    const levels: ILevelsOptions[] = [{ level: 0, format: "decimal", ...marker, style: { paragraph: { indent } } }];
    numberings.set(item.list, { reference: `list-${numberings.size}`, levels });
  }
  const reference = item && numberings.get(item.list)?.reference;
  const runs = [...(label === undefined ? [] : [new TextRun({ children: [label, new Tab()] })]), ...writer.runs(spans)];
  return new Paragraph({
    style: STYLE_IDS[style],
    bidirectional: style === "code" ? undefined : bidirectional,
    numbering: reference ? { reference, level: 0, custom: true } : undefined,
    indent: depth > 0 && !item ? { left } : undefined,
    children: anchor ? writer.bookmarked(anchor, runs) : runs,
  });
}

function tableOf(table: TableBlock, { writer, bidirectional }: Context): Table {
  const { id: style, size } = table.header.length > MAX_USUAL_COLUMNS ? CELL_STYLES.narrow : CELL_STYLES.usual;
  const widths = columnWidths(table, TEXT_WIDTH, (cell) => estimate(cell, size)).map(Math.floor);
  const rowOf = (cells: Span[][], isHeader: boolean): TableRow =>
    new TableRow({
      tableHeader: isHeader || undefined,
      cantSplit: cells.every((cell) => textOf(cell).length <= MAX_UNSPLIT_CELL) || undefined,
      children: cells.map((cell, i) => {
        const children = writer.runs(isHeader ? cell.map((span) => ({ ...span, bold: true })) : cell);
        return new TableCell({
          width: { size: widths[i] ?? 0, type: WidthType.DXA },
          borders: isHeader ? { bottom: { ...RULE, size: 10, color: COLOURS.ink } } : undefined,
          children: [new Paragraph({ style, bidirectional, keepNext: isHeader || undefined, children })],
        });
      }),
    });
  const none = { style: BorderStyle.NONE };
  return new Table({
    width: { size: TEXT_WIDTH, type: WidthType.DXA },
    layout: TableLayoutType.FIXED,
    columnWidths: widths,
    visuallyRightToLeft: bidirectional,
    borders: { top: none, left: none, right: none, insideVertical: none, insideHorizontal: RULE, bottom: RULE },
    margins: { top: 60, bottom: 60, left: CELL_MARGIN, right: CELL_MARGIN },
    rows: [rowOf(table.header, true), ...table.rows.map((row) => rowOf(row, false))],
  });
}

/** Word chooses the fonts, so widths are guessed: a letter is a good half of the type's size, and an ideograph all. */
function estimate(cell: Span[], size: number): { min: number; max: number } {
  const text = textOf(cell).replace(/[\u2E80-\uD7AF]/g, "x ");
  const widthOf = (letters: number): number => letters * size * 6 + 2 * CELL_MARGIN;
  const longest = text.split(/[ -]/).reduce((most, word) => Math.max(most, word.length), 2);
  return { min: widthOf(longest), max: widthOf(text.length) };
}
