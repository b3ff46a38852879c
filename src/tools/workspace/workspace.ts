// The walls of the workspace. Every path that a caller gives passes through `locate` or `locateNew`.
import { existsSync, lstatSync, realpathSync, type Stats, statSync } from "node:fs";
import { join, win32 } from "node:path";
import { SourceboundError } from "../../common/errors.js";
import type { Settings } from "../../config/settings.js";
import { cleanName } from "./names.js";

export interface Workspace {
  /** With no link in it. */
  root: string;
  /** Our own stored data, which may lie inside. */
  home: string;
  maxBytes: number;
}

export interface WorkspacePath {
  /** From the root, with forward slashes; "." for the root itself. */
  path: string;
  absolute: string;
  /** Undefined when nothing is there. */
  stats: Stats | undefined;
}

const MAX_LEVELS = 20;
/** Hidden files hold keys and hooks, and our settings file would let the caller become the operator. */
const PRIVATE_NAME = /^\.|^sourcebound\.toml$/i;
/** Windows reads these as another name: a stream, a trailing dot or space, a short name. */
const WINDOWS_ALIAS = /:|[. ]$|~\d/;

export function openWorkspace(settings: Pick<Settings, "workspace" | "workspaceMaxFile" | "home">): Workspace {
  const { workspace, workspaceMaxFile, home } = settings;
  if (!workspace) throw new SourceboundError("usage", "No workspace is set. Name a folder with --workspace.");
  if (!existsSync(workspace) || !statSync(workspace).isDirectory()) {
    throw new SourceboundError(
      "usage",
      `The workspace ${workspace} is not a folder. Create it, or correct --workspace.`,
    );
  }
  const [root, realHome] = [realpathSync(workspace), existsSync(home) ? realpathSync(home) : home];
  if (root === realHome) throw new SourceboundError("usage", "The workspace cannot be the home. Name another folder.");
  return { root, home: realHome, maxBytes: workspaceMaxFile * 1e6 };
}

export function isPrivate({ home }: Workspace, folder: string, name: string): boolean {
  if (process.platform === "win32" && WINDOWS_ALIAS.test(name)) return true;
  // Some file systems take other cases and forms of a name for the same.
  const folded = (text: string): string => text.normalize("NFKC").toLowerCase();
  return PRIVATE_NAME.test(folded(name)) || folded(join(folder, name)) === folded(home);
}

/** Something that exists. */
export function locate(workspace: Workspace, given: string): WorkspacePath & { stats: Stats } {
  const { stats, ...place } = descend(workspace, given, (name) => name);
  if (stats) return { ...place, stats };
  throw new SourceboundError("not-found", `"${place.path}" does not exist. Call workspace_list to see what there is.`);
}

/** Where something may be put. The names that do not exist yet are cleaned. */
export function locateNew(workspace: Workspace, given: string): WorkspacePath {
  return descend(workspace, given, cleanName);
}

function descend(workspace: Workspace, given: string, nameNew: (name: string) => string): WorkspacePath {
  const names: string[] = [];
  let absolute = workspace.root;
  let stats = statsAt(absolute);
  for (const asked of namesIn(given)) {
    if (stats && !stats.isDirectory()) throw refusal(`${names.join("/")} is a file, not a folder. Use another path.`);
    const spellings = [asked, asked.normalize("NFC"), asked.normalize("NFD")];
    const name = spellings.find((spelling) => statsAt(join(absolute, spelling))) ?? nameNew(asked);
    if (isPrivate(workspace, absolute, asked) || isPrivate(workspace, absolute, name)) {
      throw refusal("Hidden files and sourcebound's own are out of reach. Use another path.");
    }
    names.push(name);
    absolute = join(absolute, name);
    stats = statsAt(absolute);
    if (stats && !stats.isFile() && !stats.isDirectory()) {
      throw refusal(`${names.join("/")} is a link or a special file, and those are never opened. Use another path.`);
    }
  }
  return { path: names.join("/") || ".", absolute, stats };
}

function namesIn(given: string): string[] {
  const names = given.split(/[\\/]/).filter((name) => name !== "" && name !== ".");
  const isRooted = win32.isAbsolute(given) || /^(?:file:|~(?:[\\/]|$))/i.test(given);
  if (isRooted || names.includes("..") || given.includes("\0")) {
    throw refusal('A path must stay inside the workspace: make it relative, without "..", such as notes/tides.md.');
  }
  if (names.length > MAX_LEVELS) throw refusal(`A path may have ${MAX_LEVELS} levels at most. Use a shorter one.`);
  return names;
}

/** Of the entry itself, never of what it links to. */
export function statsAt(absolute: string): Stats | undefined {
  try {
    return lstatSync(absolute);
  } catch {
    return undefined;
  }
}

function refusal(message: string): SourceboundError {
  return new SourceboundError("usage", message);
}

const REASONS: Record<string, string> = {
  EEXIST: "it exists already. Use another path",
  ENOTEMPTY: "the folder is not empty. Delete what is in it first",
  ENAMETOOLONG: "the path is too long. Use a shorter one",
  ENOSPC: "the disk is full. Tell the user",
};

/** The system's own messages would give away where the workspace is. */
export async function explained<T>(doing: string, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (cause) {
    if (!(cause instanceof Error && "syscall" in cause && "code" in cause)) throw cause;
    const reason = REASONS[String(cause.code)] ?? `the system refused (${cause.code}). Tell the user`;
    throw new SourceboundError("conflict", `Cannot ${doing}: ${reason}.`, { cause });
  }
}
