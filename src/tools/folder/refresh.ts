import { hasCode, messageOf } from "../../common/errors.js";
import { readBlocks } from "../../text/blocks.js";
import type { IndexEntry, IndexStore } from "./index-store.js";
import { readFile } from "./read-file.js";

/** Saved together: few enough that other processes hardly wait, and that an interrupted run keeps its work. */
const BATCH_CHARACTERS = 500_000;

export interface RefreshOptions {
  signal?: AbortSignal;
  /** Ends the indexing early, with no error. What was read is kept, and the next refresh goes on from there. */
  deadline?: AbortSignal;
}

/** Brings the index in line with `files` (path to stamp), and says how many of them it did not get to. */
export async function refreshIndex(
  index: IndexStore,
  files: Map<string, string>,
  { signal, deadline }: RefreshOptions,
): Promise<number> {
  // The changed ones too, so that a refresh which ends early leaves no old text to be found.
  const outdated = index.entries().filter(({ path, stamp }) => files.get(path) !== stamp);
  if (outdated.length > 0) index.remove(outdated.map(({ path }) => path));

  const stop = AbortSignal.any([signal, deadline].filter((either) => either !== undefined));
  let batch: IndexEntry[] = [];
  let characters = 0;
  let left = 0;
  for (const [path, stamp] of files) {
    // Asked file by file, since another process may be indexing the same folder.
    if (index.stampOf(path) === stamp) continue;
    signal?.throwIfAborted();
    const entry = stop.aborted ? undefined : await readEntry(path, stamp, stop);
    if (entry) batch.push(entry);
    else left++;
    characters += entry?.document?.markdown.length ?? 0;
    if (characters < BATCH_CHARACTERS) continue;
    index.save(batch);
    batch = [];
    characters = 0;
  }
  if (batch.length > 0) index.save(batch);
  signal?.throwIfAborted();
  if (outdated.length > 0 && left === 0) index.dropUnusedVectors();
  return left;
}

/** Undefined when the signal cut it off. */
async function readEntry(path: string, current: string, signal: AbortSignal): Promise<IndexEntry | undefined> {
  try {
    const { document } = await readFile(path, { signal });
    const { obstacle, markdown, scannedPages, provisional } = document;
    const stamp = provisional ? "" : current;
    if (obstacle) return { path, stamp, problem: `The saved page is not the content itself (${obstacle}).` };
    if (readBlocks(markdown.slice(0, 100_000)).length > 0) return { path, stamp, document };
    if (!scannedPages?.length) return { path, stamp, problem: "The document holds no text." };
    return { path, stamp, document, problem: "This is a scan with no text, so a search finds it by its name only." };
  } catch (error) {
    if (signal.aborted) return undefined;
    // Without its stamp, a file that failed for a passing reason is tried again next time.
    return { path, stamp: hasCode(error, "unreadable", "too-large") ? current : "", problem: messageOf(error) };
  }
}
