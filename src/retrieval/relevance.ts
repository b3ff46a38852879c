/** From here up a passage is taken to answer a query, by words or by meaning. */
export const ANSWERS = 0.5;
/** Below this similarity, a text that shares no word with a query does not bear on it. */
export const RELATED = 0.2;

/**
 * From 0 to 1. `words` is a share as `matchWords` gives it; `meaning` is a similarity, where there is one.
 * Meaning leads, since an equal vote gives away half of what it finds, and it does not need the words to agree.
 */
export function relevanceOf(words: number, meaning?: number): number {
  const byWords = words / (words + 0.6);
  if (meaning === undefined) return byWords;
  return Math.min(1, Math.max(0, 0.88 * meaning + 0.38 * byWords, 1.2 * meaning));
}
