import { createIndex, type Index } from "../retrieval/bm25.js";
import { splitPassages } from "../retrieval/passages.js";
import type { Hit, Page } from "../state/document.js";
import { attachmentIdIn } from "../store/attachments.js";
import type { Store } from "../store/store.js";
import { shorten } from "../text/format.js";

/** A run's attachments. They are searched in memory, so that no copy is left on a worker's disk. */
export interface AttachedFiles {
  holds(url: string): boolean;
  read(url: string): Promise<Page>;
  /** Every file, best first. Someone chose them for this question, so one that shares no word with it is still read. */
  search(query: string): Promise<Hit[]>;
}

const SNIPPET_CHARACTERS = 500;

export function openAttachedFiles({ attachments }: Store, owner: string, ids: string[]): AttachedFiles {
  async function readById(id: string): Promise<Page> {
    const { url, document } = await attachments.read(owner, id);
    return { url, document, accessedAt: new Date().toISOString() };
  }

  async function indexAll(): Promise<{ openings: Hit[]; index: Index<Hit> }> {
    const files = (await Promise.all([...new Set(ids)].map(readById))).map(({ url, document: { title, markdown } }) =>
      splitPassages(markdown).map(({ text }) => ({ url, title, snippet: text, provider: "attachments" })),
    );
    return {
      openings: files.flatMap((passages) => passages.slice(0, 1)),
      index: createIndex(files.flat(), ({ title, snippet }) => `${title}\n${snippet}`),
    };
  }

  let indexing: ReturnType<typeof indexAll> | undefined;
  return {
    holds: (url) => ids.includes(attachmentIdIn(url) ?? ""),
    read: (url) => readById(attachmentIdIn(url) ?? ""),
    async search(query) {
      indexing ??= indexAll();
      const { openings, index } = await indexing;
      const best = new Map<string, Hit>();
      for (const hit of [...index.search(query).map(({ item }) => item), ...openings]) {
        if (!best.has(hit.url)) best.set(hit.url, { ...hit, snippet: shorten(hit.snippet, SNIPPET_CHARACTERS) });
      }
      return [...best.values()];
    },
  };
}
