export interface Slice {
  text: string;
  offset: number;
  /** Where the rest begins, or null when this is the end. */
  nextOffset: number | null;
  totalCharacters: number;
}

/** What a fence adds to each line. */
const LINE_COST = 2;

/** As much of a text from `offset` as fits `room` once fenced, ending at a paragraph, line or word where it can. */
export function sliceOf(whole: string, { offset = 0, room }: { offset?: number; room: number }): Slice {
  let end = offset;
  for (let left = room - LINE_COST; left > 0 && end < whole.length; end++) {
    left -= /[\n\r\u2028\u2029]/.test(whole.charAt(end)) ? 1 + LINE_COST : 1;
  }
  const fitting = whole.slice(offset, end);
  if (end >= whole.length) return { text: fitting, offset, nextOffset: null, totalCharacters: whole.length };
  const text = fitting.slice(0, lastBreakIn(fitting));
  return { text, offset, nextOffset: offset + text.length, totalCharacters: whole.length };
}

function lastBreakIn(text: string): number {
  for (const mark of ["\n\n", "\n", " "]) {
    const at = text.lastIndexOf(mark);
    if (at > text.length * 0.7) return at + mark.length;
  }
  const endsInHalfAPair = text.length > 1 && /[\uD800-\uDBFF]$/.test(text);
  return endsInHalfAPair ? text.length - 1 : text.length;
}
