import { setImmediate as nextTurn } from "node:timers/promises";
import { asWrongClaim, wrongnessTest } from "../evidence/wrong-claims.js";
import { type Document, Publication } from "../state/document.js";
import type { ListedRun, ListedSource, NotebookId } from "../store/notebooks.js";
import type { Store } from "../store/store.js";
import { urlKey } from "../text/url.js";

/** Of an imported text no more is searched, so that one huge page cannot hold up a server. */
const MAX_IMPORTED_CHARACTERS = 1_000_000;

/** A notebook opened for reading. Texts stay in the store until they are asked for. */
export interface NotebookIndex {
  sources: ListedSource[];
  runs: ListedRun[];
  find(url: string): ListedSource | undefined;
  /** Undefined once the notebook has been deleted. */
  documentOf(listed: ListedSource): Promise<Document | undefined>;
  isWrong(text: string): boolean;
}

/** A notebook that does not exist yet is an empty one. */
export async function openNotebookIndex(store: Store, notebook: NotebookId): Promise<NotebookIndex> {
  const { notebooks } = store;
  const sources = await notebooks.sources(notebook);
  const runs = await notebooks.runs(notebook);
  const byKey = new Map(sources.map((listed) => [urlKey(listed.source.url), listed]));

  return {
    sources,
    runs,
    find: (url) => byKey.get(urlKey(url)),
    async documentOf({ source, imported }) {
      await nextTurn();
      const text = await notebooks.text(notebook, source.url);
      if (!text) return undefined;
      const markdown = imported ? text.markdown.slice(0, MAX_IMPORTED_CHARACTERS) : text.markdown;
      return { title: source.title, ...text, markdown, images: [], metadata: Publication.parse(source), warnings: [] };
    },
    isWrong: await loadWrongClaimTest(store, notebook),
  };
}

/** Tells whether a text repeats a claim that the owner marked wrong, or that came into this notebook so marked. */
export async function loadWrongClaimTest(
  { notebooks, feedback }: Store,
  notebook: NotebookId,
): Promise<NotebookIndex["isWrong"]> {
  const cameMarked = (await notebooks.markedClaims(notebook)).map(asWrongClaim);
  return wrongnessTest([...(await feedback.wrongClaims(notebook.owner)), ...cameMarked]);
}
