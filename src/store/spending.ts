import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import type { AccessKey } from "../state/access-key.js";
import type { Allowance } from "../state/budget.js";
import { inDollars } from "../text/format.js";
import { createKeys, findKey } from "./keys.js";
import type { Query, Sql } from "./sql.js";

const total = z.coerce.number();

export const SpendingTotals = z.object({
  usd: total,
  inputTokens: total,
  outputTokens: total,
  modelCalls: total,
  searches: total,
  /** Calls whose price is unknown, which add nothing to `usd`. */
  unpricedCalls: total,
});
type SpendingTotals = z.infer<typeof SpendingTotals>;

/** What each owner has spent, by the journal. Deleting a run takes nothing off. */
export interface Spending {
  totals(owner: string, since: number): Promise<SpendingTotals>;
  /** Every key, with this month's totals. */
  byKey(): Promise<(AccessKey & { month: SpendingTotals })[]>;
  /** What the owner's unfinished runs may still spend. */
  reserved(owner: string): Promise<Allowance>;
  /** What the owner's key may yet commit this month: infinite without a limit. */
  left(owner: string): Promise<Allowance>;
}

const Amount = z.object({ usd: total, tokens: total });

/** Limits run by the calendar month, in UTC. */
export function monthStart(): number {
  const today = new Date();
  return Date.UTC(today.getUTCFullYear(), today.getUTCMonth());
}

/** The lock under which an owner's money is committed. */
export const spendingLock = (owner: string): string => `spending ${owner}`;

async function totals(query: Query, owner: string, since: number): Promise<SpendingTotals> {
  const [row] = await query(
    `SELECT SUM(usd) AS usd, SUM(input_tokens) AS "inputTokens", SUM(output_tokens) AS "outputTokens",
       COUNT(CASE WHEN kind = 'model' THEN 1 END) AS "modelCalls",
       COUNT(CASE WHEN kind = 'search' THEN 1 END) AS searches, COUNT(*) - COUNT(usd) AS "unpricedCalls"
     FROM calls WHERE owner = ? AND made_at >= ?`,
    owner,
    since,
  );
  return SpendingTotals.parse(row);
}

async function reserved(query: Query, owner: string): Promise<Allowance> {
  const [row] = await query(
    `SELECT SUM(CASE WHEN usd > 0 THEN usd END) AS usd, SUM(CASE WHEN tokens > 0 THEN tokens END) AS tokens FROM (
       SELECT j.usd - COALESCE(SUM(c.usd), 0) AS usd,
         j.tokens - COALESCE(SUM(c.input_tokens + c.output_tokens), 0) AS tokens
       FROM jobs j JOIN runs r ON r.id = j.run_id LEFT JOIN calls c ON c.run_id = j.run_id
       WHERE j.is_open = 1 AND r.owner = ? AND r.result IS NULL GROUP BY j.run_id, j.usd, j.tokens) unspent`,
    owner,
  );
  return Amount.parse(row);
}

export async function leftFor(query: Query, owner: string): Promise<Allowance> {
  const key = await findKey(query, owner);
  const limit = { usd: key?.monthlyBudget ?? Infinity, tokens: key?.monthlyTokens ?? Infinity };
  if (limit.usd === Infinity && limit.tokens === Infinity) return limit;
  const spent = await totals(query, owner, monthStart());
  const held = await reserved(query, owner);
  return {
    // Rounded, so that three runs of $0.10 fit into $0.30.
    usd: Math.max(0, Math.round((limit.usd - spent.usd - held.usd) * 1e9) / 1e9),
    tokens: Math.max(0, limit.tokens - spent.inputTokens - spent.outputTokens - held.tokens),
  };
}

/** Refuses a run whose caps do not fit into what its key has left. */
export function assertFits(wanted: Allowance, left: Allowance): void {
  if (wanted.usd <= left.usd && wanted.tokens <= left.tokens) return;
  const [amount, cap] =
    wanted.usd > left.usd ? [inDollars(roundedDown(left.usd)), "budget"] : [`${left.tokens} tokens`, "maxTokens"];
  const problem = `This key has ${amount} left this month, counting what its unfinished runs may still spend.`;
  throw new SourceboundError("budget", `${problem} Ask for a lower "${cap}", or cancel a run.`);
}

/** Whether the owner's limits have room for a call. An open job's whole caps were set aside when it was admitted. */
export async function ownerCanPay(query: Query, owner: string, runId: string, cost: Allowance): Promise<boolean> {
  // Revoking a leaked key must also stop the spending of the runs that it has started.
  if ((await findKey(query, owner))?.status === "revoked") return false;
  if ((await query("SELECT run_id FROM jobs WHERE run_id = ? AND is_open = 1", runId)).length > 0) return true;
  const left = await leftFor(query, owner);
  return cost.usd <= left.usd && cost.tokens <= left.tokens;
}

export function createSpending(sql: Sql): Spending {
  const { query } = sql;
  return {
    async byKey() {
      const keys = await createKeys(sql).list();
      return Promise.all(keys.map(async (key) => ({ ...key, month: await totals(query, key.id, monthStart()) })));
    },
    totals: (owner, since) => totals(query, owner, since),
    reserved: (owner) => reserved(query, owner),
    left: (owner) => leftFor(query, owner),
  };
}

/** So that the amount named can really be asked for. */
function roundedDown(usd: number): number {
  const steps = usd < 0.1 ? 1e4 : 100;
  return Math.floor(usd * steps) / steps;
}
