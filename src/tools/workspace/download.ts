import { join, posix } from "node:path";
import { unescape as percentDecode } from "node:querystring";
import { SourceboundError } from "../../common/errors.js";
import { megabytes } from "../../documents/limits.js";
import type { Fetcher } from "../fetch/fetcher.js";
import { placeForFile, storeFile } from "./change.js";
import { listEntries } from "./list.js";
import { cleanName, refuseExecutable } from "./names.js";
import { statsAt, type Workspace } from "./workspace.js";

/** Downloads work with writing off, so they keep to a folder of their own, apart from the user's files. */
const FOLDER = "downloads";
const MAX_FOLDER_BYTES = 1e9;

const ENDINGS: Record<string, string> = {
  "application/pdf": ".pdf",
  "application/json": ".json",
  "application/xml": ".xml",
  "text/html": ".html",
  "text/csv": ".csv",
  "text/markdown": ".md",
  "text/plain": ".txt",
  "image/png": ".png",
  "image/jpeg": ".jpg",
};

interface Order {
  url: string;
  /** By default, the last part of the address. */
  name?: string;
  fetcher: Fetcher;
  signal?: AbortSignal;
}

/** Saves what is at an address. It never replaces a file. */
export async function downloadFile(
  workspace: Workspace,
  { url, name, fetcher, signal }: Order,
): Promise<{ path: string; url: string; size: number }> {
  const stem = cleanName(name || percentDecode(posix.basename(URL.parse(url)?.pathname ?? "")) || "index");
  refuseExecutable(stem);
  const held = await bytesHeld(workspace);
  const file = await fetcher.download(url, { signal, maxBytes: workspace.maxBytes });
  if (held + file.bytes.length > MAX_FOLDER_BYTES) throw folderFull();

  const ending = /\.[a-z]\w*$/i.test(stem) ? "" : (ENDINGS[file.contentType.split(";")[0]?.trim() ?? ""] ?? "");
  const wanted = `${FOLDER}/${stem}${ending}`;
  const { path, stats } = placeForFile(workspace, wanted, { overwrite: true });
  if (stats) throw new SourceboundError("conflict", `${path} exists. Read it, or give another "name".`);
  await storeFile(workspace, wanted, file.bytes, { overwrite: false });
  return { path, url: file.url, size: file.bytes.length };
}

async function bytesHeld(workspace: Workspace): Promise<number> {
  if (!statsAt(join(workspace.root, FOLDER))) return 0;
  const { entries, isWhole } = await listEntries(workspace, FOLDER, { recursive: true });
  if (!isWhole) throw folderFull();
  return entries.reduce((sum, { stats }) => sum + stats.size, 0);
}

function folderFull(): SourceboundError {
  const limit = megabytes(MAX_FOLDER_BYTES);
  return new SourceboundError("conflict", `The ${FOLDER} folder is full (${limit}). Ask the user to clear it.`);
}
