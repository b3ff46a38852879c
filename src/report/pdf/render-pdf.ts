import { buffer } from "node:stream/consumers";
import PDFDocument from "pdfkit";
import { isRightToLeft } from "../labels.js";
import { GENERATOR, type Report } from "../parts/compose.js";
import { type Block, COLOURS, type ParagraphBlock, styled, textOf } from "../print/blocks.js";
import { composePrint } from "../print/compose-print.js";
import { words } from "../print/spans.js";
import { Canvas, noteAnchor, type Tag } from "./canvas.js";
import { chartBox } from "./chart-box.js";
import { chooseFonts } from "./choose-fonts.js";
import type { Layout } from "./layout.js";
import { type Box, PAGE, paginate, TEXT_WIDTH } from "./page.js";
import { paragraphBoxes } from "./paragraph-boxes.js";
import { tableBoxes } from "./table-boxes.js";
import { Typesetter } from "./typesetter.js";

const FOOTER = { size: 7.5, baseline: PAGE.height - 36, titleWidth: TEXT_WIDTH - 70 };

/** The report as a tagged PDF with its fonts embedded. It needs no browser. */
export async function renderPdf(
  report: Report,
  { runId, onWarning }: { runId: string; onWarning?: (message: string) => void },
): Promise<Uint8Array> {
  const whole = composePrint(report);
  const { fonts, shortfall } = await chooseFonts(report, whole, runId);
  if (shortfall) onWarning?.(shortfall.warning);
  const { blocks, notes } = shortfall
    ? composePrint({ ...report, notices: [...report.notices, shortfall.notice] })
    : whole;

  const doc = new PDFDocument({
    size: [PAGE.width, PAGE.height],
    margin: 0,
    autoFirstPage: false,
    // PDFKit would otherwise load Helvetica, which is never used.
    font: "",
    pdfVersion: "1.7",
    tagged: true,
    displayTitle: true,
    lang: report.language,
    info: { Title: report.title, Creator: GENERATOR },
  });
  const rightToLeft = isRightToLeft(report.language);
  const layout: Layout = {
    canvas: new Canvas(doc, rightToLeft),
    typesetter: new Typesetter(doc, fonts, rightToLeft),
    root: { type: "Document" },
    pageOf: new Map(),
  };
  const noteBlocks = notes.map((spans, i) => styled("note", spans, { label: `${i + 1}.`, anchor: noteAnchor(i + 1) }));
  const pages = paginate(boxesOf([...blocks, ...noteBlocks], layout));
  for (const [i, page] of pages.entries())
    for (const { box } of page) if (box.anchor) layout.pageOf.set(box.anchor, i + 1);

  for (const [i, page] of pages.entries()) {
    doc.addPage();
    for (const { box, top } of page) {
      if (box.anchor) doc.addNamedDestination(box.anchor, "XYZ", 0, top - 6, 0);
      box.draw(top);
    }
    drawFooter(report.title, `${i + 1} / ${pages.length}`, layout);
    // A server must go on answering while a long report is drawn.
    await new Promise(setImmediate);
  }
  doc.end();
  return buffer(doc);
}

function boxesOf(blocks: Block[], layout: Layout): Box[] {
  let previous: ParagraphBlock | undefined;
  let parent: Tag = layout.root;
  return blocks.flatMap((block) => {
    if (block.kind !== "paragraph") {
      previous = undefined;
      return block.kind === "table" ? tableBoxes(block, layout) : [chartBox(block.chart, layout)];
    }
    const group = groupOf(block);
    const goesOn = previous && group === groupOf(previous) && block.item?.list === previous.item?.list;
    if (!goesOn) parent = group ? { type: group, parent: layout.root } : layout.root;
    const boxes = paragraphBoxes(block, { parent, previous }, layout);
    previous = block;
    return boxes;
  });
}

/** The tag that holds neighbouring paragraphs of this kind. */
function groupOf({ item, style }: ParagraphBlock): string | undefined {
  if (item) return "L";
  return style === "contents" ? "TOC" : style === "code" ? "Div" : undefined;
}

function drawFooter(title: string, pageNumber: string, { canvas, typesetter }: Layout): void {
  const { size, baseline, titleWidth } = FOOTER;
  const [first, second] = typesetter.lines(words(title), size, titleWidth);
  const opening = textOf(first?.pieces ?? []).trimEnd() + (second ? " …" : "");
  for (const line of typesetter.lines([{ text: opening }], size))
    canvas.line(line, { x: 0, baseline, colour: COLOURS.soft });
  for (const line of typesetter.lines([{ text: pageNumber }], size))
    canvas.line(line, { x: TEXT_WIDTH - line.width, baseline, colour: COLOURS.soft });
}
