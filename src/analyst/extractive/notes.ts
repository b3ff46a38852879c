import type { Ranker } from "../../retrieval/ranker.js";
import { type PassageParts, readPassages, searchableText } from "../../retrieval/read-passages.js";
import { isEnglish } from "../../retrieval/search-terms.js";
import { substanceOf } from "../../retrieval/substance.js";
import type { Document } from "../../state/document.js";
import { type Fact, NO_NOTES, type Notes } from "../../state/findings.js";
import type { NotesTask } from "../analyst.js";
import { keywordsOf, lackedBy, withoutAsking } from "./keywords.js";
import { subjectOf, withoutNumbering } from "./names.js";
import { type Quote, quotesOf } from "./quotes.js";
import { biasSignalsIn, figureIn } from "./signals.js";

const PASSAGES_A_QUESTION = 3;
/** Of one page's passages, for each sub-question. */
const SHORTLIST = 4;
/** A query is our own guess at the question, so a match with it counts for less. */
const BY_QUERY = 0.7;
/** A passage is noted from this relevance up, if it also has this share of the page's best. */
const FLOOR = { relevance: 0.2, share: 0.75 };
/** What is left to a sentence that only stands beside those with the question's words. */
const COMPANION = 0.6;
const MAX_LEADS = 5;

export async function takeNotes({ map, source, document, foundBy }: NotesTask, ranker: Ranker): Promise<Notes> {
  const { markdown, title } = document;
  const all = [...readPassages(markdown)];
  const planned = new Set(map.subQuestions.flatMap(({ queries }) => queries));
  const asks = map.subQuestions.map(({ id, text, queries }) => {
    // In other words than the question's, as a name followed or a model's translation is, a query may reach further.
    const own = foundBy.filter((query) => queries.includes(query) || !planned.has(query));
    return {
      id,
      text: withoutAsking(text),
      queries: own.filter((query) => lackedBy(text, keywordsOf(query)).length > 0),
    };
  });
  const queries = [...new Set(asks.flatMap(({ text, queries }) => [text, ...queries]))];
  const rankings = await ranker.rank(all, ({ passage }) => searchableText(passage, title), queries, {
    shortlist: SHORTLIST * asks.length,
    document: { url: source.url, english: isEnglish(markdown) },
  });

  const facts = asks.flatMap(({ id, text, queries: own }) => {
    const keywords = keywordsOf(text);
    const relevances = new Map<PassageParts, number>();
    for (const query of [text, ...own]) {
      for (const { item, score } of rankings[queries.indexOf(query)]?.slice(0, 50) ?? []) {
        const relevance = score * substanceOf(item.blocks, markdown) * (query === text ? 1 : BY_QUERY);
        relevances.set(item, Math.max(relevance, relevances.get(item) ?? 0));
      }
    }
    const best = [...relevances].sort(([, a], [, b]) => b - a).slice(0, PASSAGES_A_QUESTION);
    const floor = Math.max(FLOOR.relevance, FLOOR.share * (best[0]?.[1] ?? 0));
    return best.flatMap(([parts, relevance]) => {
      const { position } = parts.passage;
      const around = { markdown, previous: all[position - 1], next: all[position + 1] };
      const quotes = relevance < floor ? [] : quotesOf(parts, text, around);
      const lacks = quotes.map((quote) => lackedBy(quote.text, keywords).length);
      const shareOf = (at: number): number => (lacks[at] === Math.min(...lacks) ? 1 : COMPANION);
      return quotes.map((quote, at) => factOf(quote, id, relevance * shareOf(at), title));
    });
  });
  const [first] = facts.sort((a, b) => b.relevance - a.relevance);
  if (!first) return NO_NOTES;
  const leads = linksWorthFollowing(map.question, facts, document);
  const biasSignals = biasSignalsIn(markdown);
  return { ...NO_NOTES, summary: first.quote, facts, biasSignals, leads, confidence: first.relevance };
}

function factOf({ text, block, place }: Quote, subQuestion: number, relevance: number, title: string): Fact {
  const trail = block.headings.filter((heading) => !title.includes(heading)).map(withoutNumbering);
  return {
    statement: place.before.length > 0 ? `${place.term ?? subjectOf(title)}: ${text}` : text,
    quote: text,
    subQuestion,
    relevance: Math.round(relevance * 1000) / 1000,
    figure: figureIn(text),
    heading: trail.slice(-3).join(" › ") || undefined,
    page: block.page,
    fromImage: block.fromImage,
    place,
  };
}

/** Those in the quotes whose text has a third of the question's words. */
function linksWorthFollowing(question: string, facts: Fact[], { links }: Document): string[] {
  const keywords = keywordsOf(question);
  const quoted = links.filter(({ text }) => text && facts.some(({ quote }) => quote.includes(text)));
  const promising = quoted.filter(({ text }) => lackedBy(text, keywords).length < keywords.length * 0.7);
  return [...new Set(promising.map(({ url }) => url))].slice(0, MAX_LEADS);
}
