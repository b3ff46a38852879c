import type { ParsedSentence, Word } from "../wording/parse-sentence.js";
import type { ComparedPassage, Comparison } from "./comparison.js";
import type { Exchange } from "./strength.js";

/**
 * A claim that is its source's sentence but for one word, as with "husband" for "wife". Someone who rewords a sentence
 * changes more, and rules cannot tell a synonym from a mistake.
 */
export function swappedWord({ claim }: Comparison, { sentence, own }: ComparedPassage): Exchange | undefined {
  const [claimed, ...more] = claim.words.filter((word) => !own.has(word));
  if (!claimed || more.length > 0 || claimed.figure || claim.words.length < 3) return undefined;
  const company = companyOf(claimed, claim);
  const found = sentence.words.find((word) => {
    if (word.figure || claim.terms.has(word.term) || isBuiltOn(word.term, claimed.term)) return false;
    const { before, after } = companyOf(word, sentence);
    return (
      ` ${before}`.endsWith(` ${company.before}`.trimEnd()) && `${after} `.startsWith(`${company.after} `.trimStart())
    );
  });
  return found && { claimed: claimed.text, found: found.text };
}

/** The three words on either side, however small. */
function companyOf({ start, text: word }: Word, { text }: ParsedSentence): { before: string; after: string } {
  const wordsIn = (part: string): string[] => part.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const end = start + word.length;
  return {
    before: wordsIn(text.slice(Math.max(0, start - 80), start))
      .slice(-3)
      .join(" "),
    after: wordsIn(text.slice(end, end + 80))
      .slice(0, 3)
      .join(" "),
  };
}

/** As "reopen" is on "open". A prefix that negates has already been found as a clash. */
function isBuiltOn(a: string, b: string): boolean {
  return Math.min(a.length, b.length) > 3 && Math.abs(a.length - b.length) <= 3 && (a.endsWith(b) || b.endsWith(a));
}
