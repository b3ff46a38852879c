import { coverage, terms } from "../../text/terms.js";
import type { Quotable } from "./excerpts.js";
import { mentions, phraseOf, subjectOf } from "./names.js";
import { type ParsedQuestion, shareIn } from "./parse-question.js";
import type { ScoredQuotable } from "./score.js";

/** With this many words and names a question has several steps, and a page may serve just one of them. */
const SEVERAL_STEPS = 4;

/** Whether a page speaks to the question, rather than sharing a few of its words. */
export function isOnTopic(parsed: ParsedQuestion, matches: ScoredQuotable[], title: string): boolean {
  const share = matches.reduce((most, match) => Math.max(most, match.share), 0);
  if (share >= enoughFor(parsed) && lacksLittle(parsed, matches, title)) return true;
  if (!parsed.followsNames) return false;
  if (namedIn(parsed, title) > 0.6) return true;
  return (
    parsed.keywords.filter(({ exact }) => !exact).length + parsed.names.length >= SEVERAL_STEPS &&
    matches.some(
      ({ excerpt, share }) => share >= 0.2 && parsed.names.some((name) => mentions(phraseOf(excerpt.text), name)),
    )
  );
}

/** Whether a page mentions a name, or is titled by most of it, as "Richard I" is by "King Richard I". */
export function speaksOf(name: string, excerpts: Quotable[], title: string): boolean {
  if (coverage(terms(name), new Set(terms(title))) > 0.6) return true;
  return excerpts.some(({ text }) => mentions(phraseOf(text), name));
}

/** A page on side effects that never mentions aspirin is not about the side effects of aspirin. */
function lacksLittle(parsed: ParsedQuestion, matches: ScoredQuotable[], title: string): boolean {
  const texts = matches.flatMap(({ excerpt }) => [
    excerpt.text,
    excerpt.block.headings.at(-1),
    excerpt.place.example?.code,
  ]);
  return parsed.keywords.length > SEVERAL_STEPS || shareIn(parsed, [title, ...new Set(texts)].join("\n")) >= 0.7;
}

/** No one sentence holds all of a long question. */
export function enoughFor({ keywords }: ParsedQuestion): number {
  return Math.min(0.62, 1.15 / Math.sqrt(keywords.length));
}

/** How surely the question names the page's subject, from 0 to 1. */
export function namedIn(parsed: ParsedQuestion, title: string): number {
  const subject = new Set(terms(subjectOf(title)));
  const asked = new Set(terms(parsed.text));
  const whole = new Set(terms(title));
  // Both ways round: "Springfield Mall" neither is "Springfield" nor "Springfield Mall Cinema".
  const fits = parsed.names.map((name) => coverage(subject, asked) * coverage(terms(name), whole));
  return Math.max(0, ...fits);
}
