import { randomUUID } from "node:crypto";
import { mkdir, rename, rm, rmdir, unlink, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { SourceboundError } from "../../common/errors.js";
import { megabytes } from "../../documents/limits.js";
import { refuseExecutable } from "./names.js";
import { explained, locate, locateNew, type Workspace, type WorkspacePath } from "./workspace.js";

/** Where a file could be stored. Throws the reason why not, so that nothing is fetched in vain. */
export function placeForFile(workspace: Workspace, path: string, { overwrite = false }): WorkspacePath {
  const place = locateNew(workspace, path);
  refuseExecutable(basename(place.path));
  if (place.stats?.isDirectory() || /[\\/]$/.test(path)) {
    throw new SourceboundError("usage", `${place.path} is a folder. Add a file's name to the path.`);
  }
  if (place.stats && !overwrite) {
    throw new SourceboundError(
      "conflict",
      `${place.path} exists. Use another name, or "overwrite": true to replace it.`,
    );
  }
  return place;
}

/** Stores a file, with the folders that it needs. Its path may differ from the one given, once cleaned. */
export async function storeFile(
  workspace: Workspace,
  path: string,
  bytes: Uint8Array,
  options: { overwrite?: boolean },
): Promise<WorkspacePath> {
  const place = placeForFile(workspace, path, options);
  refuseExecutable(basename(place.path), bytes);
  if (bytes.length > workspace.maxBytes) {
    throw new SourceboundError("too-large", `A file may hold ${megabytes(workspace.maxBytes)}. Split the content.`);
  }
  await explained(`write ${place.path}`, async () => {
    await mkdir(dirname(place.absolute), { recursive: true });
    // "wx" fails on whatever has appeared there meanwhile, a link included.
    await (place.stats ? replace(place, bytes) : writeFile(place.absolute, bytes, { flag: "wx" }));
  });
  return place;
}

/** By renaming: a failure keeps the old content, a hard link's other name is untouched, and the result cannot be run. */
async function replace({ absolute, stats }: WorkspacePath, bytes: Uint8Array): Promise<void> {
  const temporary = join(dirname(absolute), `.${randomUUID()}.tmp`);
  try {
    await writeFile(temporary, bytes, { flag: "wx", flush: true, mode: stats && stats.mode & 0o666 });
    await rename(temporary, absolute);
  } finally {
    await rm(temporary, { force: true });
  }
}

export async function makeFolder(workspace: Workspace, path: string): Promise<WorkspacePath> {
  const place = locateNew(workspace, path);
  await explained(`make ${place.path}`, () => mkdir(place.absolute, { recursive: true }));
  return place;
}

/** One file or one empty folder, so that no single call can take a tree, or anything hidden in it. */
export async function deleteEntry(workspace: Workspace, path: string): Promise<WorkspacePath> {
  const place = locate(workspace, path);
  if (place.path === ".") throw new SourceboundError("usage", "The workspace itself stays. Name something in it.");
  await explained(`delete ${place.path}`, () => (place.stats.isDirectory() ? rmdir : unlink)(place.absolute));
  return place;
}
