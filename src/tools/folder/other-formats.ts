import { terms } from "../../text/terms.js";
import type { IndexedPassage } from "./index-store.js";

/** Best first: the further down, the more of a manual's headings, lists and tables are lost. */
const FORMATS = [/\.(?:x?html?|md)$/, /\.(?:docx|epub)$/, /\.pdf$/];
const SAME = 0.7;
/** What is left to the other passages of a file that has proved to be such a copy. */
const IN_A_COPY = 0.85;
const MIN_PHRASES = 12;

/**
 * A folder may hold one manual in several formats, whose copies would crowd out all else. Of passages that repeat
 * each other across formats, the one in the best format stays.
 */
export function withoutOtherFormats<T extends IndexedPassage & { score: number }>(passages: T[]): T[] {
  const formats = [...new Set(passages.map(formatOf))].sort();
  if (formats.length < 2) return passages;

  const copies = new Set<T>();
  const known = new Set<string>();
  for (const format of formats) {
    const own = passages.filter((passage) => formatOf(passage) === format);
    const phrased = own.map((passage) => ({ passage, phrases: phrasesOf(passage.text) }));
    for (const { passage, phrases } of phrased) {
      const repeated = phrases.filter((phrase) => known.has(phrase));
      // With a figure of its own, it disagrees rather than repeats.
      const isCopy = phrases.length >= MIN_PHRASES && repeated.length >= SAME * phrases.length;
      if (isCopy && figuresOf(phrases).every((figure) => known.has(figure))) copies.add(passage);
    }
    for (const { phrases } of phrased) for (const phrase of [...phrases, ...figuresOf(phrases)]) known.add(phrase);
  }
  const copied = new Set([...copies].map(({ path }) => path));
  return passages
    .filter((passage) => !copies.has(passage))
    .map((passage) => (copied.has(passage.path) ? { ...passage, score: passage.score * IN_A_COPY } : passage))
    .sort((a, b) => b.score - a.score);
}

function formatOf({ path }: IndexedPassage): number {
  const rank = FORMATS.findIndex((ending) => ending.test(path.toLowerCase().replace(/\.gz$/, "")));
  return rank < 0 ? FORMATS.length : rank;
}

/** Pairs of terms, below the line of headings. */
function phrasesOf(text: string): string[] {
  const found = terms(text.slice(text.indexOf("\n")));
  return found.slice(1).map((term, i) => `${found[i]} ${term}`);
}

function figuresOf(phrases: string[]): string[] {
  return phrases.filter((phrase) => /(?:^| )\d/.test(phrase));
}
