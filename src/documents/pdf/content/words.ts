import { apply, type Box, compose, IDENTITY, type Matrix } from "../geometry.js";
import type { Font } from "./fonts.js";
import { letterOf, overstrike } from "./letters.js";
import { type GraphicsState, type Operation, toMatrix } from "./operations.js";
import { overprintDetector } from "./overprint.js";

/** Letters drawn one after another. Its box is measured with the page turned so that it reads left to right. */
export interface Word extends Box {
  text: string;
  baseline: number;
  size: number;
  /** The quarter turns, clockwise, of its writing direction: an index into `UPRIGHT`. */
  turn: number;
  /** Its place in the order of drawing. */
  order: number;
  /** A space character was drawn before it. */
  spaced: boolean;
  bold: boolean;
  monospace: boolean;
  /** Drawn without ink, as recognised text over a scan is. */
  invisible: boolean;
}

interface Glyph {
  unicode: string;
  width: number;
  isSpace: boolean;
  vmetric?: number[];
}

/** For each `turn`, the matrix that sets such text upright. */
export const UPRIGHT: Matrix[] = [IDENTITY, [0, -1, 1, 0, 0, 0], [-1, 0, 0, -1, 0, 0], [0, 1, -1, 0, 0, 0]];
/** A gap wider than this many ems is a space. */
export const SPACE = 0.14;
/** Text at a steeper slant, in quarter turns, is a watermark or a chart's label. */
const MAX_SLANT = 0.15;
/** A glyph this many ems above the one before is raised. */
export const RAISED = 0.2;
const MAX_WATERMARK = 100;
const MIN_SIZE = 1;
const FILL_AND_STROKE = 2;
const NO_INK = 3;

/** Follows the text operations of one page and gathers their glyphs into `words`. */
export function wordCollector(page: Box): {
  words: Word[];
  slanted: string[];
  take: (operation: Operation, font?: Font) => void;
} {
  const words: Word[] = [];
  const slanted: string[] = [];
  const isOverprint = overprintDetector();
  let lineMatrix = IDENTITY;
  let advance = 0;
  let spaced = false;

  function startLine(matrix: Matrix): void {
    lineMatrix = matrix;
    advance = 0;
  }

  function show(glyphs: (Glyph | number)[], state: GraphicsState, font: Font): void {
    const matrix = compose(state.matrix, lineMatrix);
    const { turn, slant, size, pointAt } = penOf(matrix, state, font);
    const legible = slant < MAX_SLANT && size >= MIN_SIZE;
    const upright = UPRIGHT[turn] ?? IDENTITY;
    const bold = font.bold || state.renderingMode === FILL_AND_STROKE;
    const invisible = state.renderingMode === NO_INK;

    for (const glyph of glyphs) {
      if (typeof glyph === "number") {
        advance += ((font.vertical ? glyph : -glyph) * state.fontSize * state.stretch) / 1000;
        continue;
      }
      const ems = (font.vertical ? Math.abs(glyph.vmetric?.[0] ?? 1000) : glyph.width) * font.unit;
      const start = pointAt(advance);
      const end = pointAt(advance + ems * state.fontSize * state.stretch);
      const spacing = state.charSpacing + (glyph.isSpace ? state.wordSpacing : 0);
      advance += (ems * state.fontSize + (font.vertical ? -spacing : spacing)) * state.stretch;

      const text = letterOf(glyph.unicode, font);
      if (text === " ") spaced = true;
      const onPage = end[0] >= page.left && start[0] <= page.right && end[1] >= page.top && start[1] <= page.bottom;
      if (slant >= MAX_SLANT && slanted.length < MAX_WATERMARK) slanted.push(text);
      if (!text.trim() || !legible || !onPage) continue;
      const [left, baseline] = apply(upright, ...start);
      const right = Math.max(left, apply(upright, ...end)[0]);
      if (!invisible && isOverprint(text, left, baseline, right - left, size)) {
        spaced = false;
        continue;
      }
      const last = words.at(-1);
      const gap = last?.turn === turn && Math.abs(last.baseline - baseline) < 0.3 * size ? left - last.right : Infinity;
      const isLevel = last !== undefined && Math.abs(last.baseline - baseline) < RAISED * size;
      // Some writers draw a space and then step back over it.
      const isSpaced = spaced && gap > 0.05 * size;
      if (isLevel && !isSpaced && gap < SPACE * size && gap > -size && Math.abs(last.size - size) < 0.1 * size) {
        last.text = gap < -0.2 * size ? overstrike(last.text, text) : last.text + text;
        last.right = Math.max(last.right, right);
      } else {
        // Spelt out, because a spread makes each of these many objects several times larger.
        words.push({
          text,
          left,
          right,
          top: baseline - 0.75 * size,
          bottom: baseline + 0.2 * size,
          baseline,
          size,
          turn,
          order: words.length,
          spaced: isSpaced,
          bold,
          monospace: font.monospace,
          invisible,
        });
      }
      spaced = false;
    }
  }

  function take({ name, args, state }: Operation, font?: Font): void {
    if (name === "beginText") startLine(IDENTITY);
    else if (name === "setTextMatrix") startLine(toMatrix(args[0]));
    else if (name === "nextLine") startLine(compose(lineMatrix, [1, 0, 0, 1, 0, -state.leading]));
    else if (name === "moveText" || name === "setLeadingMoveText") {
      startLine(compose(lineMatrix, [1, 0, 0, 1, Number(args[0]), Number(args[1])]));
    } else if (name === "showText" && font) show(args[0] as (Glyph | number)[], state, font);
  }

  return { words, slanted, take };
}

interface Pen {
  turn: number;
  slant: number;
  size: number;
  pointAt: (advance: number) => [number, number];
}

function penOf(matrix: Matrix, { fontSize, rise }: GraphicsState, font: Font): Pen {
  const [a, b, c, d] = matrix;
  const sign = Math.sign(fontSize);
  const quarters = (font.vertical ? Math.atan2(-d, -c) : Math.atan2(sign * b, sign * a)) / (Math.PI / 2);
  const size = (Math.abs(fontSize * (a * d - b * c)) / Math.hypot(a, b)) * font.height;
  return {
    turn: (Math.round(quarters) + 4) % 4,
    slant: Math.abs(quarters - Math.round(quarters)),
    size: Math.round(size * 10) / 10,
    pointAt: (advance) =>
      font.vertical ? apply(matrix, 0, rise - advance) : apply(matrix, advance, rise - font.drop * fontSize),
  };
}
