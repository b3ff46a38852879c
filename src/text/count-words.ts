const ONE_WORD_EACH = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}]/gu;
const UNSPACED = /[\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}]+/gu;

/** The length of a piece of Markdown as people state it: in words, or in characters for Chinese and Japanese. */
export function countWords(markdown: string): number {
  const spaced = markdown
    .replace(/\[\d+\]/g, "")
    .replace(ONE_WORD_EACH, " $& ")
    .replace(UNSPACED, (run) =>
      [...new Intl.Segmenter("th", { granularity: "word" }).segment(run)].map(() => " w ").join(""),
    );
  return spaced.split(/[\s|]+/).filter((word) => /[\p{L}\p{N}]/u.test(word)).length;
}
