export interface Mark {
  block: number;
  start: number;
  end: number;
}

/** A shorter part of a quote could be found anywhere. */
const MIN_PIECE_LENGTH = 8;
const KEPT = /[\p{L}\p{N}]/gu;

/** A quote may differ from its source in spaces and punctuation, so only letters and digits are compared. */
const squeeze = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "");

/** Where the quotes stand among the blocks. Of several places, the first from `page` on is meant. */
export function locateQuotes(blocks: { text: string; page?: number }[], quotes: string[], page?: number): Mark[] {
  const squeezed = blocks.map(({ text }) => squeeze(text));
  const whole = squeezed.join("");
  const firstOnPage = page ? blocks.findIndex((block) => block.page === page) : 0;
  const from = squeezed.slice(0, Math.max(0, firstOnPage)).join("").length;

  function marksOf(wanted: string): Mark[] {
    const start = [whole.indexOf(wanted, from), whole.indexOf(wanted)].find((at) => at >= 0);
    if (!wanted || start === undefined) return [];
    const marks: Mark[] = [];
    let offset = 0;
    for (const [block, { length }] of squeezed.entries()) {
      const [first, last] = [Math.max(start - offset, 0), Math.min(start + wanted.length - offset, length) - 1];
      if (first <= last) {
        const places = placesIn(blocks[block]?.text ?? "");
        marks.push({ block, start: places[first] ?? 0, end: (places[last] ?? 0) + 1 });
      }
      offset += length;
    }
    return marks;
  }

  return quotes.flatMap((quote) => {
    const unbroken = marksOf(squeeze(quote));
    if (unbroken.length > 0) return unbroken;
    // It may join parts that stand apart, such as a row and its table's header.
    const pieces = quote.split(/\n|…|(?<=[.:]) /).map(squeeze);
    return pieces.filter(({ length }) => length >= MIN_PIECE_LENGTH).flatMap(marksOf);
  });
}

/** For each code unit of the squeezed text, its place in the text. */
function placesIn(text: string): number[] {
  return [...text.matchAll(KEPT)].flatMap(({ 0: kept, index }) => (kept.length > 1 ? [index, index + 1] : index));
}
