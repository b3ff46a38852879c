import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { SourceboundError } from "../../common/errors.js";
import { isImageRefusal } from "../../documents/detect-format.js";
import type { Hit, Page } from "../../state/document.js";
import type { Skipped } from "../../state/result.js";
import { openIndex } from "./index-store.js";
import { explainFileError } from "./read-file.js";
import { refreshIndex } from "./refresh.js";
import { searchIndex } from "./search.js";
import { type Listing, walk } from "./walk.js";

/** A folder as it was when it was opened. */
export interface Folder {
  /** One hit a file, best first. */
  search(query: string, limit: number): Hit[];
  /** Whether the address is that of a file which the folder offers: inside it, and not hidden, ignored or a link. */
  holds(url: string): boolean;
  read(url: string): Promise<Page>;
  /** What cannot be searched, and why. Images share one entry, under the address of the folder. */
  unreadable: Skipped[];
  /** How many files can be searched. */
  fileCount: number;
}

/** Opens a folder, or a single file, for searching. Only what changed since the last time is read again. */
export async function openFolder(
  dir: string,
  { home, signal }: { home: string; signal?: AbortSignal },
): Promise<Folder> {
  const root = resolve(dir);
  const listing = list(root, resolve(home));
  const index = openIndex(root, home);
  const failed = await refreshIndex(index, listing.files, signal);
  const problems = new Map([...listing.problems, ...failed]);

  async function read(url: string): Promise<Page> {
    const path = pathOf(url);
    if (!listing.files.has(path)) {
      throw new SourceboundError("refused", problems.get(path) ?? `This is not among the files of ${root}.`);
    }
    const document = index.documentOf(path);
    if (!document) throw new SourceboundError("unreadable", problems.get(path) ?? "The file has been removed.");
    return { url: pathToFileURL(path).href, accessedAt: new Date().toISOString(), document };
  }

  return {
    search: (query, limit) => searchIndex(index, query, limit),
    holds: (url) => listing.files.has(pathOf(url)),
    read,
    unreadable: listProblems(root, problems),
    fileCount: listing.files.size - failed.size,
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
