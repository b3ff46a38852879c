import type { Ask } from "./ask.js";
import { mentions, phraseOf, subjectOf } from "./names.js";
import type { Match } from "./score.js";

/** With this many keywords a question has several steps, and a page may serve just one of them. */
const SEVERAL_STEPS = 4;

/** Whether a page speaks to the question, rather than sharing a few of its words. */
export function isOnTopic(ask: Ask, matches: Match[], title: string): boolean {
  const share = matches.reduce((most, match) => Math.max(most, match.share), 0);
  if (share >= enoughFor(ask)) return true;
  if (!ask.followsNames) return false;
  if (isNamedIn(ask, title)) return true;
  return (
    ask.keywords.length >= SEVERAL_STEPS &&
    matches.some(({ excerpt, share }) => share >= 0.2 && ask.names.some((name) => excerpt.text.includes(name)))
  );
}

/** No one sentence holds all of a long question. */
export function enoughFor({ keywords }: Ask): number {
  return Math.min(0.62, 1.15 / Math.sqrt(keywords.length));
}

/** The question names the page's subject. */
export function isNamedIn(ask: Ask, title: string): boolean {
  const subject = subjectOf(title);
  const inName = (name: string): boolean => mentions(phraseOf(subject), name) || mentions(phraseOf(name), subject);
  return mentions(phraseOf(ask.text), subject) && ask.names.some(inName);
}
