import type { Stats } from "node:fs";
import { readdir } from "node:fs/promises";
import { join, posix } from "node:path";
import { explained, isPrivate, locate, statsAt, type Workspace, type WorkspacePath } from "./workspace.js";

export type WorkspaceEntry = WorkspacePath & { stats: Stats };

const MAX_ENTRIES = 10_000;

/** The files and folders at a path, upper levels first. Links, private entries and closed folders are passed over. */
export async function listEntries(
  workspace: Workspace,
  path: string,
  { recursive }: { recursive: boolean },
): Promise<{ entries: WorkspaceEntry[]; isWhole: boolean }> {
  const start = locate(workspace, path);
  if (start.stats.isFile()) return { entries: [start], isWhole: true };

  const entries: WorkspaceEntry[] = [];
  const folders = [start];
  for (const folder of folders) {
    const reading = explained(`list ${folder.path}`, () => readdir(folder.absolute));
    const names = await (folder === start ? reading : reading.catch(() => []));
    for (const name of names.sort()) {
      const absolute = join(folder.absolute, name);
      const stats = statsAt(absolute);
      if (!(stats?.isFile() || stats?.isDirectory()) || isPrivate(workspace, folder.absolute, name)) continue;
      if (entries.length === MAX_ENTRIES) return { entries, isWhole: false };
      const entry = { path: posix.join(folder.path, name), absolute, stats };
      entries.push(entry);
      if (recursive && stats.isDirectory() && name !== "node_modules") folders.push(entry);
    }
  }
  return { entries, isWhole: true };
}
