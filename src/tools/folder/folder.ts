import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { SourceboundError } from "../../common/errors.js";
import { isImageRefusal } from "../../documents/detect-format.js";
import type { Collection } from "../../retrieval/rank-items.js";
import type { Ranker } from "../../retrieval/ranker.js";
import type { Hit, Page } from "../../state/document.js";
import type { Skipped } from "../../state/result.js";
import { openIndex } from "./index-store.js";
import { explainFileError, readFile } from "./read-file.js";
import { type RefreshOptions, refreshIndex } from "./refresh.js";
import { createFolderSearch } from "./search.js";
import { type Listing, walk } from "./walk.js";

/** A folder as it was when it was listed. */
export interface Folder {
  root: string;
  /** Indexes what changed since the last time, and says how many files are still to do. */
  refresh(options: RefreshOptions): Promise<number>;
  /** One hit a file, best first, among the files indexed so far. By meaning too, if the ranker has embeddings. */
  search(query: string, limit: number, ranker?: Ranker): Promise<Hit[]>;
  /** Whether the address is that of a file which the folder offers: inside it, and not hidden, ignored or a link. */
  holds(url: string): boolean;
  read(url: string): Promise<Page>;
  collection(): Collection;
  /** What cannot be searched, and why. Images share one entry, under the address of the folder. */
  readonly unreadable: Skipped[];
  /** How many files can be searched, once all are indexed. */
  readonly fileCount: number;
}

/** Opens a folder, or a single file, with its index up to date. */
export async function openFolder(
  dir: string,
  { home, signal }: { home: string; signal?: AbortSignal },
): Promise<Folder> {
  const folder = listFolder(dir, home);
  await folder.refresh({ signal });
  return folder;
}

/** The same, before anything is indexed. */
export function listFolder(dir: string, home: string): Folder {
  const root = resolve(dir);
  const listing = list(root, resolve(home));
  const index = openIndex(root, home);
  const failures = (): [string, string][] =>
    index.entries().flatMap(({ path, problem }) => (problem ? [[path, problem]] : []));
  const problems = (): Map<string, string> => new Map([...listing.problems, ...failures()]);

  let counted: Collection | undefined;
  function collection(): Collection {
    counted ??= index.collection();
    return counted;
  }

  async function refresh(options: RefreshOptions): Promise<number> {
    const left = await refreshIndex(index, listing.files, options);
    counted = undefined;
    return left;
  }

  async function read(url: string): Promise<Page> {
    const path = pathOf(url);
    if (!listing.files.has(path)) {
      throw new SourceboundError("refused", problems().get(path) ?? `This is not among the files of ${root}.`);
    }
    if (index.stampOf(path) !== listing.files.get(path)) return readFile(path);
    const document = index.documentOf(path);
    if (!document) throw new SourceboundError("unreadable", problems().get(path) ?? "The file has been removed.");
    return { url: pathToFileURL(path).href, accessedAt: new Date().toISOString(), document };
  }

  return {
    root,
    refresh,
    search: createFolderSearch({ ...index, collection }),
    holds: (url) => listing.files.has(pathOf(url)),
    read,
    collection,
    get unreadable() {
      return listProblems(root, problems());
    },
    get fileCount() {
      return listing.files.size - failures().length;
    },
  };
}

/** A saved site or a manual comes with hundreds of images, which would bury the files worth hearing about. */
function listProblems(root: string, problems: Map<string, string>): Skipped[] {
  const all = [...problems].map(([path, reason]) => ({ url: pathToFileURL(path).href, reason }));
  const others = all.filter(({ reason }) => !isImageRefusal(reason));
  const images = all.length - others.length;
  if (images < 2) return all;
  return [...others, { url: pathToFileURL(root).href, reason: `${images} image files in it are not searched.` }];
}

function list(root: string, home: string): Listing {
  try {
    return walk(root, home);
  } catch (cause) {
    throw new SourceboundError("usage", explainFileError(root, cause).message, { cause });
  }
}

/** The path that a file: URL names; empty for any other address. */
function pathOf(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return "";
  }
}
