// A question about named things is often answered by several pages together, each of which names the next.
import { keywordsOf, lackedBy } from "./keywords.js";
import { findNames, isDoubtfulName, mentions, namesAskedOf, subjectOf } from "./names.js";
import type { NotedPassage } from "./noted-passages.js";

const PASSAGES_FOLLOWED = 4;
const MAX_OPEN_WORDS = 8;

/** None for a question on how to do something, or on names such as PostgreSQL and HTTP, which a manual answers. */
export function namesToFollow(question: string): string[] {
  if (/\b(?:I|we|my|our|how to)\b/.test(question.replace(/\p{Lu}\p{Ll}+(?<!Can|Do|Should|May) I\b/gu, ""))) return [];
  return namesAskedOf(question).filter(
    (name) => !/^\S+\p{Lu}\S*$/u.test(name) || /\w (?:who|whose|that)\b/.test(question),
  );
}

/** Whether one passage names the page of the other. */
export function leadsTo(from: NotedPassage, to: NotedPassage): boolean {
  const subject = subjectOf(to.source.title);
  return !mentions(from.source.title, subject) && mentions(from.text, subject);
}

/** Queries for the names that the best passages bring up, each with what the question still wants to know. */
export function followUpQueries(question: string, best: NotedPassage[]): string[] {
  const keywords = keywordsOf(question);
  const leads = best.slice(0, PASSAGES_FOLLOWED).flatMap(({ source, facts }, rank) =>
    facts.flatMap(({ quote }) => {
      const open = lackedBy(`${source.title} ${quote}`, keywords);
      const closeness = 1 - lackedBy(quote, keywords).length / keywords.length;
      return findNames(quote)
        .filter((name) => lackedBy(`${question} ${source.title}`, keywordsOf(name)).length > 0)
        .filter((name) => !isDoubtfulName(name, quote) && !mentions(name, subjectOf(source.title)))
        .map((name) => ({
          name,
          query: `${name}: ${open.slice(0, MAX_OPEN_WORDS).join(" ")}`.trim(),
          promise: (0.3 + closeness) / (1 + rank / 2),
        }));
    }),
  );
  const isRead = (name: string): boolean => best.some(({ source }) => subjectOf(source.title) === name);
  const ranked = leads.filter(({ name }) => !isRead(name)).sort((a, b) => b.promise - a.promise);
  return ranked.filter(({ name }, i) => ranked.findIndex((lead) => lead.name === name) === i).map(({ query }) => query);
}
