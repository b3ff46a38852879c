import { LineBreaker } from "linebreak";
import { type Span, textOf } from "../print/blocks.js";

/** These scripts put no space between words, so only a dictionary finds them. */
const UNSPACED = /[\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}]+/gu;
const LONG_CODE = 18;
const segmenter = new Intl.Segmenter("th", { granularity: "word" });

/** The offsets in a paragraph's text at which a line may start. */
export function breaksIn(spans: Span[]): Set<number> {
  const text = textOf(spans);
  const breaks = new Set([...new LineBreaker(text)].map(({ position }) => position));
  for (const { 0: stretch, index } of text.matchAll(UNSPACED)) {
    for (const word of segmenter.segment(stretch)) if (word.index > 0) breaks.add(index + word.index);
  }
  let start = 0;
  for (const span of spans) {
    if (span.note === "raised") breaks.delete(start);
    const joint = span.text.length > LONG_CODE ? /(?:[ _=/]|\w-)$/ : / $/;
    for (let i = 1; span.code && i < span.text.length; i++) {
      // A flag must not be cut at its opening hyphens, while a long name may be cut between its words.
      if (joint.test(span.text.slice(Math.max(0, i - 2), i))) breaks.add(start + i);
      else breaks.delete(start + i);
    }
    start += span.text.length;
  }
  return breaks;
}
