import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";

export interface SavedPage {
  name: string;
  html: Buffer;
}

/** The same number from 0 to 1 for the same words, whatever the order of asking. */
export function chance(...words: (string | number)[]): number {
  return createHash("sha256").update(words.join(" ")).digest().readUInt32BE() / 2 ** 32;
}

/** Every .html and .html.gz file under a folder, in a seeded order. */
export function loadPages(folder: string, seed: number): SavedPage[] {
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.html?(\.gz)?$/.test(name))
    .sort((a, b) => chance(seed, a) - chance(seed, b))
    .map((name) => {
      const bytes = readFileSync(join(folder, name));
      return { name, html: name.endsWith(".gz") ? gunzipSync(bytes) : bytes };
    });
}
