import type { Document } from "../../state/document.js";
import type { Fact } from "../../state/findings.js";
import { terms } from "../../text/terms.js";
import { findNames, isAdjective, subjectOf } from "./names.js";
import { namedIn } from "./on-topic.js";
import { type ParsedQuestion, presence, shareIn } from "./parse-question.js";

const MAX_LEADS = 5;

/** What is worth following from a page: the names in its best sentences, or else their links. */
export function leadsOf(parsed: ParsedQuestion, facts: Fact[], { title, links }: Document): string[] {
  if (parsed.followsNames) return [...newNames(parsed, facts, title).keys()].slice(0, MAX_LEADS);
  const linked = links.filter(
    ({ text }) => shareIn(parsed, text) >= 0.3 && facts.some(({ quote }) => quote.includes(text)),
  );
  return [...new Set(linked.map(({ url }) => url))].slice(0, MAX_LEADS);
}

/** The names that facts bring up and the question does not, each with its promise from 0 to 1, best first. */
export function newNames(
  parsed: ParsedQuestion,
  facts: Pick<Fact, "quote" | "relevance">[],
  title: string,
): Map<string, number> {
  const asked = new Set(terms(parsed.text));
  const own = new Set(terms(subjectOf(title)));
  const top = Math.max(...facts.map(({ relevance }) => relevance), 0.01);
  const promise = new Map<string, number>();
  const offer = (name: string, value: number): void => {
    if (terms(name).some((term) => !asked.has(term))) promise.set(name, Math.max(value, promise.get(name) ?? 0));
  };

  // The question may describe the page's subject without naming it.
  if (namedIn(parsed, title) < 0.6) offer(subjectOf(title), 0.7);
  for (const { quote, relevance } of facts) {
    for (const name of findNames(quote)) {
      const isSubject = own.size > 0 && [...own].every((term) => terms(name).includes(term));
      if (isSubject || terms(name).every((term) => own.has(term))) continue;
      offer(name, (0.4 + 0.6 * (relevance / top)) * standing(parsed, name, quote));
    }
  }
  return new Map([...promise].sort(([, a], [, b]) => b - a));
}

/** Judges a name by the words around it: "directed by" before it counts when the question asks for a director. */
function standing(parsed: ParsedQuestion, name: string, sentence: string): number {
  const start = sentence.indexOf(name);
  const before = sentence.slice(0, start);
  const after = sentence.slice(start + name.length);
  if (!name.includes(" ")) {
    if (isAdjective(name, sentence) || start === 0) return 0.2;
  }
  const near = new Set([...terms(before).slice(-3), ...terms(after).slice(0, 1), ...terms(name)]);
  const cued = parsed.keywords.some((keyword) => !keyword.exact && presence(keyword, near) > 0.5);
  const isObject = /(?:\b(?:by|in|of|from|at)(?: the)?|,) "?$/.test(before);
  return 0.5 + (cued ? 0.3 : 0) + (isObject ? 0.2 : 0);
}
