// PDFKit draws text in one font and one direction. This breaks styled text of any script into lines of such pieces.
import type { Span } from "../print/blocks.js";
import { breaksIn } from "./breaks.js";
import { inVisualOrder, levelsOf, mirrored, RIGHT_TO_LEFT } from "./directions.js";
import { CLUSTER, type Face, type Fonts } from "./fonts.js";

export interface Piece {
  text: string;
  /** Differs from `text` where a bracket is mirrored. */
  drawn: string;
  span: Span;
  face: Face;
  size: number;
  level: number;
  /** It can be drawn in one go with a neighbour of its kind. */
  joins: boolean;
  width: number;
  /** From the line's left end. */
  x: number;
}

export interface Line {
  /** In reading order. */
  pieces: Piece[];
  width: number;
}

/** What stays together on one line, and the space after it. */
interface Word {
  pieces: Piece[];
  spaces: Piece[];
}

const SCALE = { raised: 0.7, code: 0.88 };

export class Typesetter {
  constructor(
    private readonly doc: PDFKit.PDFDocument,
    private readonly fonts: Fonts,
    private readonly isRightToLeft: boolean,
  ) {}

  /** At least one line. */
  lines(spans: Span[], size: number, width = Number.POSITIVE_INFINITY): Line[] {
    const words = this.wordsOf(spans, size).flatMap((word) => this.cutToFit(word, width));
    const lines: Word[][] = [[]];
    let used = 0;
    for (const word of words) {
      if (used > 0 && used + widthOf(word.pieces) > width + 0.01) {
        lines.push([]);
        used = 0;
      }
      lines.at(-1)?.push(word);
      used += widthOf(word.pieces) + widthOf(word.spaces);
    }
    return lines.map(lineOf);
  }

  /** The width of the longest word, and of all on one line. */
  measure(spans: Span[], size: number): { min: number; max: number } {
    const words = this.wordsOf(spans, size);
    return {
      min: words.reduce((most, { pieces }) => Math.max(most, widthOf(pieces)), 0),
      max: words.reduce((sum, { pieces, spaces }) => sum + widthOf(pieces) + widthOf(spaces), 0),
    };
  }

  private wordsOf(given: Span[], baseSize: number): Word[] {
    const spans = given.map((span) => ({ ...span, text: this.fonts.drawable(span.text) }));
    const breaks = breaksIn(spans);
    const levels = levelsOf(spans, this.isRightToLeft);
    const words: Word[] = [];
    let offset = 0;
    for (const span of spans) {
      const size = baseSize * (span.note === "raised" ? SCALE.raised : span.code ? SCALE.code : 1);
      for (const text of span.text.match(CLUSTER) ?? []) {
        const level = levels[offset] ?? 0;
        const face = this.fonts.faceOf(text, span);
        const follows = text !== " " && Boolean(words.at(-1)?.spaces.length);
        if (words.length === 0 || breaks.has(offset) || (follows && !/[\p{Pe}\p{Po}]/u.test(text)))
          words.push({ pieces: [], spaces: [] });
        offset += text.length;
        const word = words.at(-1);
        if (!face || !word) continue;
        if (text !== " ") word.pieces.push(...word.spaces.splice(0));
        // The font reverses letters of a right-to-left script and nothing else, so all else there is placed singly.
        const joins = RIGHT_TO_LEFT.test(text) === (level % 2 === 1);
        const drawn = level % 2 === 1 ? mirrored(text) : text;
        append(text === " " ? word.spaces : word.pieces, {
          text,
          drawn,
          span,
          face,
          size,
          level,
          joins,
          width: 0,
          x: 0,
        });
      }
    }
    for (const { pieces, spaces } of words)
      for (const piece of [...pieces, ...spaces]) piece.width = this.widthOf(piece);
    return words;
  }

  /** A word that is wider than the line may be cut after any letter. */
  private cutToFit(word: Word, width: number): Word[] {
    if (widthOf(word.pieces) <= width + 0.01) return [word];
    const letters = word.pieces.flatMap((piece) =>
      (piece.text.match(CLUSTER) ?? []).map((text) => {
        const letter = { ...piece, text, drawn: piece.joins ? text : piece.drawn };
        return { ...letter, width: this.widthOf(letter) };
      }),
    );
    return letters.map((letter, i) => ({ pieces: [letter], spaces: i === letters.length - 1 ? word.spaces : [] }));
  }

  private widthOf({ drawn, face, size }: Piece): number {
    return useFace(this.doc, face, size).widthOfString(drawn);
  }
}

export function useFace(doc: PDFKit.PDFDocument, { font }: Face, size: number): PDFKit.PDFDocument {
  // PDFKit takes a font that fontkit has opened, though its types do not say so.
  return doc.font(font as unknown as Buffer).fontSize(size);
}

function lineOf(words: Word[]): Line {
  const pieces: Piece[] = [];
  for (const word of words) {
    // The last space stays, with no width, so that copied text keeps its words apart.
    const spaces = word === words.at(-1) ? word.spaces.map((space) => ({ ...space, width: 0 })) : word.spaces;
    for (const piece of [...word.pieces, ...spaces]) append(pieces, piece);
  }
  let width = 0;
  for (const piece of inVisualOrder(pieces)) {
    piece.x = width;
    width += piece.width;
  }
  return { pieces, width };
}

function append(pieces: Piece[], piece: Piece): void {
  const last = pieces.at(-1);
  const isAlike = last?.span === piece.span && last.face.font === piece.face.font && last.level === piece.level;
  if (isAlike && last.joins && piece.joins) {
    last.text += piece.text;
    last.drawn += piece.drawn;
    last.width += piece.width;
  } else pieces.push({ ...piece });
}

function widthOf(pieces: Piece[]): number {
  return pieces.reduce((sum, { width }) => sum + width, 0);
}
