import { splitArray } from "../../common/arrays.js";
import { hashOf } from "../../common/hash.js";
import type { CallContext, Embedder } from "../../retrieval/embedder.js";
import { RELATED } from "../../retrieval/relevance.js";
import { isEnglish } from "../../retrieval/search-terms.js";
import type { IndexedPassage, IndexStore } from "./index-store.js";

interface NearestOptions {
  /** The best by words, which are embedded if they have not been. */
  shortlist: IndexedPassage[];
  /** Whether to embed some of the rest of the folder too. */
  grows: boolean;
  embedder: Embedder;
  call: CallContext;
}

interface Nearest {
  passages: IndexedPassage[];
  /** Undefined for a passage in a language that the model does not know. */
  meaningOf(passage: IndexedPassage): number | undefined;
}

const NEAREST = 100;
/** A run that needed fewer new vectors than this makes up the number, so a small folder is soon whole. */
const GROWTH = 96;
const SAVED_TOGETHER = 64;

/** The passages nearest in meaning, among all that this run or an earlier one has embedded. */
export async function nearestPassages(
  index: IndexStore,
  query: string,
  { shortlist, grows, embedder, call }: NearestOptions,
): Promise<Nearest | undefined> {
  const { id, isMultilingual } = embedder;
  if (!isMultilingual && !isEnglish(query)) return undefined;
  const isUnderstood = ({ english }: IndexedPassage): boolean => isMultilingual || english === 1;

  async function embed(passages: IndexedPassage[]): Promise<void> {
    for (const texts of splitArray(
      passages.map(({ text }) => text),
      SAVED_TOGETHER,
    )) {
      const vectors = await embedder.embed(texts, "document", call);
      for (const [i, vector] of vectors.entries()) index.saveVector(id, texts[i] ?? "", vector);
    }
  }
  const { vectorOf } = index.collection();
  const missing = shortlist.filter((passage) => isUnderstood(passage) && !vectorOf(id, passage.text));
  await embed(missing);
  const limit = grows ? GROWTH - missing.length : 0;
  if (limit > 0) await embed(index.withoutVector(id, { englishOnly: !isMultilingual, limit }));

  const [wanted = new Int8Array()] = await embedder.embed([query], "query", call);
  const meanings = new Map<string, number>();
  for (const { key, vector } of index.vectors(id)) meanings.set(key, embedder.similarity(wanted, vector));
  const nearest = [...meanings].filter(([, meaning]) => meaning > RELATED).sort(([, a], [, b]) => b - a);
  return {
    passages: nearest.slice(0, NEAREST).flatMap(([key]) => index.passagesWith(key)),
    meaningOf: (passage) => (isUnderstood(passage) ? (meanings.get(hashOf(passage.text)) ?? RELATED) : undefined),
  };
}
