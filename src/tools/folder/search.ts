import { parse } from "node:path";
import { pathToFileURL } from "node:url";
import PQueue from "p-queue";
import { groupBy, uniqueBy } from "../../common/arrays.js";
import { matchWords } from "../../retrieval/match-words.js";
import type { Ranker } from "../../retrieval/ranker.js";
import { prominenceOf, subjectIn } from "../../retrieval/read-passages.js";
import { relevanceOf } from "../../retrieval/relevance.js";
import { searchTerms } from "../../retrieval/search-terms.js";
import type { Hit } from "../../state/document.js";
import { shorten } from "../../text/format.js";
import { withoutAsking } from "../../text/without-asking.js";
import { namedBy } from "../search/rank.js";
import type { IndexedPassage, IndexStore } from "./index-store.js";
import { nearestPassages } from "./nearest-passages.js";
import { withoutOtherFormats } from "./other-formats.js";

interface Match extends IndexedPassage {
  score: number;
}

const MAX_TERMS = 300;
const PASSAGES_COMPARED = 600;
/** How many passages a run's first search embeds. The second embeds half as many, the third a third, and so on. */
const SHORTLIST = { first: 200, least: 24 };
/** A file counts by its best passage, and a little by its next few, so that length alone gains nothing. */
const PASSAGE_WEIGHTS = [1, 0.1, 0.05];
/** A chapter's opening page is short and loses on words, but its title is the query. */
const TITLE_BONUS = 0.15;
const SNIPPET_CHARACTERS = 500;
const MAX_CHUNKS = 20;

/** Finds the best files for each of one run's queries, each with its best passage. */
export function createFolderSearch(
  index: IndexStore,
): (query: string, limit: number, ranker?: Ranker) => Promise<Hit[]> {
  // In turn, so that each query has the vectors of those before it, whatever their timing.
  const turns = new PQueue({ concurrency: 1 });
  let searches = 0;
  return (query, limit, ranker) =>
    turns.add(async () => {
      const shortlist = Math.max(SHORTLIST.least, Math.floor(SHORTLIST.first / ++searches));
      const matches = await rankPassages(index, query, { shortlist, grows: searches === 1 }, ranker);
      return [...groupBy(matches, ({ path }) => path).values()]
        .map((own) => ({ own, score: fileScore(own, query) }))
        .sort((a, b) => b.score - a.score)
        .slice(0, limit)
        .map(({ own }) => ({ ...toHit(own[0] as Match), ...chunksOf(own, index) }));
    });
}

async function rankPassages(
  index: IndexStore,
  query: string,
  { shortlist, grows }: { shortlist: number; grows: boolean },
  ranker?: Ranker,
): Promise<Match[]> {
  const terms = [...new Set(searchTerms(withoutAsking(query), false))].slice(0, MAX_TERMS);
  const byWords = withoutOtherFormats(score(index, query, index.match(terms, PASSAGES_COMPARED)));
  const nearest = await ranker?.withEmbedder((embedder, call) =>
    nearestPassages(index, query, { shortlist: byWords.slice(0, shortlist), grows, embedder, call }),
  );
  if (!nearest) return byWords;
  const candidates = uniqueBy([...nearest.passages, ...byWords], ({ id }) => id);
  return withoutOtherFormats(score(index, query, candidates, nearest.meaningOf));
}

function score(
  index: IndexStore,
  query: string,
  passages: IndexedPassage[],
  meaningOf?: (passage: IndexedPassage) => number | undefined,
): Match[] {
  const counts = index.collection();
  const matches = [...groupBy(passages, ({ english }) => english === 1)].flatMap(([english, group]) => {
    const texts = group.map(({ path, text }) => `${text}\n${parse(path).name}`);
    const [words] = matchWords(texts, [query], { english, counts, subjectOf: subjectIn });
    return group.map((passage, at) => {
      const prior = passage.substance * prominenceOf(passage.text, passage.opens === 1);
      return { ...passage, score: relevanceOf(words?.[at] ?? 0, meaningOf?.(passage)) * prior };
    });
  });
  return matches.filter((match) => match.score > 0).sort((a, b) => b.score - a.score);
}

function fileScore(matches: Match[], query: string): number {
  const sum = PASSAGE_WEIGHTS.reduce((total, weight, i) => total + weight * (matches[i]?.score ?? 0), 0);
  return sum * (1 + TITLE_BONUS * namedBy(query, matches[0]?.title ?? ""));
}

function toHit({ path, title, text }: Match): Hit {
  const [subject, body] = [subjectIn(text), text.slice(text.indexOf("\n") + 1)];
  const snippet = subject === title ? body : `${subject}: ${body}`;
  return { url: pathToFileURL(path).href, title, snippet: shorten(snippet, SNIPPET_CHARACTERS), provider: "docs" };
}

/** A file that is too long to be read whole is offered as a retriever's document is: by its best parts. */
function chunksOf(matches: Match[], index: IndexStore): Pick<Hit, "chunks"> {
  const excerpts = matches.slice(0, MAX_CHUNKS).flatMap(({ id }) => index.excerpt(id) ?? []);
  const chunks = excerpts.map(({ position, page, markdown }) => ({
    text: markdown,
    page: page ?? undefined,
    metadata: { chunkIndex: position },
  }));
  return chunks.length > 0 ? { chunks } : {};
}
