// Stored runs and notebooks may quote files from other folders than this operator offers. Those are not for the caller.
import { pathToFileURL } from "node:url";
import { SourceboundError } from "../common/errors.js";
import type { Setup } from "../graph/runtime/services.js";
import { listNotebooks, showNotebook } from "../operations/notebooks.js";
import { attachmentIdIn } from "../store/attachments.js";
import { isFile } from "../tools/source-gateway.js";

/** The addresses among `sources` that are such files. The notebook that the operator named is offered whole. */
export function withheldAmong(sources: { url: string }[], notebook: unknown, { settings }: Setup): Set<string> {
  if (notebook && notebook === settings.notebook) return new Set();
  const folders = settings.docs.map((folder) => `${pathToFileURL(folder).href.replace(/\/$/, "")}/`);
  // An attachment is in no run or notebook but its owner's.
  const isOffered = (url: string): boolean =>
    attachmentIdIn(url) !== undefined || folders.some((folder) => `${url}/`.startsWith(folder));
  return new Set(sources.flatMap(({ url }) => (isFile(url) && !isOffered(url) ? url : [])));
}

/** A run may cite anything in its notebook. */
export async function refuseWithheld(notebook: string, setup: Setup): Promise<void> {
  if (!(await listNotebooks(setup)).some(({ name }) => name === notebook)) return;
  if (withheldAmong((await showNotebook(notebook, setup)).sources, notebook, setup).size === 0) return;
  const problem = `The notebook ${notebook} holds files from outside the folders that the operator offers.`;
  throw new SourceboundError("usage", `${problem} Use another notebook, or none.`);
}
