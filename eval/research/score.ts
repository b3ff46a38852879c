import { createIndex } from "../../src/retrieval/bm25.js";
import { splitSentences } from "../../src/text/sentences.js";
import type { Article, Question } from "./data.js";

export const MAX_SOURCES = 10;
const FIRST_CLAIMS = 15;

/** What one way of researching brought back for one question. */
export interface Attempt {
  urls: string[];
  claims: string[];
  searches: number;
  tokens: number;
  seconds: number;
}

export function foundAllPages({ evidence }: Question, { urls }: Attempt): boolean {
  return evidence.every(({ url }) => urls.includes(url));
}

/** A page says neither "yes" nor "no", so those questions count only towards the pages. */
export function hasQuotableAnswer({ answer }: Question): boolean {
  return !/^(?:yes|no)$/i.test(answer);
}

export function holdsAnswer({ answer, aliases }: Question, { claims }: Attempt): boolean {
  const opening = claims.slice(0, FIRST_CLAIMS).map(normalise);
  return [answer, ...aliases].some((wording) => opening.some((claim) => claim.includes(normalise(wording))));
}

/** Whole words, without case, punctuation or articles. */
function normalise(text: string): string {
  const words = text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return ` ${words.filter((word) => !["a", "an", "the"].includes(word)).join(" ")} `;
}

/** The baseline: search the question once, and rank the sentences of the results by BM25. */
export function searchOnce(question: string, search: (query: string) => Article[]): Attempt {
  const started = performance.now();
  const pages = search(question).slice(0, MAX_SOURCES);
  const sentences = pages.flatMap(({ text }) => splitSentences(text).map((sentence) => sentence.text));
  const ranked = createIndex(sentences, (sentence) => sentence).search(question);
  return {
    urls: pages.map(({ url }) => url),
    claims: ranked.map(({ item }) => item),
    searches: 1,
    tokens: 0,
    seconds: (performance.now() - started) / 1000,
  };
}
