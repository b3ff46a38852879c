import { guessLanguage, STOP_WORDS } from "../text/language.js";
import { terms } from "../text/terms.js";

const SAMPLE_CHARACTERS = 3000;
const ENGLISH_WORD = /\b(?:the|of|and|that|with|this|are|from|what|how|who|why|which|when|where|does|did)\b/gi;
const MIN_ENGLISH_WORDS = 0.06;
const MIN_SMALL_WORDS = 0.08;
const MIN_FOREIGN_LETTERS = 0.015;

/** False only for a text that shows another language. Code, figures and bare keywords pass for English. */
export function isEnglish(text: string): boolean {
  const start = Math.max(0, Math.floor((text.length - SAMPLE_CHARACTERS) / 2));
  const sample = text.slice(start, start + SAMPLE_CHARACTERS).replace(/\]\([^)\s]*\)/g, "]");
  const count = (pattern: RegExp): number => sample.match(pattern)?.length ?? 0;
  const foreign = count(/[^\P{L}\p{ASCII}]/gu) / Math.max(1, count(/\p{L}/gu));
  if (foreign < 0.2 && count(ENGLISH_WORD) > MIN_ENGLISH_WORDS * count(/\p{L}+/gu)) return true;
  if (foreign >= MIN_FOREIGN_LETTERS) return false;
  // One small word said often, as "in" is in an index, is no language.
  const distinct = [...new Set(sample.toLowerCase().match(/\p{L}+/gu))];
  const isProse = distinct.filter((word) => STOP_WORDS.has(word)).length > MIN_SMALL_WORDS * distinct.length;
  return !isProse || (guessLanguage(distinct.join(" ")) ?? "en") === "en";
}

/** Chinese and Japanese are left out: `terms` has cut them into pairs already. */
const SPELLED_WORD = /(?:(?![\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}ー])[\p{L}\p{M}])+/gu;
const OPTIONAL_MARKS = /(?<=[\p{Script=Latin}\p{Script=Greek}\p{Script=Arabic}\p{Script=Hebrew}])\p{M}+|ـ/gu;

/**
 * The terms by which a text is searched. English has its stems. Other languages also get each word's runs of four
 * letters, which match inflections and compounds as well as a stemmer does, and need not know the language.
 */
export function searchTerms(text: string, english: boolean): string[] {
  const found = terms(text);
  if (english) return found;
  for (const word of text.normalize("NFKC").toLowerCase().match(SPELLED_WORD) ?? []) {
    if (STOP_WORDS.has(word)) continue;
    const padded = `_${word.normalize("NFD").replace(OPTIONAL_MARKS, "").normalize("NFC")}_`;
    // A Korean character is a whole syllable.
    const size = /\p{Script=Hangul}/u.test(word) ? 3 : 4;
    for (let at = 0; at + size <= padded.length; at++) found.push(`,${padded.slice(at, at + size)}`);
  }
  return found;
}

export function isLetterRun(term: string): boolean {
  return term.startsWith(",");
}
