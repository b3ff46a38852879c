import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { hashOf } from "../common/hash.js";
import { Document } from "../state/document.js";
import type { Sql } from "./sql.js";

/** The text that runs have read. State holds only the hash, and the text lasts as long as any run that read it. */
export interface Documents {
  put(runId: string, document: Document): Promise<string>;
  get(hash: string): Promise<Document>;
}

/** Without it, deleting the last run that read a text could take it from a run that is just storing it. */
const lockOf = (hash: string): string => `document ${hash}`;

/** Deletes the texts of a run that no other run has read. */
export async function releaseDocuments({ query, transaction }: Sql, runId: string): Promise<void> {
  const rows = await query("SELECT hash FROM run_documents WHERE run_id = ?", runId);
  for (const { hash } of z.array(z.object({ hash: z.string() })).parse(rows)) {
    await transaction(lockOf(hash), async (query) => {
      await query("DELETE FROM run_documents WHERE run_id = ? AND hash = ?", runId, hash);
      const [reader] = await query("SELECT run_id FROM run_documents WHERE hash = ? LIMIT 1", hash);
      if (!reader) await query("DELETE FROM documents WHERE hash = ?", hash);
    });
  }
}

export function createDocuments({ query, transaction }: Sql): Documents {
  return {
    async put(runId, document) {
      const hash = hashOf(document);
      await transaction(lockOf(hash), async (query) => {
        await query("INSERT INTO run_documents VALUES (?, ?, ?) ON CONFLICT DO NOTHING", runId, hash, Date.now());
        await query("INSERT INTO documents VALUES (?, ?) ON CONFLICT DO NOTHING", hash, JSON.stringify(document));
      });
      return hash;
    },
    async get(hash) {
      const [row] = await query("SELECT body FROM documents WHERE hash = ?", hash);
      if (!row) throw new SourceboundError("not-found", "A page of this run has been pruned. Ask the question again.");
      return Document.parse(JSON.parse(z.object({ body: z.string() }).parse(row).body));
    },
  };
}
