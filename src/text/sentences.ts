export interface Sentence {
  text: string;
  /** Offsets into the text that was split. */
  start: number;
  end: number;
}

// Closing quotes, emphasis and citation marks after the full stop belong to the sentence that it ends.
const TAIL = String.raw`["'”’»)」』）*_]*(?: ?\[\^?\d{1,4}\])*`;
const ENDING = new RegExp(
  String.raw`\x60[^\x60\n]{1,300}\x60|[.!?…।؟]{1,4}${TAIL}(?=\s)|[。！？]{1,4}${TAIL}|\n\s*\n`,
  "gu",
);

const ABBREVIATIONS =
  `mr mrs ms dr prof st sr jr gen col lt sgt capt rev sen rep gov mt ft vs cf approx ca al fig figs eq
  vol pp inc ltd co corp bros dept jan feb aug sept oct nov dec bzw ggf nr vgl`.split(/\s+/);
const ABBREVIATED = new RegExp(
  String.raw`(?:^|[^\p{L}\p{N}'’])(?:${ABBREVIATIONS.join("|")}|(?:\p{L}\.)+\p{L})$`,
  "iu",
);
const INITIAL = /(?:^|[\s("“])\p{Lu}$/u;
const BEFORE_NUMBER = /\b(?:no|nos|p|c|b|d|v|sec|art|ch|mar|apr|jun|jul|sep)$/i;
/** German writes ordinals with a full stop: "am 6. Oktober". */
const ORDINAL = /\b(?:[AaIi]m|vom|zum|de[mnrs]) \d{1,2}$/;
const OPENS_SENTENCE = /^\s+(?:The|This|These|It|In|He|She|They|However|But|If|When|A|An) /;
// A lower-case identifier such as max_wal_size can open a sentence; a plain word cannot.
const CONTINUES = /^\s+\p{Ll}+(?![\p{L}\p{N}_(])/u;

/** Splits prose into sentences, minding abbreviations, initials, decimals, inline code and citation marks. */
export function splitSentences(text: string): Sentence[] {
  const sentences: Sentence[] = [];
  let from = 0;
  const cut = (to: number): void => {
    const raw = text.slice(from, to);
    const trimmed = raw.trim();
    const start = to - raw.trimStart().length;
    if (trimmed) sentences.push({ text: trimmed, start, end: start + trimmed.length });
    from = to;
  };
  for (const { 0: mark, index } of text.matchAll(ENDING)) {
    const end = index + mark.length;
    if (endsSentence(text.slice(Math.max(0, index - 12), index), mark, text.slice(end, end + 30))) cut(end);
  }
  cut(text.length);
  return sentences;
}

function endsSentence(before: string, mark: string, after: string): boolean {
  if (mark.startsWith("`")) return false;
  if (/^[\n。！？]/.test(mark) || mark.endsWith("]")) return true;
  if (CONTINUES.test(after)) return false;
  if (mark !== ".") return true;
  if (ORDINAL.test(before)) return false;
  if (BEFORE_NUMBER.test(before) && /^\s+\d/.test(after)) return false;
  return !(ABBREVIATED.test(before) || INITIAL.test(before)) || OPENS_SENTENCE.test(after);
}
