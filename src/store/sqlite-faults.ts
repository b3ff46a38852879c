import { statfsSync } from "node:fs";
import { dirname } from "node:path";
import { messageOf } from "../common/errors.js";
import { StoreFaultError } from "./sql.js";

/** Less than one run's pages and checkpoints may need. */
const MIN_FREE_BYTES = 5_000_000;

const ELSEWHERE = "set SOURCEBOUND_HOME to another folder";

export function diskFull(path: string, cause?: unknown): StoreFaultError {
  const wayOut = `Free some space, delete old runs with "sourcebound prune", or ${ELSEWHERE}.`;
  return new StoreFaultError("full", path, wayOut, cause);
}

export function damaged(path: string, cause?: unknown): StoreFaultError {
  const wayOut = 'Restore a backup, salvage it with sqlite3\'s ".recover", or move it aside to start afresh.';
  return new StoreFaultError("damaged", path, wayOut, cause);
}

export function isDiskFull(path: string): boolean {
  try {
    const { bavail, blocks, bsize } = statfsSync(dirname(path));
    // Some network and virtual file systems give no size at all.
    return blocks > 0 && bavail * bsize < MIN_FREE_BYTES;
  } catch {
    return false;
  }
}

/** SQLite's own messages name neither the file nor a remedy. Any other error is returned as it is. */
export function explainFault(path: string, error: unknown): unknown {
  const code = error instanceof Error && "code" in error ? String(error.code) : "";
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) return damaged(path, error);
  if (code === "SQLITE_FULL" || code === "ENOSPC") return diskFull(path, error);
  if (!/^SQLITE_(IOERR|READONLY|CANTOPEN)/.test(code)) return error;
  if (isDiskFull(path)) return diskFull(path, error);
  const wayOut = `SQLite says "${messageOf(error)}". Check its disk, quota and permissions, or ${ELSEWHERE}.`;
  return new StoreFaultError("unwritable", path, wayOut, error);
}
