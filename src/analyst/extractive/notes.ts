import type { Ranker } from "../../retrieval/ranker.js";
import { type PassageParts, prominenceOf, readPassages, searchableText } from "../../retrieval/read-passages.js";
import { isEnglish } from "../../retrieval/search-terms.js";
import { substanceOf } from "../../retrieval/substance.js";
import type { Document } from "../../state/document.js";
import { type Fact, NO_NOTES, type Notes, type SubQuestion } from "../../state/findings.js";
import type { Source } from "../../state/result.js";
import { attachmentIdIn } from "../../store/attachments.js";
import { isFile } from "../../tools/source-gateway.js";
import type { NotesTask } from "../analyst.js";
import { keywordsOf, lackedBy, withoutRequest } from "./keywords.js";
import { subjectOf, withoutNumbering } from "./names.js";
import { type Quote, quotesOf } from "./quotes.js";
import { biasSignalsIn, figureIn } from "./signals.js";

const PASSAGES_A_QUESTION = 3;
/** How many of a page's passages are embedded: at least for each sub-question, and at most in all. */
const SHORTLIST = { least: 4, most: 96 };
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
  const asks = map.subQuestions.map((subQuestion) => ({
    id: subQuestion.id,
    text: withoutRequest(subQuestion.text),
    queries: foundBy.filter((query) => reachesFurther(query, subQuestion, map.subQuestions)),
  }));
  const queries = [...new Set(asks.flatMap(({ text, queries }) => [text, ...queries]))];
  const textOf = ({ passage }: PassageParts): string => searchableText(passage, title);
  const rankings = await ranker.rank(all, textOf, queries, {
    shortlist: Math.max(SHORTLIST.least * asks.length, shortlistFor(source)),
    document: { url: source.url, english: isEnglish(markdown) },
  });

  const facts = asks.flatMap(({ id, text, queries: own }) => {
    const keywords = keywordsOf(text);
    const relevances = new Map<PassageParts, number>();
    for (const query of [text, ...own]) {
      for (const { item, score } of rankings[queries.indexOf(query)]?.slice(0, 50) ?? []) {
        const prior = substanceOf(item.blocks, markdown) * prominenceOf(textOf(item), item.opens);
        const relevance = Math.min(1, score * prior) * (query === text ? 1 : BY_QUERY);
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

/** The first pages are those that the user named or search ranked best. A folder's search has embedded its own. */
function shortlistFor({ id, url }: Source): number {
  if (attachmentIdIn(url)) return SHORTLIST.most;
  return isFile(url) ? 0 : Math.floor(SHORTLIST.most / id ** 2);
}

/** Whether a query was made for this sub-question, in other words than its own: a name followed, or a translation. */
function reachesFurther(query: string, own: SubQuestion, all: SubQuestion[]): boolean {
  const keywords = keywordsOf(query);
  const sharedWith = ({ text }: SubQuestion): number => keywords.length - lackedBy(text, keywords).length;
  if (sharedWith(own) === keywords.length) return false;
  if (all.some(({ queries }) => queries.includes(query))) return own.queries.includes(query);
  return sharedWith(own) > 0 && all.every((other) => sharedWith(other) <= sharedWith(own));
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
