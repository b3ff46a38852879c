import { z } from "zod";
import { Document } from "../state/document.js";
import { SourceboundError } from "../state/errors.js";
import { hashOf } from "../text/hash.js";
import type { Sql } from "./sql.js";

/** The text that runs have read. State holds only the hash, and the text lasts as long as any run that read it. */
export interface Documents {
  put(runId: string, document: Document): Promise<string>;
  get(hash: string): Promise<Document>;
}

export function createDocuments({ query }: Sql): Documents {
  return {
    async put(runId, document) {
      const hash = hashOf(document);
      // The run's claim goes in first, so that pruning never sees the text without an owner.
      await query("INSERT INTO run_documents VALUES (?, ?, ?) ON CONFLICT DO NOTHING", runId, hash, Date.now());
      await query("INSERT INTO documents VALUES (?, ?) ON CONFLICT DO NOTHING", hash, JSON.stringify(document));
      return hash;
    },
    async get(hash) {
      const [row] = await query("SELECT body FROM documents WHERE hash = ?", hash);
      if (!row) throw new SourceboundError("not-found", "A page of this run has been pruned. Ask the question again.");
      return Document.parse(JSON.parse(z.object({ body: z.string() }).parse(row).body));
    },
  };
}
