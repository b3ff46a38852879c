import type { PDFPageProxy } from "unpdf/pdfjs";
import { type Box, compose, IDENTITY, type Matrix, mapBox } from "../geometry.js";
import { commonest, shareOf } from "../lists.js";
import type { Operators } from "../open-pdf.js";
import { describeFont, type Font } from "./fonts.js";
import { UNKNOWN } from "./letters.js";
import { drawnBullets, joinStackedLetters, withoutShadows } from "./mend-words.js";
import { type Operation, objectOf, operationsOf } from "./operations.js";
import { type Drawing, tracePath } from "./paths.js";
import { joinRules, type Rules } from "./rules.js";
import { UPRIGHT, type Word, wordCollector } from "./words.js";

/** What is drawn on a page, turned so that most of its text is upright. */
export interface PageContent {
  box: Box;
  /** From PDF coordinates to these. */
  matrix: Matrix;
  words: Word[];
  /** Words that run in another direction. Their boxes are in this page's frame, their baselines in their own. */
  turnedWords: Word[];
  /** The start of what is written at a slant, as a watermark is. */
  slantedText: string;
  rules: Rules;
  curves: Box[];
  /** The share of the page that pictures cover. */
  pictureShare: number;
  /** Much of its text is in glyphs that cannot be told. */
  isGarbled: boolean;
}

const MIN_PICTURE_SHARE = 0.005;
/** Pictures over this share of a page may be a scan of it. */
export const SCAN_SHARE = 0.4;

export async function readPage(page: PDFPageProxy, ops: Operators): Promise<PageContent> {
  const { width, height, transform } = page.getViewport({ scale: 1 });
  const box = { left: 0, top: 0, right: width, bottom: height };
  const collector = wordCollector(box);
  const drawing: Drawing = { rules: [], curves: [], dots: [], shades: [] };
  const fonts = new Map<string, Font | undefined>();
  // Pictures are not decoded, so pdf.js drops them. What shows one is a large frame with nothing drawn in it.
  let emptyFrame = 0;
  let pictureShare = 0;

  for (const operation of await operationsOf(page, ops)) {
    const { name, state } = operation;
    if (name === "showText" && state.fontId && !fonts.has(state.fontId)) {
      fonts.set(state.fontId, describeFont(await objectOf(page, state.fontId)));
    }
    collector.take(operation, fonts.get(state.fontId));
    if (name === "constructPath") takePath(operation, ops, drawing);
    if (name === "restore") pictureShare += emptyFrame;
    if (name === "transform") emptyFrame = frameShare(state.matrix, width * height);
    else if (name === "restore" || name === "showText" || name === "constructPath") emptyFrame = 0;
  }
  pictureShare += emptyFrame;

  const visible = collector.words.filter((word) => !word.invisible || pictureShare >= SCAN_SHARE);
  const seen = joinStackedLetters(withoutShadows(visible.filter((word) => word.text.replaceAll(UNKNOWN, ""))));
  const turn = commonest(seen, (word) => word.turn);
  const upright = UPRIGHT[turn] ?? IDENTITY;
  const words = seen.filter((word) => word.turn === turn);
  const reframe = (word: Word): Box => mapBox(UPRIGHT[(turn - word.turn + 4) % 4] ?? IDENTITY, word);
  return {
    box: mapBox(upright, box),
    matrix: compose(upright, transform as Matrix),
    words: [
      ...words,
      ...drawnBullets(
        drawing.dots.map((dot) => mapBox(upright, dot)),
        words,
      ),
    ],
    turnedWords: seen.filter((word) => word.turn !== turn).map((word) => ({ ...word, ...reframe(word) })),
    slantedText: collector.slanted.join(""),
    rules: joinRules(drawing.rules.map((rule) => mapBox(upright, rule))),
    curves: drawing.curves.map((curve) => mapBox(upright, curve)),
    pictureShare,
    isGarbled: shareOf(visible, (word) => word.text.includes(UNKNOWN)) > 0.3,
  };
}

function frameShare([a, b, c, d]: Matrix, pageArea: number): number {
  const share = Math.abs(a * d - b * c) / pageArea;
  return share >= MIN_PICTURE_SHARE ? share : 0;
}

function takePath({ args, state }: Operation, ops: Operators, drawing: Drawing): void {
  const [paint, [path]] = args as [number, [ArrayLike<number> | null]];
  const isFill = paint === ops.fill || paint === ops.eoFill;
  if (!path || paint === ops.endPath || (isFill && state.fill === "#ffffff")) return;
  tracePath(path, state.matrix, isFill ? state.fill : undefined, drawing);
}
