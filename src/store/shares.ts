import { z } from "zod";
import { digestOf, newSecret } from "./secrets.js";
import type { Sql } from "./sql.js";

/** Links that show one report to anyone. A run has one at most. */
export interface Shares {
  /** Returns the new link's token. An earlier link stops working. */
  create(runId: string): Promise<string>;
  revoke(runId: string): Promise<void>;
  isShared(runId: string): Promise<boolean>;
  /** The run that a token shows. A link ends with its owner's key, since nobody could revoke it afterwards. */
  runOf(token: string): Promise<string | undefined>;
}

export function createShares({ query }: Sql): Shares {
  return {
    async create(runId) {
      const token = newSecret();
      await query(
        "INSERT INTO shares VALUES (?, ?) ON CONFLICT (run_id) DO UPDATE SET hash = excluded.hash",
        runId,
        digestOf(token),
      );
      return token;
    },
    async revoke(runId) {
      await query("DELETE FROM shares WHERE run_id = ?", runId);
    },
    isShared: async (runId) => (await query("SELECT hash FROM shares WHERE run_id = ?", runId)).length > 0,
    async runOf(token) {
      const [row] = await query(
        `SELECT r.id FROM shares s JOIN runs r ON r.id = s.run_id LEFT JOIN access_keys k ON k.id = r.owner
         WHERE s.hash = ? AND k.revoked_at IS NULL AND (k.expires_at IS NULL OR k.expires_at > ?)`,
        digestOf(token),
        Date.now(),
      );
      return z.object({ id: z.string() }).optional().parse(row)?.id;
    },
  };
}
