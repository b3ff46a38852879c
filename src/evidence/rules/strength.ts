// Ways in which a claim says more than its source, with nearly the same words.
import type { Comparison } from "./comparison.js";

export interface Exchange {
  claimed: string;
  found: string;
}

const CAUSE = /\b(?:caus(?:e[sd]?|ing)|le(?:ads?|d) to|result(?:s|ed)? in|prevent(?:s|ed)?|because of)\b/i;
const ASSOCIATION = /\b(?:associat(?:ed|ion)|correlat(?:e[sd]|ion)|link(?:ed)?) (?:with|to|between)\b/i;
const SUPERLATIVE = /^(?:\p{Ll}{3,}est|best|worst|sole)$/u;
const ONLY_ENDS_ALIKE =
  /^(?:inter|for|(?:con|in|be|re)qu|sugg|prot|(?:con|at|de|pre)t|harv|(?:re)?inv|div|arr|unr|(?:di|in|con)g|manif|(?:dis)?hon|mod|earn|\w+thw|midw|pri|temp)est$/;

/** "Causes" where the passage has only "is associated with". */
export function overstatedCause(claim: string, passage: string): Exchange | undefined {
  const [claimed, found] = [CAUSE.exec(claim)?.[0], ASSOCIATION.exec(passage)?.[0]];
  return claimed && found && !ASSOCIATION.test(claim) && !CAUSE.test(passage) ? { claimed, found } : undefined;
}

export function addedSuperlative({ claim, absent }: Comparison): string[] {
  if (/\b(?:one of|some of|among) the\b/i.test(claim.text)) return [];
  return [...absent].flatMap(({ text }) => (SUPERLATIVE.test(text) && !ONLY_ENDS_ALIKE.test(text) ? text : []));
}

/** Words too common to be search terms, whose exchange still turns a sentence round. */
const PAIRS = [
  ["before", "after"],
  ["more", "less|fewer"],
  ["most", "least|few"],
  ["above", "below"],
  ["all|every", "some|most|many|few"],
  ["always", "sometimes|often|usually|normally|generally|typically"],
];

/** The claim's small word and its opposite, where the passage has that before the same next word. */
export function exchangedSmallWord(claim: string, passage: string): Exchange | undefined {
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
