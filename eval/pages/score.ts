interface Overlap {
  shared: number;
  wanted: number;
  got: number;
}

export interface PageScore {
  shingle: Overlap;
  word: Overlap;
}

export interface Score {
  f1: number;
  precision: number;
  recall: number;
}

const TARGET = String.raw`\((?:\\.|[^()\\]|\((?:\\.|[^()\\])*\))*\)`;
const IMAGE = new RegExp(String.raw`!\[(?:\\.|[^\[\]\\]|\[[^\[\]]*\])*\]${TARGET}`, "gs");
const LINK_TARGET = new RegExp(String.raw`(?<!\\)\]${TARGET}`, "gs");
const TAG_NAMES =
  "a|audio|b|br|col|colgroup|div|em|figure|i|iframe|img|li|ol|p|source|span|strong|sub|sup|svg|path|" +
  "table|tbody|td|tfoot|th|thead|tr|u|ul|video";
const HTML_TAG = new RegExp(String.raw`(?<!\\)</?(?:${TAG_NAMES})(?:\s[^<>]*)?/?>`, "gi");

/** Drops the Markdown syntax that would count as words: images, link targets, raw tags, _emphasis_, escapes. */
export function markdownToText(markdown: string): string {
  return markdown
    .replace(IMAGE, " ")
    .replace(LINK_TARGET, "]")
    .replace(HTML_TAG, " ")
    .replace(/^([ \t>]*`{3,})[\w+#-]+$/gm, "$1")
    .replace(/(?<![\p{L}\p{N}\\_])_+|(?<![\\_])_+(?![\p{L}\p{N}_])/gu, "")
    .replace(/\\([!-/:-@[-`{-~])/g, "$1");
}

export function scorePage(truth: string, text: string): PageScore {
  return {
    shingle: overlap(shingles(truth), shingles(text)),
    word: overlap(words(truth.toLowerCase()), words(text.toLowerCase())),
  };
}

/** Zyte's metric: precision and recall of four-word shingles are averaged over pages, then combined. */
export function shingleScore(pages: PageScore[]): Score {
  const overlaps = pages.map((page) => page.shingle);
  const precision = mean(overlaps.filter(({ got }) => got).map(({ shared, got }) => shared / got));
  const recall = mean(overlaps.filter(({ wanted }) => wanted).map(({ shared, wanted }) => shared / wanted));
  return { f1: harmonic(precision, recall), precision, recall };
}

/** WCXB's metric: F1 of the lower-cased bag of words is taken for each page, then averaged. */
export function wordScore(pages: PageScore[]): Score {
  const scores = pages.map(({ word: { shared, wanted, got } }) => {
    if (got && wanted) return { precision: shared / got, recall: shared / wanted };
    return got || wanted ? { precision: 0, recall: 0 } : { precision: 1, recall: 1 };
  });
  return {
    f1: mean(scores.map(({ precision, recall }) => harmonic(precision, recall))),
    precision: mean(scores.map(({ precision }) => precision)),
    recall: mean(scores.map(({ recall }) => recall)),
  };
}

function words(text: string): string[] {
  return text.match(/[\p{L}\p{N}_]+/gu) ?? [];
}

function shingles(text: string): string[] {
  const all = words(text);
  if (all.length < 4) return all.length ? [all.join(" ")] : [];
  return all.slice(3).map((_, index) => all.slice(index, index + 4).join(" "));
}

function overlap(wanted: string[], got: string[]): Overlap {
  const left = new Map<string, number>();
  for (const item of wanted) left.set(item, (left.get(item) ?? 0) + 1);
  let shared = 0;
  for (const item of got) {
    const count = left.get(item);
    if (!count) continue;
    left.set(item, count - 1);
    shared++;
  }
  return { shared, wanted: wanted.length, got: got.length };
}

function mean(values: number[]): number {
  return values.length ? values.reduce((sum, value) => sum + value, 0) / values.length : 0;
}

function harmonic(precision: number, recall: number): number {
  return precision + recall ? (2 * precision * recall) / (precision + recall) : 0;
}
