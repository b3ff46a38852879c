import { withoutAsking } from "../text/without-asking.js";
import { rarityOf, saturate } from "./bm25.js";
import { isLetterRun, searchTerms } from "./search-terms.js";

/** How common a term is in a collection of passages. */
export interface TermCounts {
  total: number;
  holders(term: string): number;
  /** Given a passage with the term, the chance that another passage of its document has it too. */
  burstiness?(term: string): number;
}

interface MatchOptions {
  english: boolean;
  /** Of the collection that the texts come from, so that scores compare across it. Else the texts' own. */
  counts?: TermCounts;
  /** A text's heading, or the term that it defines. */
  subjectOf?(text: string): string;
}

/** In characters. A fixed length, and not the mean, lets scores from different documents compare. */
const USUAL_LENGTH = 600;
/** A stub gains nothing by being shorter than this. */
const MIN_LENGTH = 350;
/** A few passages say little of how rare a word is, so they are counted as part of this many more. */
const UNSEEN_PASSAGES = 50;
/** What neighbours in the query add when they are neighbours in the text too. */
const PAIR_WEIGHT = 0.25;
/** What a text gains when its subject is the query, all of it and nothing else. */
const SUBJECT_WEIGHT = 0.4;
/** Letter runs and pairs also come from endings, grammar and the joints between words, which no answer repeats. */
const TELLING_SHARE = 0.7;
/** A word that runs through the documents where it occurs names a subject. One as rare but scattered is only wording. */
const BURSTINESS_WEIGHT = 1.5;
const MAX_QUERY_TERMS = 300;

/**
 * BM25 for each query and text, as a share of the query: about 1 for a text that has each of its words once.
 * Only the queries' terms are counted, so a very long document needs no index in memory.
 */
export function matchWords(texts: string[], queries: string[], options: MatchOptions): Float32Array[] {
  const { english, counts, subjectOf } = options;
  const asked = queries.map((query) => searchTerms(withoutAsking(query), english).slice(0, MAX_QUERY_TERMS));
  const postings = countTerms(texts, [...asked.flat(), ...asked.flatMap(pairsOf)], english);
  const total = (counts?.total ?? texts.length) + UNSEEN_PASSAGES;
  const rarity = (term: string): number => rarityOf(counts?.holders(term) ?? postings.get(term)?.size ?? 0, total);
  // Other languages have a term for each run of letters, too many to look up.
  const burstiness = (term: string): number => (english && counts?.burstiness?.(term)) || 0;

  return asked.map((terms) => {
    const weights = new Map(terms.map((term) => [term, rarity(term) * (1 + BURSTINESS_WEIGHT * burstiness(term))]));
    const whole = [...weights.values()].reduce((sum, weight) => sum + weight, 0) * (english ? 1 : TELLING_SHARE);
    for (const pair of pairsOf(terms)) {
      weights.set(pair, PAIR_WEIGHT * Math.min(...pair.split(" ").map((term) => weights.get(term) ?? 0)));
    }
    const scores = new Float32Array(texts.length);
    for (const [term, weight] of weights) {
      for (const [position, count] of postings.get(term) ?? []) {
        const worth = saturate(count, Math.max(MIN_LENGTH, texts[position]?.length ?? 0) / USUAL_LENGTH);
        scores[position] = (scores[position] ?? 0) + (weight * worth) / whole;
      }
    }
    if (!subjectOf) return scores;

    const fits = new Map<string, number>();
    return scores.map((score, position) => {
      if (score === 0) return 0;
      const subject = subjectOf(texts[position] ?? "");
      const fit = fits.get(subject) ?? fitOf(searchTerms(subject, english), weights, whole);
      fits.set(subject, fit);
      return score + SUBJECT_WEIGHT * fit;
    });
  });
}

/** The share of the query that a subject holds, times the share of the subject that this is. Numbering is left aside. */
function fitOf(subject: string[], weights: Map<string, number>, whole: number): number {
  const own = [...new Set(subject)].filter((term) => weights.has(term) || !/^\d/.test(term));
  const shared = own.flatMap((term) => weights.get(term) ?? []);
  return shared.length === 0
    ? 0
    : (shared.reduce((sum, weight) => sum + weight) / whole) * (shared.length / own.length);
}

function pairsOf(terms: string[]): string[] {
  const words = terms.filter((term) => !isLetterRun(term));
  return words.slice(1).map((word, i) => `${words[i]} ${word}`);
}

/** For each wanted term or pair, its count in each text that holds it. */
function countTerms(texts: string[], wanted: string[], english: boolean): Map<string, Map<number, number>> {
  const postings = new Map(wanted.map((term) => [term, new Map<number, number>()]));
  for (const [position, text] of texts.entries()) {
    const add = (counts?: Map<number, number>): unknown => counts?.set(position, (counts.get(position) ?? 0) + 1);
    let previous: string | undefined;
    for (const term of searchTerms(text, english)) {
      const counts = postings.get(term);
      add(counts);
      if (counts && previous) add(postings.get(`${previous} ${term}`));
      previous = counts && term;
    }
  }
  return postings;
}
