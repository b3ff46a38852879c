import { degrees, PDFDocument, PDFString, StandardFonts } from "pdf-lib";
import { encodeGreyPng } from "../../src/documents/pdf/png.js";

const [WIDTH, HEIGHT] = [612, 792];
const FONTS = { plain: StandardFonts.Helvetica, bold: StandardFonts.HelveticaBold, code: StandardFonts.Courier };

/**
 * Builds a PDF of letter-sized pages. Each page is a string of lines, or a function that draws on a sheet.
 * `prepare` gets the pdf-lib document, to set a title and the like.
 */
export async function buildPdf(pages, prepare = (_document) => {}) {
  const document = await PDFDocument.create({ updateMetadata: false });
  const fonts = Object.fromEntries(
    Object.entries(FONTS).map(([name, font]) => [name, document.embedStandardFont(font)]),
  );
  for (const content of pages) {
    const sheet = sheetOf(document, fonts);
    await (typeof content === "string" ? sheet.text(content) : content(sheet));
  }
  prepare(document);
  return document.save();
}

/** A page that is one picture: black in its top left quarter, white elsewhere. */
export async function scannedPage({ page }) {
  const pixels = Uint8Array.from({ length: 400 }, (_, at) => (at < 200 && at % 20 < 10 ? 0 : 255));
  const picture = await page.doc.embedPng(new Uint8Array(encodeGreyPng(pixels, 20, 20)));
  page.drawImage(picture, { x: 0, y: 0, width: WIDTH, height: HEIGHT });
}

/** Positions are in points from the top left corner. */
function sheetOf(document, fonts) {
  const page = document.addPage([WIDTH, HEIGHT]);

  /** Wraps at `width`, if given. */
  function text(lines, { x = 72, y = 200, size = 10, font = "plain", width = undefined, angle = 0 } = {}) {
    const style = { size, font: fonts[font], lineHeight: 1.2 * size, maxWidth: width, rotate: degrees(angle) };
    page.drawText(lines, { x, y: HEIGHT - y, ...style });
  }

  function rule(x1, y1, x2, y2) {
    page.drawLine({ start: { x: x1, y: HEIGHT - y1 }, end: { x: x2, y: HEIGHT - y2 }, thickness: 0.5 });
  }

  function table(rows, { x = 72, y = 300, columnWidth = 110, rowHeight = 16, ruled = false } = {}) {
    const [right, bottom] = [x + columnWidth * rows[0].length, y + rowHeight * rows.length];
    for (const [row, cells] of rows.entries()) {
      for (const [column, cell] of cells.entries()) {
        text(cell, { x: x + columnWidth * column + 4, y: y + rowHeight * row + 11 });
      }
    }
    for (let at = y; ruled && at <= bottom; at += rowHeight) rule(x, at, right, at);
    for (let at = x; ruled && at <= right; at += columnWidth) rule(at, y, at, bottom);
  }

  function link(url, { x, y, width }) {
    const Rect = [x, HEIGHT - y - 3, x + width, HEIGHT - y + 10];
    const annotation = { Type: "Annot", Subtype: "Link", Rect, A: { S: "URI", URI: PDFString.of(url) } };
    page.node.addAnnot(document.context.register(document.context.obj(annotation)));
  }

  return { page, text, rule, table, link };
}
