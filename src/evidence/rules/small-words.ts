// Words too common to be search terms, whose exchange still turns a sentence round.

const PAIRS = [
  ["before", "after"],
  ["more", "less|fewer"],
  ["most", "least|few"],
  ["above", "below"],
  ["all|every", "some|most|many|few"],
  ["always", "sometimes|often|usually"],
];

/** The claim's small word and its opposite, where the passage has that before the same next word. */
export function exchangedSmallWord(claim: string, passage: string): { claimed: string; found: string } | undefined {
  for (const [one = "", other = ""] of PAIRS.flatMap((pair) => [pair, pair.toReversed()])) {
    // "Some" follows from "all".
    if (/^some/.test(one)) continue;
    const found = usesOf(other, passage);
    const kept = usesOf(one, passage);
    for (const [next, claimed] of usesOf(one, claim)) {
      const opposite = found.get(next);
      if (opposite && !kept.has(next) && !usesOf(other, claim).has(next)) return { claimed, found: opposite };
    }
  }
  return undefined;
}

/** Each of the words that the text uses, by the word that follows it. */
function usesOf(words: string, text: string): Map<string, string> {
  const uses = text.toLowerCase().matchAll(new RegExp(String.raw`\b(${words}) (?:the |an? )?(?!than|of )(\w+)`, "g"));
  return new Map([...uses].map(([, word = "", next = ""]) => [next, word]));
}
