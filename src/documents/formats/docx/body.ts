import { tickBox } from "../../symbol-fonts.js";
import { graphicMarkdown, type PartContext } from "../graphics.js";
import { embeddedFile, targetOf } from "../office.js";
import { officeTex } from "../office-maths.js";
import type { EmbeddedFile } from "../reader.js";
import { blocksHtml, formulaHtml, linkHtml, type Paragraph, runHtml, type TextStyle } from "../rich-text.js";
import { fieldAddress, fieldText } from "../word-fields.js";
import { attributeOf, childOf, elementsOf, find, findAll, textOf, type XmlElement } from "../xml-tree.js";
import { followFields } from "./fields.js";
import type { Numbering } from "./numbering.js";
import { isSet, type Styles } from "./styles.js";
import { wordTable } from "./table.js";

export interface BodyContext extends PartContext {
  styles: Styles;
  numbering: Numbering;
  /** Gives the mark that stands for a footnote or endnote. */
  refer(reference: XmlElement): string;
  /** Collects what cannot stand within a paragraph or a cell: a chart's Markdown, or a whole file. */
  inserts: (string | EmbeddedFile)[];
}

type Block = Paragraph | string;

/** Tracked changes count as accepted. */
const NOT_SHOWN = /Pr$|^(?:del|moveFrom|rt)$/;
const SIGNS = new Map(Object.entries({ tab: " ", ptab: " ", noBreakHyphen: "-" }));

/** Reads the paragraphs and tables of one part of a Word file, as Word shows them. Give it each in order. */
export function bodyReader(context: BodyContext): (element: XmlElement) => Block[] {
  const { styles, relations, leftOut, inserts } = context;
  const fields = followFields();
  let textBoxes: XmlElement[] = [];

  function blocksOf(element: XmlElement): Block[] {
    if (NOT_SHOWN.test(element.name)) return [];
    if (element.name === "p") return paragraphOf(element);
    if (element.name === "tbl") return [wordTable(element, (cell) => blocksHtml(blocksOf(cell)))];
    if (element.name === "altChunk") embed(element);
    if (element.name === "oMathPara") return [{ html: formulaHtml(officeTex(element)) }];
    return elementsOf(element).flatMap(blocksOf);
  }

  function paragraphOf(paragraph: XmlElement): Block[] {
    const properties = childOf(paragraph, "pPr");
    const html = contentOf(paragraph, properties);
    const boxes = textBoxes;
    textBoxes = [];
    const mark = childOf(properties, "rPr");
    const isGone =
      !html && (childOf(mark, "del") ?? childOf(mark, "moveFrom") ?? styles.textStyleOf(mark, properties).hidden);
    const own = isGone ? [] : [{ html, role: styles.roleOf(properties), item: context.numbering(properties) }];
    return [...own, ...boxes.flatMap(blocksOf)];
  }

  function contentOf(parent: XmlElement, paragraph: XmlElement | undefined): string {
    return elementsOf(parent)
      .map((element) => inline(element, paragraph))
      .join("");
  }

  function inline(element: XmlElement, paragraph: XmlElement | undefined): string {
    const { name } = element;
    if (NOT_SHOWN.test(name)) return "";
    if (name === "r") return runOf(element, paragraph);
    if (name === "oMath" || name === "oMathPara") return formulaHtml(officeTex(element));
    const box = name === "sdt" ? childOf(element, "sdtPr", "checkbox") : undefined;
    if (box) return tickBox(isSet([box], "checked"));
    const html = contentOf(element, paragraph);
    if (name === "hyperlink") return linkHtml(html, targetOf(element, relations));
    if (name !== "fldSimple") return html;
    const code = attributeOf(element, "instr") ?? "";
    return linkHtml(html, fieldAddress(code)) || runHtml(fieldText(code), {});
  }

  function runOf(run: XmlElement, paragraph: XmlElement | undefined): string {
    const style = styles.textStyleOf(childOf(run, "rPr"), paragraph);
    const pieces = elementsOf(run).map((piece) => {
      if (piece.name === "fldChar" || piece.name === "instrText") {
        const text = fields.take(piece);
        return style.hidden ? "" : runHtml(text, { script: style.script });
      }
      if (style.hidden && piece.name === "t" && textOf(piece).trim()) leftOut.add("hidden text");
      if (style.hidden || fields.isInCode()) return "";
      return piece.name === "ruby" ? contentOf(piece, paragraph) : pieceOf(piece, style);
    });
    return linkHtml(pieces.join(""), fields.address());
  }

  function pieceOf(piece: XmlElement, style: TextStyle): string {
    const { name } = piece;
    if (name === "t") return runHtml(textOf(piece), style);
    if (name === "br" || name === "cr") return "<br>";
    if (name === "sym") {
      const sign = String.fromCharCode(Number.parseInt(attributeOf(piece, "char") ?? "", 16) || 0xfffd);
      return runHtml(sign, { ...style, font: attributeOf(piece, "font") });
    }
    if (name === "footnoteReference" || name === "endnoteReference") return context.refer(piece);
    if (name === "commentReference") leftOut.add("comments");
    if (/^(?:drawing|pict|object|AlternateContent)$/.test(name)) return drawingOf(piece);
    return runHtml(SIGNS.get(name) ?? "", { script: style.script });
  }

  function drawingOf(drawing: XmlElement): string {
    const boxes = findAll(drawing, "txbxContent");
    const object = find(drawing, "OLEObject") ?? find(drawing, "objectEmbed") ?? find(drawing, "control");
    for (const box of boxes) textBoxes.push(box);
    if (boxes.length > 0) return "";
    const graphic = graphicMarkdown(drawing, context);
    if (graphic) inserts.push(graphic);
    else if (object) embed(object);
    else if (find(drawing, "blip") ?? find(drawing, "imagedata")) leftOut.add("pictures");
    // Watermarks and WordArt keep their words in an attribute.
    return runHtml(attributeOf(find(drawing, "textpath"), "string")?.concat(" ") ?? "", {});
  }

  function embed(reference: XmlElement): void {
    const file = embeddedFile(context.zip, targetOf(reference, relations));
    if (file) inserts.push(file);
    else leftOut.add("embedded objects");
  }

  return blocksOf;
}
