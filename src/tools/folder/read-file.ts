import { readFile as readBytes, stat } from "node:fs/promises";
import { pathToFileURL } from "node:url";
import { messageOf, SourceboundError } from "../../common/errors.js";
import { checkSize } from "../../documents/limits.js";
import { readInBackground } from "../../documents/read-in-background.js";
import type { Page } from "../../state/document.js";

/** Reads one local file of any format. */
export async function readFile(path: string, { signal }: { signal?: AbortSignal } = {}): Promise<Page> {
  const url = pathToFileURL(path).href;
  const document = await readInBackground(await loadFile(path), { url, signal });
  return { url, accessedAt: new Date().toISOString(), document };
}

export async function loadFile(path: string, assertFits: (bytes: number) => void = checkSize): Promise<Uint8Array> {
  const refuse = (cause: unknown): never => {
    throw explainFileError(path, cause);
  };
  const stats = await stat(path).catch(refuse);
  if (stats.isDirectory())
    throw new SourceboundError("usage", `${path} is a folder. Name a file in it, or use --docs.`);
  // A pipe or a device may never end.
  if (!stats.isFile()) throw new SourceboundError("usage", `${path} is not a regular file. Save its content first.`);
  assertFits(stats.size);
  return readBytes(path).catch(refuse);
}

export function explainFileError(path: string, cause: unknown): SourceboundError {
  const { code } = cause as NodeJS.ErrnoException;
  if (code === "ENOENT" || code === "ENOTDIR") {
    return new SourceboundError("usage", `${path} does not exist. Check the path.`, { cause });
  }
  const reason = code === "EACCES" || code === "EPERM" ? "permission denied" : messageOf(cause);
  return new SourceboundError("unavailable", `Cannot read ${path}: ${reason}.`, { cause });
}
