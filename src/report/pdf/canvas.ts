import { COLOURS, type Span } from "../print/blocks.js";
import { stretches } from "../tree/nodes.js";
import { RIGHT_TO_LEFT } from "./directions.js";
import { PAGE, TEXT_WIDTH } from "./page.js";
import { type Line, type Piece, useFace } from "./typesetter.js";

/** An element of the document's structure, which screen readers follow, and `check` too. */
export interface Tag {
  type: string;
  parent?: Tag;
  alt?: string;
  actual?: string;
}

export interface Placement {
  /** From where the text column starts, which is on the right in a language that runs from there. */
  x: number;
  baseline: number;
  colour?: string;
  /** None for what only decorates or repeats, such as the footer. */
  tag?: Tag;
}

/** Scripts whose glyphs change order or merge, so that the text cannot be told from them. */
const RESHAPED = /[\u0900-\u109F\u1780-\u17FF]/;
const RAISE = 0.5;

/** Draws on the current page, and tags what it draws. */
export class Canvas {
  private readonly elements = new Map<Tag, PDFKit.PDFStructureElement>();
  private readonly spanTags = new Map<Span, Tag>();

  constructor(
    readonly doc: PDFKit.PDFDocument,
    private readonly isRightToLeft: boolean,
  ) {}

  /** The page's own x for the left edge of something this wide. */
  leftOf(x: number, width: number): number {
    return PAGE.margin + (this.isRightToLeft ? TEXT_WIDTH - x - width : x);
  }

  rectangle(x: number, y: number, width: number, height: number, colour: string): void {
    this.decorate(() => this.doc.rect(this.leftOf(x, width), y, width, height).fill(`#${colour}`));
  }

  line(line: Line, { x, baseline, colour = COLOURS.ink, tag }: Placement): void {
    const left = this.leftOf(x, line.width);
    if (!tag) {
      this.decorate(() => this.glyphs(line.pieces, left, baseline, colour));
      return;
    }
    for (const pieces of stretches(line.pieces, ({ span }) => span)) {
      const [{ span, size }] = pieces;
      const from = left + Math.min(...pieces.map((piece) => piece.x));
      const width = pieces.reduce((sum, piece) => sum + piece.width, 0);
      const top = baseline - size * (span.note === "raised" ? 1.5 : 1);
      if (span.tone === "doubtful")
        this.decorate(() => this.doc.rect(from, top, width, size * 1.35).fill(`#${COLOURS.warnWash}`));

      const parent = this.tagOf(span, tag);
      const text = pieces.map((piece) => piece.text).join("");
      const isReshaped = RESHAPED.test(text);
      const isReordered = isReshaped || RIGHT_TO_LEFT.test(text) || pieces.some((piece) => piece.text !== piece.drawn);
      const holder = isReordered ? { type: "Span", parent, actual: text } : parent;
      const name = span.bold && !isReshaped ? "Strong" : "Span";
      this.mark(holder, () => this.glyphs(pieces, left, baseline, colour), name, isReshaped ? text : undefined);
      this.link(span, parent, [from, top, width, size * 1.35]);
    }
  }

  /** Draws as the content of a tag. */
  mark(tag: Tag, draw: () => void, name = tag.type, actual?: string): void {
    const content = this.doc.markStructureContent(name, { actual });
    draw();
    this.doc.endMarkedContent();
    this.elementOf(tag).add(content);
  }

  /** Elements are made when first needed, which keeps them in reading order. */
  elementOf(tag: Tag): PDFKit.PDFStructureElement {
    let element = this.elements.get(tag);
    if (!element) {
      element = this.doc.struct(tag.type, { alt: tag.alt, actual: tag.actual });
      if (tag.parent) this.elementOf(tag.parent).add(element);
      else this.doc.addStructure(element);
      this.elements.set(tag, element);
    }
    return element;
  }

  glyphs(pieces: Piece[], left: number, baseline: number, baseColour: string): void {
    for (const { drawn, span, face, size, x } of pieces) {
      const tone = span.href || span.note ? "accent" : span.tone;
      const colour = `#${tone === "accent" || tone === "soft" ? COLOURS[tone] : baseColour}`;
      if (face.isThickened) this.doc.lineWidth(size / 30).strokeColor(colour);
      const y = baseline - (span.note === "raised" ? size * RAISE : 0);
      const options = { lineBreak: false, baseline: "alphabetic", fill: true, stroke: face.isThickened } as const;
      useFace(this.doc, face, size)
        .fillColor(colour)
        .text(drawn, left + x, y, options);
    }
  }

  private decorate(draw: () => void): void {
    this.doc.markContent("Artifact");
    draw();
    this.doc.endMarkedContent();
  }

  /** A span that runs over a line's end is still one element. */
  private tagOf(span: Span, parent: Tag): Tag {
    const type = span.note === "raised" ? "Reference" : span.href || span.note ? "Link" : span.code && "Code";
    if (!type || parent.type === "Code") return parent;
    const tag = this.spanTags.get(span) ?? { type, parent };
    this.spanTags.set(span, tag);
    return tag;
  }

  private link({ href, note, text }: Span, tag: Tag, box: [number, number, number, number]): void {
    const target = note ? `#${noteAnchor(text)}` : href;
    if (!target) return;
    const options = { structParent: this.elementOf(tag) } as object;
    if (target.startsWith("#")) this.doc.goTo(...box, target.slice(1), options);
    else this.doc.link(...box, target, options);
  }
}

export function noteAnchor(number: number | string): string {
  return `note_${number}`;
}
