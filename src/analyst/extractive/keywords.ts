import { uniqueBy } from "../../common/arrays.js";
import { terms } from "../../text/terms.js";
import { withoutAsking } from "../../text/without-asking.js";

/** Only in what a person asks. In a search query, as in "explain analyze", such a verb may be the subject. */
const REQUEST = /^(?:explain|describe|summari[sz]e|compare)\b\s*/i;
const WORD = /[\p{L}\p{N}](?:[\p{L}\p{M}\p{N}_]|[.,](?=\p{N}))*/gu;

export function withoutRequest(question: string): string {
  const rest = question.replace(REQUEST, "");
  return terms(rest).length > 0 ? rest : question;
}

/** The words of a question that a search would use, each once. */
export function keywordsOf(question: string): string[] {
  const words = withoutAsking(withoutRequest(question)).match(WORD) ?? [];
  return uniqueBy(words, (word) => terms(word).join(" ")).filter((word) => terms(word).length > 0);
}

/** Those of them that a text lacks. */
export function lackedBy(text: string, keywords: string[]): string[] {
  const found = new Set(terms(text));
  return keywords.filter((word) => !found.has(terms(word)[0] ?? ""));
}

/** A text's most telling words, in their order: names and identifiers, then the repeated and the long. */
export function gistOf(text: string, count: number): string {
  const mentions = new Map<string | undefined, number>();
  for (const term of terms(text)) mentions.set(term, (mentions.get(term) ?? 0) + 1);
  const worth = (word: string): number =>
    (/.[\p{Lu}_]/u.test(word) ? 20 : Math.min(word.length, 10)) * Math.sqrt(mentions.get(terms(word)[0]) ?? 1);
  const keywords = keywordsOf(text);
  const best = new Set(keywords.toSorted((a, b) => worth(b) - worth(a)).slice(0, count));
  return keywords.filter((word) => best.has(word)).join(" ");
}

/** Two wordings with the same key would find the same pages. */
export function keyOf(query: string): string {
  return [...new Set(terms(query))].sort().join(" ");
}
