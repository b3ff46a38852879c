import { constants, readFile } from "node:fs/promises";
import { basename } from "node:path";
import { SourceboundError } from "../../common/errors.js";
import { detectBinary, detectText, isGzip } from "../../documents/detect-format.js";
import { megabytes } from "../../documents/limits.js";
import { readInBackground } from "../../documents/read-in-background.js";
import { decodeText } from "../../text/decode.js";
import type { WorkspaceEntry } from "./list.js";
import { explained, type Workspace } from "./workspace.js";

export interface FileText {
  text: string;
  /** The format that was turned into Markdown. Any other text is as the file has it, so that it can be written back. */
  convertedFrom?: string;
  warnings: string[];
}

export async function readText(
  { maxBytes }: Workspace,
  entry: WorkspaceEntry,
  signal?: AbortSignal,
): Promise<FileText> {
  const { path, absolute, stats } = entry;
  if (stats.isDirectory()) throw new SourceboundError("usage", `${path} is a folder. Call workspace_list for it.`);
  if (stats.size > maxBytes) {
    throw new SourceboundError("too-large", `The file is over the limit of ${megabytes(maxBytes)}. Tell the user.`);
  }
  // In case a link has taken the file's place since it was located.
  const flag = constants.O_RDONLY | constants.O_NOFOLLOW;
  const bytes = await explained(`read ${path}`, () => readFile(absolute, { flag, signal }));

  if (!isGzip(bytes) && !detectBinary(bytes)) {
    const { text, doubt } = decodeText(bytes);
    const isPage = text.trim() !== "" && detectText(text, { name: basename(path) }) === "html";
    if (!isPage) return { text, warnings: doubt ? [doubt] : [] };
  }
  // Relative links are resolved against this address, so it must not say where the workspace is.
  const url = `file:///${path.split("/").map(encodeURIComponent).join("/")}`;
  const { markdown, format, warnings } = await readInBackground(bytes, { url, signal });
  return { text: markdown, convertedFrom: format, warnings };
}
