import { createRequire } from "node:module";
import type { Bidi } from "bidi-js";
import { type Span, textOf } from "../print/blocks.js";

// Its types describe the ES module, but Node loads its CommonJS build.
const bidi: Bidi = createRequire(import.meta.url)("bidi-js")();

export const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Thaana}\p{Script=Syriac}\p{Script=Nko}]/u;
const ISOLATE = { open: "\u2068", close: "\u2069" };

/** Unicode's embedding level of each code unit: odd where the text runs from right to left. */
export function levelsOf(spans: Span[], isRightToLeftPage: boolean): number[] {
  const text = textOf(spans);
  if (!RIGHT_TO_LEFT.test(text)) return [];
  const isIsolated = (span: Span | undefined): boolean => Boolean(span?.isForeign || span?.code || span?.note);
  const marked = spans.map((span, i) => {
    if (!isIsolated(span)) return span.text;
    const goesOn = (neighbour: Span | undefined): boolean => Boolean(span.isForeign && neighbour?.isForeign);
    return (goesOn(spans[i - 1]) ? "" : ISOLATE.open) + span.text + (goesOn(spans[i + 1]) ? "" : ISOLATE.close);
  });
  const joined = marked.join("");
  const { levels } = bidi.getEmbeddingLevels(joined, isRightToLeftPage ? "rtl" : "auto");
  return [...levels].filter((_, i) => joined[i] !== ISOLATE.open && joined[i] !== ISOLATE.close);
}

/** A bracket faces the other way in text that runs from right to left. */
export function mirrored(character: string): string {
  return bidi.getMirroredCharacter(character) ?? character;
}

/** From left to right: from the highest level down, every stretch at or above it is reversed. */
export function inVisualOrder<Item extends { level: number }>(items: Item[]): Item[] {
  const order = [...items];
  for (let level = Math.max(0, ...items.map((item) => item.level)); level > 0; level--) {
    for (let start = 0; start < order.length; start++) {
      let end = start;
      while ((order[end]?.level ?? 0) >= level) end++;
      order.splice(start, end - start, ...order.slice(start, end).reverse());
      start = end;
    }
  }
  return order;
}
