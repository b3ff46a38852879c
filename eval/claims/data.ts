import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { z } from "zod";
import { groupBy } from "../../src/common/arrays.js";
import { SourceboundError } from "../../src/common/errors.js";

const Line = z.object({
  claim: z.string(),
  source: z.string(),
  label: z.string(),
  group: z.union([z.string(), z.number()]),
});

export type Row = z.infer<typeof Line> & { set: string };

const DATA_FILE = /\.jsonl(?:\.gz)?$/;

/** Every row of every set in the folder, or in its `claims` subfolder. */
export function loadRows(root: string): Row[] {
  const folder = existsSync(join(root, "claims")) ? join(root, "claims") : root;
  const files = existsSync(folder) ? readdirSync(folder).filter((name) => DATA_FILE.test(name)) : [];
  if (files.length === 0) {
    throw new SourceboundError(
      "usage",
      `${folder} holds no .jsonl or .jsonl.gz file. Give the folder of the claim sets.`,
    );
  }
  return files.sort().flatMap((file) => {
    const bytes = readFileSync(join(folder, file));
    const lines = (file.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString().split("\n").filter(Boolean);
    const rows = lines.map((line): unknown => JSON.parse(line));
    // A set of another kind may lie beside them.
    if (!Line.safeParse(rows[0]).success) return [];
    return rows.map((row) => ({ ...Line.parse(row), set: file.replace(DATA_FILE, "") }));
  });
}

/** Changes are tried on the first half, and measured on the second. */
export function halfOf(group: string): "first" | "second" {
  return createHash("sha256").update(group).digest().readUInt8() % 2 === 0 ? "first" : "second";
}

/** At most `limit` rows of each set, evenly spread over it. */
export function sample(rows: Row[], limit: number): Row[] {
  return [...groupBy(rows, ({ set }) => set).values()].flatMap((own) => spread(own, limit));
}

export function spread<T>(items: T[], limit: number): T[] {
  const count = Math.min(limit, items.length);
  const places = new Set(Array.from({ length: count }, (_, i) => Math.floor((i * items.length) / count)));
  return items.filter((_, i) => places.has(i));
}
