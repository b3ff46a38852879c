// Databases disagree on case beyond ASCII, so runs are searched in a copy of their text that is folded here.
import { z } from "zod";
import type { Query } from "./sql.js";

const MAX_WORDS = 12;
const BATCH = 200;

const Written = z.object({ manuscript: z.object({ title: z.string(), body: z.string() }).nullable() }).nullable();
const Row = z.object({
  id: z.string(),
  status: z.string(),
  question: z.string(),
  result: z.preprocess((text) => JSON.parse(String(text)), Written),
});

function fold(text: string): string {
  return text
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .normalize("NFC")
    .toLowerCase()
    .replaceAll("ς", "σ");
}

/** Conditions on `runs` that hold when every word occurs in the question or the report. */
export async function matchingRuns(
  query: Query,
  search: string,
  owner: string | undefined,
): Promise<[condition: string, value: string][]> {
  const words = fold(search).split(/\s+/).filter(Boolean).slice(0, MAX_WORDS);
  if (words.length > 0) await refreshTexts(query, owner);
  return words.map((word) => [
    "EXISTS (SELECT 1 FROM run_texts WHERE run_id = runs.id AND folded LIKE ? ESCAPE '!')",
    `%${word.replace(/[%_!]/g, "!$&")}%`,
  ]);
}

/** Done when someone searches, which also takes in the runs of older formats. */
async function refreshTexts(query: Query, owner: string | undefined): Promise<void> {
  let rows: z.infer<typeof Row>[];
  do {
    const stale = await query(
      `SELECT id, status, question, result FROM runs WHERE owner = COALESCE(?, owner)
       AND NOT EXISTS (SELECT 1 FROM run_texts t WHERE t.run_id = runs.id AND t.status = runs.status) LIMIT ?`,
      owner ?? null,
      BATCH,
    );
    rows = Row.array().parse(stale);
    for (const { id, status, question, result } of rows) {
      await query(
        `INSERT INTO run_texts SELECT id, CAST(? AS TEXT), CAST(? AS TEXT) FROM runs WHERE id = ?
         ON CONFLICT (run_id) DO UPDATE SET status = excluded.status, folded = excluded.folded`,
        status,
        fold([question, result?.manuscript?.title, result?.manuscript?.body].join("\n")),
        id,
      );
    }
  } while (rows.length === BATCH);
}
