import { monthStart, SpendingTotals } from "./spending.js";
import type { Sql } from "./sql.js";

/** The calls of deleted runs in earlier months, as one sum for each owner. No limit depends on them any more. */
export interface PastSpending {
  /** Moves those calls out of the journal. */
  fold(): Promise<void>;
  of(owner: string): Promise<ReturnType<typeof SpendingTotals.parse>>;
}

const SUMS = ["usd", "input_tokens", "output_tokens", "model_calls", "searches", "unpriced_calls"];
/** Marks the rows to be moved, so that one which another process orphans meanwhile is not deleted uncounted. */
const MARKED = "run_id = '' AND key = 'folding'";

export function createPastSpending({ query, transaction }: Sql): PastSpending {
  return {
    fold: () =>
      transaction("past spending", async (query) => {
        await query("UPDATE calls SET key = 'folding' WHERE run_id = '' AND made_at < ?", monthStart());
        await query(
          `INSERT INTO past_spending SELECT owner, COALESCE(SUM(usd), 0), SUM(input_tokens), SUM(output_tokens),
             COUNT(CASE WHEN kind = 'model' THEN 1 END), COUNT(CASE WHEN kind = 'search' THEN 1 END), COUNT(*) - COUNT(usd)
           FROM calls WHERE ${MARKED} GROUP BY owner ON CONFLICT (owner)
           DO UPDATE SET ${SUMS.map((sum) => `${sum} = past_spending.${sum} + excluded.${sum}`).join(", ")}`,
        );
        await query(`DELETE FROM calls WHERE ${MARKED}`);
      }),
    async of(owner) {
      const [row] = await query(
        `SELECT SUM(usd) AS usd, SUM(input_tokens) AS "inputTokens", SUM(output_tokens) AS "outputTokens",
           SUM(model_calls) AS "modelCalls", SUM(searches) AS searches, SUM(unpriced_calls) AS "unpricedCalls"
         FROM past_spending WHERE owner = ?`,
        owner,
      );
      return SpendingTotals.parse(row);
    },
  };
}
