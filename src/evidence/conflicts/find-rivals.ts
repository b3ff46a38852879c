import { setImmediate as nextTurn } from "node:timers/promises";
import { groupBy } from "../../common/arrays.js";
import type { Evidence } from "../../state/result.js";
import { excerptAt, type PageExcerpt } from "../context/excerpt.js";
import { readUnits, type SourceText, termsOf } from "../source-text.js";
import { contentTerms } from "../wording/vocabulary.js";

/** A sentence of one source, and the sentences of the others that are most like it. */
export interface Rivals {
  /** Undefined if its source does not hold it as a sentence. */
  own?: PageExcerpt;
  others: { excerpt: PageExcerpt; likeness: number }[];
}

/** The mean of the two sentences' shares of common terms. */
const MIN_LIKENESS = 0.35;
const MAX_LENGTH = 500;
const MAX_FROM_A_SOURCE = 2;
const MAX_RIVALS = 24;

/** Searches every source for every sentence, in one pass. The sentences are indexed, so no source need stay parsed. */
export async function findRivals(sentences: Evidence[], sources: SourceText[]): Promise<Rivals[]> {
  const entries = sentences.map((sentence) => ({
    sentence,
    terms: withoutFigures(contentTerms(sentence.quote)),
    found: emptyRivals(),
  }));
  const postings = entries.flatMap((entry) => [...entry.terms].map((term) => ({ term, entry })));
  const byTerm = groupBy(postings, ({ term }) => term);
  type Entry = (typeof entries)[number];

  for (const source of sources) {
    const units = readUnits(source.markdown);
    const matches: { entry: Entry; position: number; likeness: number }[] = [];
    for (const [position, unit] of units.entries()) {
      const { text, block } = unit;
      if (text.length > MAX_LENGTH || block.kind === "code" || block.kind === "heading") continue;
      const terms = withoutFigures(termsOf(unit));
      const shared = new Map<Entry, number>();
      for (const term of terms) {
        for (const { entry } of byTerm.get(term) ?? []) shared.set(entry, (shared.get(entry) ?? 0) + 1);
      }
      for (const [entry, count] of shared) {
        const likeness = (count / terms.size + count / entry.terms.size) / 2;
        if (count > 1 && likeness >= MIN_LIKENESS) matches.push({ entry, position, likeness });
      }
    }

    matches.sort((a, b) => b.likeness - a.likeness);
    for (const [{ sentence, terms, found }, best] of groupBy(matches, ({ entry }) => entry)) {
      if (sentence.sourceId === source.id) {
        const own = best.find(({ position }) => units[position]?.text.includes(sentence.quote));
        found.own = own && excerptAt(source, units, own.position, terms);
        continue;
      }
      for (const { position, likeness } of best.slice(0, MAX_FROM_A_SOURCE)) {
        if (likeness <= (found.others[MAX_RIVALS - 1]?.likeness ?? 0)) break;
        found.others.push({ excerpt: excerptAt(source, units, position, terms), likeness });
        found.others.sort((a, b) => b.likeness - a.likeness).splice(MAX_RIVALS);
      }
    }
    await nextTurn();
  }
  return entries.map(({ found }) => found);
}

function emptyRivals(): Rivals {
  return { others: [] };
}

/** Rivals differ in their figures. */
function withoutFigures(terms: string[]): Set<string> {
  return new Set(terms.filter((term) => !/^[\d.,]+$/.test(term)));
}
