import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import { megabytes } from "../documents/limits.js";
import type { Collection } from "../retrieval/rank-items.js";
import type { Ranker } from "../retrieval/ranker.js";
import type { Hit, Page } from "../state/document.js";
import type { Skipped } from "../state/result.js";
import type { BudgetGuard } from "../store/budget-guard.js";
import { LOCAL_OWNER } from "../store/runs.js";
import type { Store } from "../store/store.js";
import { counted } from "../text/format.js";
import { openAttachedFiles } from "./attached-files.js";
import { createFetcher, type Fetcher } from "./fetch/fetcher.js";
import { type Folder, listFolder } from "./folder/folder.js";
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

interface Found {
  rankings: Hit[][];
  warnings: string[];
}

/** Everywhere that a run may look: the operator's folders and the web, behind one face. */
export interface SourceGateway {
  searcher: Searcher;
  fetcher: Fetcher;
  /** One ranking from each folder, and one from the web. */
  search(query: string, options: GatewaySearchOptions): Promise<Found>;
  /** A web page, or a file that one of the folders holds. */
  read(url: string, options?: { signal?: AbortSignal; fresh?: boolean }): Promise<Page>;
  /** The bytes of either. */
  download(
    url: string,
    options: { signal?: AbortSignal; maxBytes: number },
  ): Promise<{ bytes: Uint8Array; contentType?: string }>;
  holds(url: string): Promise<boolean>;
  /** What the index of a file's folder knows, for ranking its passages. */
  collectionOf(url: string): Collection | undefined;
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

const READ_IN_PART = "is very long, so only its passages that match a search are read.";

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

  let listed: Folder[] | undefined;
  const folders = (): Folder[] => {
    listed ??= [...new Set(settings.docs)].map((dir) => listFolder(dir, settings.home));
    return listed;
  };

  let indexing: Promise<string[]> | undefined;
  async function index(deadline?: AbortSignal): Promise<string[]> {
    const warnings = folders().map(async (folder) => {
      const left = await folder.refresh({ signal, deadline });
      const unfinished = `The time cap came with ${counted(left, "file")} in ${folder.root} not yet indexed`;
      return left > 0 ? [`${unfinished}, and so not searched. The next run goes on from there.`] : [];
    });
    return (await Promise.all(warnings)).flat();
  }

  async function searchFolders(
    query: string,
    { limit, ranker, signal: deadline }: GatewaySearchOptions,
  ): Promise<Found> {
    if (folders().length === 0) return { rankings: [], warnings: [] };
    indexing ??= index(deadline);
    const warnings = await indexing;
    const rankings = await Promise.all(folders().map((folder) => folder.search(query, limit, ranker)));
    const inPart = rankings.flatMap(([best]) => (best?.chunks ? `${best.title} ${READ_IN_PART}` : []));
    return { rankings, warnings: [...warnings, ...inPart] };
  }

  async function searchWeb(query: string, options: GatewaySearchOptions): Promise<Found> {
    if (searcher.services(options.question).length === 0) return { rankings: [], warnings: [] };
    try {
      const { hits, warnings } = await searcher.search(query, options);
      return { rankings: [hits], warnings };
    } catch (error) {
      // Cut off from the web, what the files hold is still worth having.
      const hasFiles = settings.docs.length + settings.attachments.length > 0;
      if (options.signal?.aborted && hasFiles) return { rankings: [], warnings: [] };
      throw error;
    }
  }

  const findFolder = (url: string): Folder | undefined => folders().find((folder) => folder.holds(url));

  function folderOf(url: string): Folder {
    const folder = findFolder(url);
    if (folder) return folder;
    throw new SourceboundError("refused", "This file is in none of the folders given with --docs.");
  }

  return {
    searcher,
    fetcher,
    async search(query, options) {
      const files = settings.attachments.length > 0 ? [await attached.search(query, options.ranker)] : [];
      const local = await searchFolders(query, options);
      const web = await searchWeb(query, options);
      return {
        rankings: [...files, ...local.rankings, ...web.rankings],
        warnings: [...local.warnings, ...web.warnings],
      };
    },
    async read(url, options) {
      if (attached.holds(url)) return attached.read(url);
      return isFile(url) ? folderOf(url).read(url) : fetcher.read(url, options);
    },
    async download(url, options) {
      if (!isFile(url)) return fetcher.download(url, options);
      folderOf(url);
      const bytes = await loadFile(fileURLToPath(url));
      if (bytes.length > options.maxBytes)
        throw new SourceboundError("too-large", `It is over ${megabytes(options.maxBytes)}.`);
      return { bytes };
    },
    holds: async (url) => attached.holds(url) || findFolder(url) !== undefined,
    collectionOf: (url) => (isFile(url) ? findFolder(url)?.collection() : undefined),
    unreadable: async () => folders().flatMap((folder) => folder.unreadable),
  };
}

export function isFile(url: string): boolean {
  return /^file:/i.test(url);
}
