import { splitSentences } from "../text/sentences.js";
import { terms } from "../text/terms.js";

/** A further sentence must add this many of the statement's terms. */
const MIN_GAIN = 2;

/** The sentences of a passage that cover most of a statement: the best, then those that add what it lacks. */
export function keySentences(passage: string, statement: string, max = 1): string[] {
  const sentences = passage.split("\n").flatMap((line) => splitSentences(line).map(({ text }) => text));
  const lacking = new Set(terms(statement));
  const gainOf = (sentence: string): number => new Set(terms(sentence).filter((term) => lacking.has(term))).size;
  const chosen: string[] = [];
  while (chosen.length < max) {
    // Between equals the longer wins, as a definition does over its term.
    const [best] = sentences.toSorted((a, b) => gainOf(b) - gainOf(a) || b.length - a.length);
    if (best === undefined || (chosen.length > 0 && gainOf(best) < MIN_GAIN)) break;
    chosen.push(best);
    for (const term of terms(best)) lacking.delete(term);
  }
  return chosen;
}
