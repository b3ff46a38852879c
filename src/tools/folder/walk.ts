import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, sep } from "node:path";
import ignore, { type Ignore } from "ignore";
import { decodeText } from "../../text/decode.js";
import { explainFileError } from "./read-file.js";

export interface Listing {
  /** Each file's path, with a stamp that changes whenever the file does. */
  files: Map<string, string>;
  /** The paths that could not be listed, with the reason. */
  problems: Map<string, string>;
}

interface Rules {
  folder: string;
  patterns: Ignore;
}

/** Hidden on one system or another, or made by tools and never read by people. */
const CLUTTER =
  /^(?:\.|~\$|(?:node_modules|__MACOSX|__pycache__|thumbs\.db|desktop\.ini|package-lock\.json|searchindex\.js)$)|(?:~|\.(?:css|map|min\.js|lock|woff2?|ttf|eot|ico))$/i;

/** Lists the files at or below `root`, without `excluded`. It follows no link, so it cannot leave the folder. */
export function walk(root: string, excluded: string): Listing {
  const files = new Map<string, string>();
  const problems = new Map<string, string>();
  const folders = new Set<string>();
  const links: string[] = [];

  function attempt(path: string, work: () => void): void {
    try {
      work();
    } catch (error) {
      if (path === root) throw error;
      problems.set(path, explainFileError(path, error).message);
    }
  }

  function addFile(path: string): void {
    // The change time moves even when a copy tool preserves the modification time.
    const { size, mtimeMs, ctimeMs } = statSync(path);
    files.set(path, `${size} ${mtimeMs} ${ctimeMs}`);
  }

  function addFolder(folder: string, inherited: Rules[]): void {
    folders.add(folder);
    const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
    const hasRules = entries.some((entry) => entry.name === ".gitignore" && entry.isFile());
    const rules = hasRules ? [...inherited, readRules(folder)] : inherited;
    for (const entry of entries) {
      const path = join(folder, entry.name);
      if (CLUTTER.test(entry.name) || path === excluded || isIgnored(path, entry.isDirectory(), rules)) continue;
      if (entry.isSymbolicLink()) links.push(path);
      else if (entry.isDirectory()) attempt(path, () => addFolder(path, rules));
      else if (entry.isFile()) attempt(path, () => addFile(path));
      else problems.set(path, "This is not a regular file.");
    }
  }

  function noteLink(path: string): void {
    const inside = relative(realpathSync(root), realpathSync(path));
    const target = join(root, inside);
    if (inside.split(sep)[0] === ".." || isAbsolute(inside)) {
      problems.set(path, "This link leads out of the folder. Name its target with another --docs to include it.");
    } else if (!files.has(target) && !folders.has(target)) {
      problems.set(path, "This link leads to a hidden or ignored file.");
    }
  }

  if (statSync(root).isDirectory()) addFolder(root, []);
  else addFile(root);
  for (const path of links) {
    try {
      noteLink(path);
    } catch {
      problems.set(path, "This link is broken.");
    }
  }
  return { files, problems };
}

function readRules(folder: string): Rules {
  const { text } = decodeText(readFileSync(join(folder, ".gitignore")));
  return { folder, patterns: ignore().add(text) };
}

/** As in git, the nearest .gitignore with an opinion decides. */
function isIgnored(path: string, isFolder: boolean, rules: Rules[]): boolean {
  for (const { folder, patterns } of rules.toReversed()) {
    const { ignored, unignored } = patterns.test(relative(folder, path).replaceAll(sep, "/") + (isFolder ? "/" : ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}
