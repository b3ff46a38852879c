import { splitPassages } from "../retrieval/passages.js";
import { type Ranker, WORD_RANKER } from "../retrieval/ranker.js";
import { RELATED } from "../retrieval/relevance.js";
import type { ListedSource } from "../store/notebooks.js";
import { coverage, similarity, terms } from "../text/terms.js";
import { withoutAsking } from "../text/without-asking.js";
import type { NotebookIndex } from "./notebook-index.js";

/** One passage or note must hold this share of a query's terms. */
const MIN_SHARE = 0.5;
/** Or be this close to it in meaning. */
const MIN_MEANING = 0.5;
const TEXTS_A_QUERY = 20;

export interface Relevant {
  listed: ListedSource;
  foundBy: string[];
}

/** For each query, the texts that hold enough of its terms or mean the same, best first. */
export async function matching<T>(
  items: T[],
  textOf: (item: T) => string,
  queries: string[],
  ranker: Ranker,
): Promise<T[][]> {
  return (await ranker.rank(items, textOf, queries)).map((ranking, i) => {
    const wanted = terms(queries[i] ?? "");
    return ranking
      .filter(({ item, meaning = 0 }) => meaning >= MIN_MEANING || holdsEnough(wanted, new Set(terms(textOf(item)))))
      .map(({ item }) => item);
  });
}

/** One word in common is no more than a common subject, unless it is all that was asked. */
function holdsEnough(wanted: string[], found: ReadonlySet<string>): boolean {
  const share = coverage(wanted, found);
  return share === 1 || (share >= MIN_SHARE && new Set(wanted).size > 2);
}

/**
 * The sources that served the latest run of our own which asked in the same terms. Some may share none of them:
 * they were reached by following others, and only the queries that found them show why they matter.
 */
export function sourcesUsedFor({ runs, find }: NotebookIndex, question: string): Relevant[] {
  const wanted = new Set(terms(question));
  const asked = runs.filter(({ imported }) => !imported).flatMap(({ subQuestions }) => subQuestions);
  const same = asked.findLast(({ text }) => similarity(wanted, new Set(terms(text))) === 1);
  return (same?.sources ?? []).flatMap(({ url, foundBy }) => {
    const listed = find(url);
    return listed ? { listed, foundBy } : [];
  });
}

/** The sources with a passage or an earlier note on one of the queries. Each query's best comes before any's second. */
export async function relevantSources(
  notebookIndex: NotebookIndex,
  queries: string[],
  among: ListedSource[],
  ranker: Ranker = WORD_RANKER,
): Promise<Relevant[]> {
  const notes = notesBySource(notebookIndex);
  const pieces: { listed: ListedSource; text: string }[] = [];
  const alike = await alikeInMeaning(queries, among, notes, ranker);
  for (const listed of new Set([...shortlist(queries, among, notes), ...alike])) {
    const passages = splitPassages((await notebookIndex.documentOf(listed))?.markdown ?? "").map(({ text }) => text);
    for (const text of [...passages, ...(notes.get(listed) ?? [])]) pieces.push({ listed, text });
  }

  const matches = await matching(pieces, ({ listed, text }) => `${listed.source.title}\n${text}`, queries, ranker);
  const finds = queries.flatMap((query, i) =>
    [...new Set(matches[i]?.map(({ listed }) => listed))].map((listed, rank) => ({ listed, foundBy: [query], rank })),
  );
  return uniqueBySource(finds.sort((a, b) => a.rank - b.rank));
}

/** In order, with all the queries that found each. */
export function uniqueBySource(finds: Relevant[]): Relevant[] {
  const queries = new Map<ListedSource, string[]>();
  for (const { listed, foundBy } of finds) queries.set(listed, [...(queries.get(listed) ?? []), ...foundBy]);
  return [...queries].map(([listed, foundBy]) => ({ listed, foundBy: [...new Set(foundBy)] }));
}

type SourceNotes = Map<ListedSource, Set<string>>;

/** A note is in the words, and the language, of the question that it answered, which the page may not be. */
function notesBySource({ runs, find }: NotebookIndex): SourceNotes {
  const bySource: SourceNotes = new Map();
  for (const { url, statement } of runs.flatMap(({ notes }) => notes)) {
    const listed = find(url);
    if (listed) bySource.set(listed, (bySource.get(listed) ?? new Set()).add(statement));
  }
  return bySource;
}

/** The sources whose title and notes are nearest to a query, though they may lack its words. */
async function alikeInMeaning(
  queries: string[],
  among: ListedSource[],
  notes: SourceNotes,
  ranker: Ranker,
): Promise<ListedSource[]> {
  const gistOf = (listed: ListedSource): string => [listed.source.title, ...(notes.get(listed) ?? [])].join("\n");
  return (await ranker.rank(among, gistOf, queries)).flatMap((ranking) =>
    ranking
      .filter(({ meaning = 0 }) => meaning > RELATED)
      .slice(0, TEXTS_A_QUERY)
      .map(({ item }) => item),
  );
}

/** The sources whose text is worth loading. Long pages hold most words somewhere, so title and notes count twice. */
function shortlist(queries: string[], among: ListedSource[], notes: SourceNotes): Set<ListedSource> {
  const sources = among.map((listed) => {
    const gist = new Set(terms([listed.source.title, ...(notes.get(listed) ?? [])].join("\n")));
    return { listed, gist };
  });
  const best = queries.flatMap((query) => {
    const wanted = terms(withoutAsking(query));
    const scored = sources.flatMap(({ listed, gist }) => {
      const held = new Set(wanted.filter((term) => gist.has(term) || listed.terms.includes(` ${term} `)));
      return holdsEnough(wanted, held) ? { listed, score: coverage(wanted, held) + coverage(wanted, gist) } : [];
    });
    return scored.sort((a, b) => b.score - a.score).slice(0, TEXTS_A_QUERY);
  });
  return new Set(best.map(({ listed }) => listed));
}
