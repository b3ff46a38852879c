import { hasCode, messageOf } from "../../common/errors.js";
import { readBlocks } from "../../text/blocks.js";
import type { IndexEntry, IndexStore } from "./index-store.js";
import { readFile } from "./read-file.js";

/** Saved together: few enough that other processes hardly wait, and that an interrupted run keeps its work. */
const BATCH_CHARACTERS = 500_000;

/** Brings the index in line with `files` (path to stamp), and returns why some of them cannot be searched. */
export async function refreshIndex(
  index: IndexStore,
  files: Map<string, string>,
  signal?: AbortSignal,
): Promise<Map<string, string>> {
  const problems = new Map<string, string>();
  const gone = index.entries().filter(({ path }) => !files.has(path));
  if (gone.length > 0) index.remove(gone.map(({ path }) => path));

  let batch: IndexEntry[] = [];
  let characters = 0;
  for (const [path, stamp] of files) {
    // Asked file by file, since another process may be indexing the same folder.
    if (index.stampOf(path) === stamp) continue;
    signal?.throwIfAborted();
    const entry = await readEntry(path, stamp, signal);
    batch.push(entry);
    characters += entry.document?.markdown.length ?? 0;
    if (characters < BATCH_CHARACTERS) continue;
    index.save(batch);
    batch = [];
    characters = 0;
  }
  if (batch.length > 0) index.save(batch);

  for (const { path, problem } of index.entries()) if (problem) problems.set(path, problem);
  return problems;
}

async function readEntry(path: string, current: string, signal?: AbortSignal): Promise<IndexEntry> {
  try {
    const { document } = await readFile(path, { signal });
    const { obstacle, markdown, scannedPages, provisional } = document;
    const stamp = provisional ? "" : current;
    if (obstacle) return { path, stamp, problem: `The saved page is not the content itself (${obstacle}).` };
    if (readBlocks(markdown.slice(0, 100_000)).length > 0) return { path, stamp, document };
    if (!scannedPages?.length) return { path, stamp, problem: "The document holds no text." };
    return { path, stamp, document, problem: "This is a scan with no text, so a search finds it by its name only." };
  } catch (error) {
    signal?.throwIfAborted();
    // Without its stamp, a file that failed for a passing reason is tried again next time.
    return { path, stamp: hasCode(error, "unreadable", "too-large") ? current : "", problem: messageOf(error) };
  }
}
