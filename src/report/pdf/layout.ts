import type { Canvas, Tag } from "./canvas.js";
import type { Typesetter } from "./typesetter.js";

/** What every part of a PDF is laid out with. */
export interface Layout {
  canvas: Canvas;
  typesetter: Typesetter;
  root: Tag;
  /** The page of each anchor. It is filled once all is laid out, before anything is drawn. */
  pageOf: Map<string, number>;
}

/** The height of a line, as a multiple of its type's size. It leaves room for Thai's and Vietnamese stacked marks. */
export const LEADING = 1.48;

export function baselineOf(top: number, size: number): number {
  return top + size * (LEADING / 2 + 0.33);
}
