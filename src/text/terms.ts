import { stem } from "porter2";
import { STOP_WORDS } from "./language.js";

/** These spell their words in letters, so pairs of characters would be many and mean little. */
const SPELLED = String.raw`\p{Script=Thai}\p{Script=Lao}\p{Script=Khmer}\p{Script=Myanmar}`;
const IS_SPELLED = new RegExp(`[${SPELLED}]`, "u");
const UNSPACED = String.raw`\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}ー${SPELLED}`;
const HAS_UNSPACED = new RegExp(`[${UNSPACED}]`, "u");
const SCRIPT_RUNS = new RegExp(`[${UNSPACED}]+|[^${UNSPACED}]+`, "gu");
const WORD = /\p{N}+(?:[.,]\p{N}+)+|[\p{L}\p{N}][\p{L}\p{M}\p{N}_]*/gu;
const IDENTIFIER_JOINT = /_+|(?<=\p{Ll}{2})(?=\p{Lu}\p{Ll})/u;
const REMEMBERED_WORDS = 100_000;

const termsByWord = new Map<string, string[]>();
let segmenter: Intl.Segmenter | undefined;

/**
 * The searchable terms of a text, in order: lower case, stemmed, without accents or stop words.
 * An identifier gives itself and its parts; Chinese and Japanese give character pairs, and Thai its dictionary words.
 */
export function terms(text: string): string[] {
  const found: string[] = [];
  for (const word of text.normalize("NFKC").match(WORD) ?? []) {
    for (const term of termsByWord.get(word) ?? remember(word)) found.push(term);
  }
  return found;
}

function remember(word: string): string[] {
  const found = HAS_UNSPACED.test(word) ? (word.match(SCRIPT_RUNS) ?? []).flatMap(runTerms) : wordTerms(word);
  if (termsByWord.size >= REMEMBERED_WORDS) termsByWord.clear();
  // A match is a view of its whole text; a copy lets that text be freed.
  if (word.length < 40)
    termsByWord.set(
      Buffer.from(word).toString(),
      found.map((term) => Buffer.from(term).toString()),
    );
  return found;
}

function runTerms(run: string): string[] {
  if (!HAS_UNSPACED.test(run)) return wordTerms(run);
  if (IS_SPELLED.test(run)) return dictionaryWords(run);
  const characters = [...run];
  if (characters.length === 1) return characters;
  // Hiragana alone spells grammar, not subjects.
  return characters
    .slice(1)
    .map((character, i) => characters[i] + character)
    .filter((pair) => !/^\p{Script=Hiragana}+$/u.test(pair));
}

function dictionaryWords(run: string): string[] {
  segmenter ??= new Intl.Segmenter("th", { granularity: "word" });
  const words: string[] = [];
  // In pieces, since the segmenter copies its whole input for each word.
  for (const piece of run.match(/.{1,1000}/gu) ?? [])
    for (const { segment } of segmenter.segment(piece)) words.push(segment);
  return words;
}

function wordTerms(word: string): string[] {
  const parts = word.split(IDENTIFIER_JOINT).filter(Boolean);
  return (parts.length > 1 ? [word, ...parts] : parts)
    .filter((part) => isAcronym(part) || !STOP_WORDS.has(part.toLowerCase()))
    .map((part) => stemOf(withoutAccents(part.toLowerCase())));
}

/** The stemmer takes the doubled letter of "adding" for one like that of "hopping". */
function stemOf(word: string): string {
  return word === "adding" || word === "added" ? "add" : stem(word);
}

/** "US" and "WHO" are subjects although "us" and "who" are not. */
function isAcronym(word: string): boolean {
  return /^[A-Z]{2,}$/.test(word);
}

function withoutAccents(word: string): string {
  return word
    .normalize("NFD")
    .replace(/(?<=\p{Script=Latin})\p{M}+/gu, "")
    .normalize("NFC");
}

/** The share of `wanted` terms that occur among `found`; 0 when none is wanted. */
export function coverage(wanted: Iterable<string>, found: ReadonlySet<string>): number {
  const distinct = [...new Set(wanted)];
  return distinct.length === 0 ? 0 : distinct.filter((term) => found.has(term)).length / distinct.length;
}

/** Jaccard similarity of two sets of terms. */
export function similarity(a: ReadonlySet<string>, b: ReadonlySet<string>): number {
  let shared = 0;
  for (const term of a) if (b.has(term)) shared++;
  return shared === 0 ? 0 : shared / (a.size + b.size - shared);
}
