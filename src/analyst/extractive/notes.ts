import { type Fact, NO_NOTES, type Notes } from "../../state/findings.js";
import { type Block, readBlocks } from "../../text/blocks.js";
import type { NotesTask } from "../analyst.js";
import { type Ask, readAsk, shareIn } from "./ask.js";
import { readability } from "./directness.js";
import { type Excerpt, exampleOf, readExcerpts } from "./excerpts.js";
import { leadsOf } from "./leads.js";
import { mentions, phraseOf, subjectOf } from "./names.js";
import { enoughFor, isOnTopic, speaksOf } from "./on-topic.js";
import { type Match, matchExcerpts } from "./score.js";
import { biasSignalsIn, figureIn } from "./signals.js";
import { nameFollowedBy } from "./trails.js";

const FACTS_A_QUESTION = 8;
/** A query is our own guess at the question, so a match with it counts for less. */
const BY_QUERY = 0.6;
const SEQUEL = 0.78;

export function takeNotes({ map, source, document, foundBy }: NotesTask): Notes {
  const excerpts = readExcerpts(document.markdown);
  const whole = readAsk(map.question);
  const planned = new Set(map.subQuestions.flatMap(({ queries }) => queries));

  const facts = map.subQuestions.flatMap(({ id, text, queries }) => {
    const ask = readAsk(text);
    const own = foundBy.filter((query) => queries.includes(query) || !planned.has(query));
    const best = bestMatches(ask, own, excerpts, source.title);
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

function bestMatches(ask: Ask, queries: string[], excerpts: Excerpt[], title: string): Match[] {
  const direct = matchExcerpts(ask, excerpts, title);
  const indirect = queries
    .map((query) => matchesByQuery(ask, query, excerpts, title))
    .filter(({ length }) => length > 0);
  if (indirect.length === 0 && !isOnTopic(ask, direct, title)) return [];

  const matches = direct.map((match, i) =>
    indirect.flatMap((other) => other[i] ?? []).reduce((a, b) => (b.relevance > a.relevance ? b : a), match),
  );
  const best = matches.filter(({ relevance }) => relevance > 0).sort((a, b) => b.relevance - a.relevance);
  if (ask.followsNames) return withOpening(best.slice(0, FACTS_A_QUESTION), matches, title);
  const floor = (best[0]?.relevance ?? 0) * 0.55;
  const kept = best.filter(({ relevance, share }) => relevance > floor && share >= enoughFor(ask));
  return withSequel(kept.slice(0, FACTS_A_QUESTION), matches, ask.kind === "steps" || ask.kind === "default" ? 1 : 2);
}

/** A query in other words than the question's (a name followed, a model's translation) may reach what the question cannot. */
function matchesByQuery(question: Ask, query: string, excerpts: Excerpt[], title: string): Match[] {
  const name = question.followsNames && !question.text.includes(query) ? nameFollowedBy(query) : undefined;
  const ask = { ...readAsk(query), followsNames: name !== undefined };
  if (!name && (ask.keywords.length < 2 || shareIn(ask, question.text) > 0.5)) return [];
  const matches = matchExcerpts(ask, excerpts, title);
  const isReached = name ? speaksOf(name, excerpts, title) : isOnTopic(ask, matches, title);
  return isReached ? matches.map((match) => ({ ...match, relevance: match.relevance * BY_QUERY })) : [];
}

/** An article's first sentence says who or what the rest is about. */
function withOpening(best: Match[], [opening]: Match[], title: string): Match[] {
  const introduces = opening && mentions(phraseOf(opening.excerpt.text), subjectOf(title));
  return introduces && !best.includes(opening) ? [...best, opening] : best;
}

/** One sentence often raises the subject, and the next ones say what there is to say of it. */
function withSequel([top, ...rest]: Match[], inOrder: Match[], length: number): Match[] {
  if (!top) return [];
  const sequel: Match[] = [];
  for (const next of inOrder.slice(inOrder.indexOf(top) + 1).slice(0, length)) {
    if (next.excerpt.block !== top.excerpt.block || readability(next.excerpt) < 0.9) break;
    sequel.push(next);
  }
  const raised = sequel.map((next) => ({ ...next, relevance: Math.max(next.relevance, top.relevance * SEQUEL) }));
  return [top, ...raised, ...rest.filter((match) => !sequel.includes(match))];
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
