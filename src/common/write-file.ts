import { randomUUID } from "node:crypto";
import { accessSync, constants, existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { SourceboundError } from "./errors.js";

const REASONS: Record<string, string> = {
  ENOENT: "its folder does not exist",
  ENOTDIR: "part of the path is a file",
  EISDIR: "it is a folder",
  ENOSPC: "the disk is full",
};

/** Refuses a path that cannot be written, before any work goes into what it will hold. */
export function assertWritable(path: string): void {
  explainFailure(path, () => {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (stats?.isDirectory() || /[\\/]$/.test(path)) throw Object.assign(new Error(), { code: "EISDIR" });
    if (stats) accessSync(path, constants.W_OK);
    if (stats && !stats.isFile()) return;
    const probe = neighbourOf(path);
    writeFileSync(probe, "", { flag: "wx" });
    rmSync(probe);
  });
}

/** A reader finds the old file or the new one, never part of either. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  explainFailure(path, () => {
    const stats = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe, such as /dev/stdout, must not be replaced.
    if (stats && !stats.isFile()) return writeFileSync(path, content);
    const target = existsSync(path) ? realpathSync(path) : path;
    const temporary = neighbourOf(target);
    try {
      writeFileSync(temporary, content, { flag: "wx", flush: true, mode: stats?.mode });
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
}

function neighbourOf(path: string): string {
  return join(dirname(path), `.${basename(path).slice(0, 40)}.${randomUUID()}.tmp`);
}

function explainFailure(path: string, work: () => void): void {
  try {
    work();
  } catch (cause) {
    const code = cause instanceof Error && "code" in cause ? String(cause.code) : "";
    const reason = REASONS[code] ?? `the system refused (${code})`;
    throw new SourceboundError("usage", `Cannot write ${path}: ${reason}. Choose another path.`, { cause });
  }
}
