import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

/**
 * The path of an optional program, for `describe.skipIf(!needs("chromium"))`.
 * A missing one is announced, and is an error in CI, which skips nothing.
 */
export function needs(program, otherFolders = []) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), ...otherFolders];
  const path = folders.map((folder) => join(folder, program)).find(existsSync);
  if (path) return path;
  if (process.env.CI) throw new Error(`${program} is not installed, and CI skips no test.`);
  process.stderr.write(`Skipping the tests that need ${program}, which is not installed.\n`);
  return undefined;
}
