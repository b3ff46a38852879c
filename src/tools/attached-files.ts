import { uniqueBy } from "../common/arrays.js";
import { splitPassages } from "../retrieval/passages.js";
import type { Ranker } from "../retrieval/ranker.js";
import { searchableText } from "../retrieval/read-passages.js";
import type { Hit, Page } from "../state/document.js";
import { attachmentIdIn } from "../store/attachments.js";
import type { Store } from "../store/store.js";
import { shorten } from "../text/format.js";

/** A run's attachments. They are searched in memory, so that no copy is left on a worker's disk. */
export interface AttachedFiles {
  holds(url: string): boolean;
  read(url: string): Promise<Page>;
  /** Every file, best first. Someone chose them for this question, so one that shares no word with it is still read. */
  search(query: string, ranker: Ranker): Promise<Hit[]>;
}

interface AttachedPassage {
  hit: Hit;
  searchable: string;
}

const SNIPPET_CHARACTERS = 500;

export function openAttachedFiles({ attachments }: Store, owner: string, ids: string[]): AttachedFiles {
  async function readById(id: string): Promise<Page> {
    const { url, document } = await attachments.read(owner, id);
    return { url, document, accessedAt: new Date().toISOString() };
  }

  async function splitAll(): Promise<AttachedPassage[]> {
    return (await Promise.all([...new Set(ids)].map(readById))).flatMap(({ url, document: { title, markdown } }) =>
      splitPassages(markdown).map((passage) => ({
        hit: { url, title, snippet: passage.text, provider: "attachments" },
        searchable: searchableText(passage, title),
      })),
    );
  }

  let splitting: Promise<AttachedPassage[]> | undefined;
  return {
    holds: (url) => ids.includes(attachmentIdIn(url) ?? ""),
    read: (url) => readById(attachmentIdIn(url) ?? ""),
    async search(query, ranker) {
      splitting ??= splitAll();
      const passages = await splitting;
      const [ranking = []] = await ranker.rank(passages, ({ searchable }) => searchable, [query]);
      const best = uniqueBy([...ranking.map(({ item }) => item), ...passages], ({ hit }) => hit.url);
      return best.map(({ hit }) => ({ ...hit, snippet: shorten(hit.snippet, SNIPPET_CHARACTERS) }));
    },
  };
}
