import { type Fact, NO_NOTES, type Notes } from "../../state/findings.js";
import { type Block, readBlocks } from "../../text/blocks.js";
import type { NotesTask } from "../analyst.js";
import { type Ask, readAsk, shareIn } from "./ask.js";
import { type Excerpt, exampleOf, readExcerpts } from "./excerpts.js";
import { leadsOf, nameFollowedBy } from "./leads.js";
import { mentions, phraseOf, subjectOf } from "./names.js";
import { enoughFor, isOnTopic } from "./on-topic.js";
import { type Match, matchExcerpts, readability } from "./score.js";
import { biasSignalsIn, figureIn } from "./signals.js";

const FACTS_A_QUESTION = 8;
/** A page that a trail led to answers our own guess, not the question itself. */
const TRAIL = 0.6;
const SEQUEL = 0.78;

export function takeNotes({ map, source, document, foundBy }: NotesTask): Notes {
  const excerpts = readExcerpts(document.markdown);
  const whole = readAsk(map.question);
  const planned = new Set(map.subQuestions.flatMap(({ queries }) => queries));
  const trails = foundBy
    .filter((query) => whole.followsNames && !planned.has(query))
    .map((query) => ({ ...readAsk(query), followsNames: true }));

  const facts = map.subQuestions.flatMap(({ id, text }) => {
    const ask = readAsk(text);
    const best = bestMatches(ask, trails, excerpts, source.title);
    if (ask.kind === "steps") addExample(ask, best, document.markdown);
    return best.map((match) => factOf(match, id, source.title));
  });
  facts.sort((a, b) => b.relevance - a.relevance);
  const [first] = facts;
  if (!first) return NO_NOTES;
  return {
    ...NO_NOTES,
    summary: first.quote,
    facts,
    biasSignals: biasSignalsIn(document.markdown),
    leads: leadsOf(whole, facts, document),
    confidence: first.relevance,
  };
}

/** A page that was found by following a name must at least speak of that name. */
function continuesTrail(trail: Ask, matches: Match[], title: string): boolean {
  const name = nameFollowedBy(trail.text);
  if (!name) return isOnTopic(trail, matches, title);
  if (mentions(phraseOf(title), name)) return true;
  return matches.some(({ excerpt }) => mentions(phraseOf(excerpt.text), name));
}

function bestMatches(ask: Ask, trails: Ask[], excerpts: Excerpt[], title: string): Match[] {
  const direct = matchExcerpts(ask, excerpts, title);
  const followed = trails
    .map((trail) => ({ trail, matches: matchExcerpts(trail, excerpts, title) }))
    .filter(({ trail, matches }) => continuesTrail(trail, matches, title));
  if (followed.length === 0 && !isOnTopic(ask, direct, title)) return [];

  const matches = direct.map((match, i) => {
    const byTrail = followed.map(({ matches }) => TRAIL * (matches[i]?.relevance ?? 0));
    return { ...match, relevance: Math.max(match.relevance, ...byTrail) };
  });
  const best = matches.toSorted((a, b) => b.relevance - a.relevance);
  const [top] = best;
  if (!top) return [];
  if (ask.followsNames)
    return withOpening(best.filter(({ relevance }) => relevance > 0).slice(0, FACTS_A_QUESTION), matches, title);
  const kept = best.filter(({ relevance, share }) => relevance > top.relevance * 0.55 && share >= enoughFor(ask));
  return withSequel(kept.slice(0, FACTS_A_QUESTION), matches);
}

/** An article's first sentence says who or what the rest is about. */
function withOpening(best: Match[], [opening]: Match[], title: string): Match[] {
  const introduces = opening && mentions(phraseOf(opening.excerpt.text), subjectOf(title));
  return introduces && !best.includes(opening) ? [...best, opening] : best;
}

/** One sentence often raises the subject, and the next says what there is to say of it. */
function withSequel([top, ...rest]: Match[], inOrder: Match[]): Match[] {
  if (!top) return [];
  const next = inOrder[inOrder.indexOf(top) + 1];
  if (next?.excerpt.block !== top.excerpt.block || readability(next.excerpt) < 0.9) return [top, ...rest];
  const sequel = { ...next, relevance: Math.max(next.relevance, top.relevance * SEQUEL) };
  return [top, sequel, ...rest.filter((match) => match !== next)];
}

/** Where the best sentence brings no code of its own, a short example further down its section shows how. */
function addExample(ask: Ask, [best, ...rest]: Match[], markdown: string): void {
  if (!best || best.excerpt.place.term) return;
  const { block, place } = best.excerpt;
  const isBelow = ({ start, headings }: Block): boolean =>
    start >= block.start && block.headings.every((heading, depth) => headings[depth] === heading);
  if ([best, ...rest].some(({ excerpt }) => excerpt.place.example && isBelow(excerpt.block))) return;
  const code = readBlocks(markdown).find((next) => next.kind === "code" && isBelow(next));
  const example = code && shareIn(ask, code.text) >= 0.4 ? exampleOf(code, markdown) : undefined;
  if (example) best.excerpt = { ...best.excerpt, place: { ...place, example } };
}

function factOf({ excerpt: { text, block, place }, relevance }: Match, subQuestion: number, title: string): Fact {
  const subject = place.term ?? subjectOf(title);
  return {
    statement: place.before.length > 0 ? `${subject}: ${text}` : text,
    quote: text,
    subQuestion,
    relevance: Math.round(relevance * 1000) / 1000,
    figure: figureIn(text),
    heading: block.headings.at(-1),
    page: block.page,
    fromImage: block.fromImage,
    place,
  };
}
