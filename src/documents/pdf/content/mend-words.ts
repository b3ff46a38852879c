import { type Box, boxAround, centreOf, IDENTITY, mapBox, middleOf } from "../geometry.js";
import { runsOf } from "../lists.js";
import { UPRIGHT, type Word } from "./words.js";

const ONE_CJK_LETTER = /^[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}ー、。「」]$/u;
const MIN_STACK = 4;
const DOWNWARDS = 1;
/** A page with more dots holds a scatter plot. */
const MAX_BULLETS = 100;

/** A shadow, an outline or false bold draws the same word again in nearly the same place. */
export function withoutShadows(words: Word[]): Word[] {
  const places = new Map<number, string>();
  const place = (column: number, row: number): number => column * 2 ** 16 + row;
  return words.filter(({ text, left, baseline, size }) => {
    const [x, y] = [left / (0.1 * size), baseline / (0.2 * size)];
    const isAt = (column: number): boolean =>
      places.get(place(column, Math.floor(y))) === text || places.get(place(column, Math.ceil(y))) === text;
    if (isAt(Math.floor(x)) || isAt(Math.ceil(x))) return false;
    places.set(place(Math.round(x), Math.round(y)), text);
    return true;
  });
}

/** Vertical Chinese and Japanese is often drawn letter by letter in a horizontal font. */
export function joinStackedLetters(words: Word[]): Word[] {
  const isUnder = (word: Word, above: Word): boolean => {
    const step = (word.baseline - above.baseline) / word.size;
    const isNext = word.turn === 0 && Math.abs(word.left - above.left) < 0.2 * word.size && step > 0.8 && step < 1.15;
    return isNext && ONE_CJK_LETTER.test(word.text) && ONE_CJK_LETTER.test(above.text);
  };
  return runsOf(words, isUnder).flatMap((stack) => {
    if (stack.length < MIN_STACK) return stack;
    const box = mapBox(UPRIGHT[DOWNWARDS] ?? IDENTITY, boxAround(stack));
    const text = stack.map((letter) => letter.text).join("");
    return { ...(stack[0] as Word), ...box, text, baseline: box.bottom, turn: DOWNWARDS };
  });
}

/** A bullet character for each dot that is drawn just before the start of a line. */
export function drawnBullets(dots: Box[], words: Word[]): Word[] {
  if (dots.length > MAX_BULLETS) return [];
  return dots.flatMap((dot) => {
    const beside = words.filter(
      (word) => word.top < dot.top && dot.bottom < word.baseline + 1 && middleOf(word) > dot.top,
    );
    const isNear = (word: Word, edge: number): boolean => Math.abs(edge - centreOf(dot)) < 1.5 * word.size;
    const next = beside.find((word) => word.left > dot.right && isNear(word, word.left));
    const opensLine = !beside.some(
      (word) => word.left < dot.right && (word.right > dot.left || isNear(word, word.right)),
    );
    return next && opensLine ? { ...next, text: "•", left: dot.left, right: dot.right } : [];
  });
}
