import type { Stats } from "node:fs";
import { readdir } from "node:fs/promises";
import { join, posix } from "node:path";
import { explained, isPrivate, locate, type Place, statsAt, type Workspace } from "./workspace.js";

export type Entry = Place & { stats: Stats };

const MOST_ENTRIES = 10_000;

/** The files and folders at a path, upper levels first. Links, private entries and closed folders are passed over. */
export async function listEntries(
  workspace: Workspace,
  path: string,
  { recursive }: { recursive: boolean },
): Promise<{ entries: Entry[]; isWhole: boolean }> {
  const start = locate(workspace, path);
  if (start.stats.isFile()) return { entries: [start], isWhole: true };

  const entries: Entry[] = [];
  const folders = [start];
  for (const folder of folders) {
    const reading = explained(`list ${folder.path}`, () => readdir(folder.absolute));
    const names = await (folder === start ? reading : reading.catch(() => []));
    for (const name of names.sort()) {
      const absolute = join(folder.absolute, name);
      const stats = statsAt(absolute);
      if (!(stats?.isFile() || stats?.isDirectory()) || isPrivate(workspace, folder.absolute, name)) continue;
      if (entries.length === MOST_ENTRIES) return { entries, isWhole: false };
      const entry = { path: posix.join(folder.path, name), absolute, stats };
      entries.push(entry);
      if (recursive && stats.isDirectory() && name !== "node_modules") folders.push(entry);
    }
  }
  return { entries, isWhole: true };
}
