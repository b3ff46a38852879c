import { randomUUID } from "node:crypto";
import { z } from "zod";
import { type Allowance, addSpend, type Charge, NO_SPEND, tokensOf } from "../state/budget.js";
import type { Spend, Usage } from "../state/result.js";
import { LOCAL_OWNER } from "./runs.js";
import { ownerCanPay, spendingLock } from "./spending.js";
import type { Query, Sql } from "./sql.js";

interface Entry {
  runId: string;
  owner?: string;
  key: string;
  node: string;
  kind: "model" | "search";
  worstCase: Charge;
}

/**
 * Every paid call of every run. A call is entered at its worst case before it is made, so one that
 * is cut off by a kill stays charged at the most that it could have cost.
 */
export interface Journal {
  /** The reply to a finished call. */
  recorded(runId: string, key: string): Promise<{ reply: unknown } | undefined>;
  /** Returns the entry's id, or undefined when the run would pass `limit`, or its owner the limits of their key. */
  reserve(entry: Entry, limit: Allowance): Promise<string | undefined>;
  settle(id: string, charge: Charge, reply: unknown): Promise<void>;
  /** Strikes out a call that cost nothing and gave nothing. */
  release(id: string): Promise<void>;
  /** What counts against the caps, calls under way included. An unknown price adds no dollars. */
  committed(runId: string): Promise<Allowance>;
  usage(runId: string): Promise<Usage>;
}

const Totals = z.object({ usd: z.coerce.number(), tokens: z.coerce.number() });
const NodeTotals = z.object({
  node: z.string(),
  kind: z.string(),
  calls: z.coerce.number(),
  priced: z.coerce.number(),
  usd: z.coerce.number(),
  input: z.coerce.number(),
  output: z.coerce.number(),
});

export async function committed(query: Query, runId: string): Promise<Allowance> {
  const sums = "SELECT SUM(usd) AS usd, SUM(input_tokens + output_tokens) AS tokens FROM calls WHERE run_id = ?";
  return Totals.parse((await query(sums, runId))[0]);
}

export function createJournal(sql: Sql): Journal {
  return {
    async recorded(runId, key) {
      const [row] = await sql.query(
        "SELECT reply FROM calls WHERE run_id = ? AND key = ? AND reply IS NOT NULL",
        runId,
        key,
      );
      return row ? { reply: JSON.parse(z.object({ reply: z.string() }).parse(row).reply) } : undefined;
    },

    reserve: ({ runId, owner = LOCAL_OWNER, key, node, kind, worstCase }, limit) =>
      sql.transaction(owner === LOCAL_OWNER ? runId : spendingLock(owner), async (query) => {
        const { usd, inputTokens, outputTokens } = worstCase;
        const tokens = tokensOf(worstCase);
        const spent = await committed(query, runId);
        // A call of unknown price cannot be reserved, but its provider may report what the earlier ones cost.
        const passesBudget = usd !== 0 && spent.usd + (usd ?? 0) > limit.usd;
        if (passesBudget || (tokens && spent.tokens + tokens > limit.tokens)) return undefined;
        if (!(await ownerCanPay(query, owner, runId, { usd: usd ?? 0, tokens }))) return undefined;
        const id = randomUUID();
        const row = [id, runId, key, node, kind, usd, inputTokens, outputTokens, null, Date.now(), owner];
        await query("INSERT INTO calls VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", ...row);
        return id;
      }),

    async settle(id, { usd, inputTokens, outputTokens }, reply) {
      const values = [usd, inputTokens, outputTokens, JSON.stringify(reply ?? null), id];
      await sql.query(
        "UPDATE calls SET usd = ?, input_tokens = ?, output_tokens = ?, reply = CASE WHEN run_id <> '' THEN ? END WHERE id = ?",
        ...values,
      );
    },

    async release(id) {
      await sql.query("DELETE FROM calls WHERE id = ?", id);
    },

    committed: (runId) => committed(sql.query, runId),

    async usage(runId) {
      const rows = await sql.query(
        `SELECT node, kind, COUNT(*) AS calls, COUNT(usd) AS priced, SUM(usd) AS usd,
           SUM(input_tokens) AS input, SUM(output_tokens) AS output
         FROM calls WHERE run_id = ? GROUP BY node, kind ORDER BY MIN(made_at)`,
        runId,
      );
      const byNode: Record<string, Spend> = {};
      for (const { node, kind, calls, priced, usd, input, output } of NodeTotals.array().parse(rows)) {
        byNode[node] = addSpend(byNode[node] ?? NO_SPEND, {
          usd: priced < calls ? null : usd,
          inputTokens: input,
          outputTokens: output,
          modelCalls: kind === "model" ? calls : 0,
          searches: kind === "search" ? calls : 0,
        });
      }
      return { ...Object.values(byNode).reduce(addSpend, NO_SPEND), byNode };
    },
  };
}
