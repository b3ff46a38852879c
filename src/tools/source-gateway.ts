import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import { megabytes } from "../documents/limits.js";
import type { Ranker } from "../retrieval/ranker.js";
import type { Hit, Page } from "../state/document.js";
import type { Skipped } from "../state/result.js";
import type { BudgetGuard } from "../store/budget-guard.js";
import { LOCAL_OWNER } from "../store/runs.js";
import type { Store } from "../store/store.js";
import { openAttachedFiles } from "./attached-files.js";
import { createFetcher, type Fetcher } from "./fetch/fetcher.js";
import { type Folder, openFolder } from "./folder/folder.js";
import { loadFile } from "./folder/read-file.js";
import { createSearcher, type LangChainSearch, type Searcher } from "./search/searcher.js";

interface GatewaySearchOptions {
  question: string;
  budgetGuard: BudgetGuard;
  ranker: Ranker;
  limit: number;
  language?: string;
  signal?: AbortSignal;
}

/** Everywhere that a run may look: the operator's folders and the web, behind one face. */
export interface SourceGateway {
  searcher: Searcher;
  fetcher: Fetcher;
  /** One ranking from each folder, and one from the web. */
  search(query: string, options: GatewaySearchOptions): Promise<{ rankings: Hit[][]; warnings: string[] }>;
  /** A web page, or a file that one of the folders holds. */
  read(url: string, options?: { signal?: AbortSignal; fresh?: boolean }): Promise<Page>;
  /** The bytes of either. */
  download(
    url: string,
    options: { signal?: AbortSignal; maxBytes: number },
  ): Promise<{ bytes: Uint8Array; contentType?: string }>;
  holds(url: string): Promise<boolean>;
  /** The files that the folders could not index. */
  unreadable(): Promise<Skipped[]>;
}

interface GatewayOptions {
  settings: Settings;
  store: Store;
  /** Of the attachments. */
  owner?: string;
  custom?: LangChainSearch[];
  /** A program passed its own chat model. */
  hasOwnModel?: boolean;
  /** Stops the indexing of folders. */
  signal?: AbortSignal;
}

/** Refuses a wrong setting at once, but indexes the folders only when they are first needed. */
export function createSourceGateway({
  settings,
  store,
  owner = LOCAL_OWNER,
  custom,
  hasOwnModel,
  signal,
}: GatewayOptions): SourceGateway {
  const missing = settings.docs.find((dir) => !existsSync(dir));
  if (missing)
    throw new SourceboundError("usage", `The folder ${missing} does not exist. Check the path given to --docs.`);
  const searcher = createSearcher({ settings, store, custom, hasOwnModel });
  const fetcher = createFetcher({ settings, store });

  const attached = openAttachedFiles(store, owner, settings.attachments);

  let opening: Promise<Folder[]> | undefined;
  const folders = (): Promise<Folder[]> => {
    opening ??= Promise.all([...new Set(settings.docs)].map((dir) => openFolder(dir, { home: settings.home, signal })));
    return opening;
  };

  async function folderOf(url: string): Promise<Folder> {
    const folder = (await folders()).find((candidate) => candidate.holds(url));
    if (folder) return folder;
    throw new SourceboundError("refused", "This file is in none of the folders given with --docs.");
  }

  return {
    searcher,
    fetcher,
    async search(query, options) {
      const local = (await folders()).map((folder) => folder.search(query, options.limit));
      if (settings.attachments.length > 0) local.unshift(await attached.search(query));
      if (searcher.services(options.question).length === 0) return { rankings: local, warnings: [] };
      try {
        const { hits, warnings } = await searcher.search(query, options);
        return { rankings: [...local, hits], warnings };
      } catch (error) {
        // Cut off from the web, what the folders hold is still worth having.
        if (options.signal?.aborted && local.length > 0) return { rankings: local, warnings: [] };
        throw error;
      }
    },
    read: async (url, options) =>
      attached.holds(url)
        ? attached.read(url)
        : isFile(url)
          ? (await folderOf(url)).read(url)
          : fetcher.read(url, options),
    async download(url, options) {
      if (!isFile(url)) return fetcher.download(url, options);
      await folderOf(url);
      const bytes = await loadFile(fileURLToPath(url));
      if (bytes.length > options.maxBytes)
        throw new SourceboundError("too-large", `It is over ${megabytes(options.maxBytes)}.`);
      return { bytes };
    },
    holds: async (url) => attached.holds(url) || (await folders()).some((folder) => folder.holds(url)),
    unreadable: async () => (await folders()).flatMap((folder) => folder.unreadable),
  };
}

export function isFile(url: string): boolean {
  return /^file:/i.test(url);
}
