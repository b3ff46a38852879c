import { existsSync } from "node:fs";
import { dirname, isAbsolute, relative, resolve, sep } from "node:path";
import { pathToFileURL } from "node:url";
import { SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";

/** One letter before the colon is a Windows drive. */
const HAS_SCHEME = /^[a-z][a-z\d+.-]+:(?!\d+(\/|$))/i;

/** An address as it is, or a plain path as that of a file in the operator's folders. Nothing outside them is looked at. */
export function addressOf(given: string, { docs, workspace }: Settings): string {
  const target = given.trim();
  if (HAS_SCHEME.test(target)) return target;
  const path = docs
    .flatMap((folder) => [folder, dirname(folder), "."].map((base) => ({ folder, path: resolve(base, target) })))
    .find(({ folder, path }) => isWithin(folder, path) && existsSync(path))?.path;
  if (path) return pathToFileURL(path).href;

  const problem = docs.length > 0 ? "No file in the folders on offer has that path" : "No folder is on offer (--docs)";
  const waysOut = [
    docs.length > 0 && "Search lists their files.",
    workspace && "For a file in the workspace, use workspace_read.",
    "For a web page, give its whole address, with https://.",
  ];
  throw new SourceboundError("usage", `${problem}. ${waysOut.filter(Boolean).join(" ")}`);
}

function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}
