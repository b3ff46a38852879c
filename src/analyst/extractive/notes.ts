import { type Fact, NO_NOTES, type Notes } from "../../state/findings.js";
import type { NotesTask } from "../analyst.js";
import { type Quotable, readQuotables } from "./excerpts.js";
import { nameFollowedBy } from "./follow-up-queries.js";
import { leadsOf } from "./leads.js";
import { isGeneric, mentions, phraseOf, subjectOf, tellingTitle } from "./names.js";
import { enoughFor, isOnTopic, speaksOf } from "./on-topic.js";
import { askedAt, type ParsedQuestion, parseQuestionText, shareIn } from "./parse-question.js";
import { passagesAround, withExample } from "./passages.js";
import { matchExcerpts, type ScoredQuotable } from "./score.js";
import { biasSignalsIn, figureIn } from "./signals.js";

const FACTS_A_QUESTION = 8;
const PASSAGES_A_QUESTION = 4;
/** A query is our own guess at the question, so a match with it counts for less. */
const BY_QUERY = 0.6;
const NEAR_BEST = 0.6;

export function takeNotes({ map, source, document, foundBy }: NotesTask): Notes {
  const excerpts = readQuotables(document.markdown);
  const whole = parseQuestionText(map.question);
  const planned = new Set(map.subQuestions.flatMap(({ queries }) => queries));

  const facts = map.subQuestions.flatMap(({ id, text, queries }) => {
    const ask = askedAt(parseQuestionText(text), source.url);
    const own = foundBy.filter((query) => queries.includes(query) || !planned.has(query));
    const matches = matchPage(ask, own, excerpts, tellingTitle(source));
    const best = ask.followsNames
      ? bestSentences(matches, source.title)
      : bestPassages(ask, matches, document.markdown);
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

/** Every excerpt with its score, in order; none if the page is about something else. */
function matchPage(parsed: ParsedQuestion, queries: string[], excerpts: Quotable[], title: string): ScoredQuotable[] {
  const direct = matchExcerpts(parsed, excerpts, title);
  const indirect = queries
    .map((query) => matchesByQuery(parsed, query, excerpts, title))
    .filter(({ length }) => length > 0);
  if (indirect.length === 0 && !isOnTopic(parsed, direct, title)) return [];

  return direct.map((match, i) =>
    indirect.flatMap((other) => other[i] ?? []).reduce((a, b) => (b.relevance > a.relevance ? b : a), match),
  );
}

function bestPassages(parsed: ParsedQuestion, matches: ScoredQuotable[], markdown: string): ScoredQuotable[] {
  const best = ranked(matches).filter(({ share }) => share >= enoughFor(parsed));
  const floor = (best[0]?.relevance ?? 0) * NEAR_BEST;
  const leads = best.filter(({ relevance }) => relevance > floor).slice(0, 2 * FACTS_A_QUESTION);
  return passagesAround(parsed, leads, matches)
    .slice(0, PASSAGES_A_QUESTION)
    .flatMap((passage) => (parsed.kind === "steps" ? withExample(parsed, passage, markdown) : passage));
}

function ranked(matches: ScoredQuotable[]): ScoredQuotable[] {
  return matches.filter(({ relevance }) => relevance > 0).sort((a, b) => b.relevance - a.relevance);
}

/** A query in other words than the question's (a name followed, a model's translation) may reach what the question cannot. */
function matchesByQuery(
  question: ParsedQuestion,
  query: string,
  excerpts: Quotable[],
  title: string,
): ScoredQuotable[] {
  const name = question.followsNames && !question.text.includes(query) ? nameFollowedBy(query) : undefined;
  const ask = { ...parseQuestionText(query), followsNames: name !== undefined };
  if (!name && (ask.keywords.length < 2 || shareIn(ask, question.text) > 0.5)) return [];
  const matches = matchExcerpts(ask, excerpts, title);
  const isReached = name ? speaksOf(name, excerpts, title) : isOnTopic(ask, matches, title);
  return isReached ? matches.map((match) => ({ ...match, relevance: match.relevance * BY_QUERY })) : [];
}

/** With the article's first, which says who or what the rest is about. */
function bestSentences(matches: ScoredQuotable[], title: string): ScoredQuotable[] {
  const [opening] = matches;
  const best = ranked(matches).slice(0, FACTS_A_QUESTION);
  const introduces = opening && mentions(phraseOf(opening.excerpt.text), subjectOf(title));
  return introduces && !best.includes(opening) ? [...best, opening] : best;
}

function factOf(
  { excerpt: { text, block, place }, relevance }: ScoredQuotable,
  subQuestion: number,
  title: string,
): Fact {
  const subject = place.term ?? subjectOf(title);
  return {
    statement: place.before.length > 0 ? `${subject}: ${text}` : text,
    quote: text,
    subQuestion,
    relevance: Math.round(relevance * 1000) / 1000,
    figure: figureIn(text),
    heading: block.headings.findLast((heading) => !isGeneric(heading)),
    page: block.page,
    fromImage: block.fromImage,
    place,
  };
}
