/** A word, number or punctuation mark, with typography evened out. */
export interface Token {
  text: string;
  start: number;
  end: number;
}

const UNSPACED = String.raw`\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}ー`;
const LETTER = String.raw`(?:[a-zA-Z0-9]|(?![${UNSPACED}])[\p{L}\p{M}\p{N}\u00AD\u200B])`;
const FOOTNOTE = String.raw`\[(?:\^[\w-]{1,20}|\d{1,4}(?:[,–-] ?\d{1,4}){0,8}|(?:note|nb) \d{1,3}|citation needed|edit)\]|(?<=[.,;:”"])[¹²³⁰⁴-⁹]{1,3}`;
// "1.5" and "can't" are single tokens, so that neither "5" nor "can" is found inside them.
const WORD = String.raw`${LETTER}+(?:(?:(?<=\d)[.,](?=\d)|['’](?=t\b))${LETTER}+)*`;
const TOKEN = new RegExp(String.raw`${FOOTNOTE}|${WORD}|[^\s\x60|\u200B-\u200D\u2060]`, "gu");
const IS_FOOTNOTE = /^(?:\[.|[¹²³⁰⁴-⁹]+$)/;

/** The tokens of plain text. Spacing, backticks, cell borders and footnote marks give none. */
export function tokenize(text: string): Token[] {
  const tokens: Token[] = [];
  let inCode = false;
  let previousEnd = 0;
  for (const { 0: raw, index } of text.matchAll(TOKEN)) {
    if (index > previousEnd && text.slice(previousEnd, index).split("`").length % 2 === 0) inCode = !inCode;
    previousEnd = index + raw.length;
    // In code, a[1] is an index.
    if (!inCode && IS_FOOTNOTE.test(raw)) continue;
    tokens.push({ text: evenOut(raw), start: index, end: previousEnd });
  }
  return tokens;
}

function evenOut(token: string): string {
  if (/^[!#-~]+$/.test(token)) return token;
  return token
    .normalize("NFKC")
    .replace(/[\u00AD\u200B]/g, "")
    .replace(/["‘’‚‛“”„‟«»‹›「」『』′]/g, "'")
    .replace(/[‐-―−]/g, "-")
    .replace("...", ". . .")
    .replace("。", ".")
    .replace("、", ",");
}
