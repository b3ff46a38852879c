import { randomBytes } from "node:crypto";
import { z } from "zod";
import { type AccessKey, type NewKey, Scope } from "../state/access-key.js";
import { digestOf, newSecret } from "./secrets.js";
import type { Query, Sql } from "./sql.js";

export interface Keys {
  /** The only time that the secret is seen. */
  create(key: NewKey): Promise<AccessKey & { key: string }>;
  /** Oldest first, revoked and expired ones included. */
  list(): Promise<AccessKey[]>;
  get(id: string): Promise<AccessKey | undefined>;
  /** Undefined when there is no such key. */
  revoke(id: string): Promise<AccessKey | undefined>;
  /** Gives a key a new secret, and with `expiresIn` a new end. Undefined when it is unknown or revoked. */
  rotate(id: string, expiresIn?: number): Promise<(AccessKey & { key: string }) | undefined>;
  /** Whether the secret is an active key's. It counts no request. */
  isValid(secret: string): Promise<boolean>;
  /** Whether a key was ever made. */
  exist(): Promise<boolean>;
  /** Counts one request. Undefined unless the key is active; `waitMs` is above 0 once it is past its rate. */
  use(secret: string): Promise<{ key: AccessKey; waitMs: number } | undefined>;
}

const KEY_PREFIX = "sbk_";
const MINUTE_MS = 60_000;

const timestamp = z.number().transform((ms) => new Date(ms).toISOString());
const COLUMNS = `id, name, scopes, rate, monthly_usd AS "monthlyBudget", monthly_tokens AS "monthlyTokens",
  created_at AS "createdAt", expires_at AS "expiresAt", revoked_at AS "revokedAt", last_used_at AS "lastUsedAt"`;
const Row = z.object({
  id: z.string(),
  name: z.string(),
  scopes: z.string().transform((text) => Scope.array().parse(JSON.parse(text))),
  rate: z.number(),
  monthlyBudget: z.number().nullable(),
  monthlyTokens: z.number().nullable(),
  createdAt: timestamp,
  expiresAt: timestamp.nullable(),
  revokedAt: timestamp.nullable(),
  lastUsedAt: timestamp.nullable(),
});
const Minute = z.object({ minute_age: z.number(), minute_requests: z.number() });

function toKey(row: unknown): AccessKey {
  const { revokedAt, ...key } = Row.parse(row);
  const hasExpired = key.expiresAt !== null && Date.parse(key.expiresAt) <= Date.now();
  if (revokedAt) return { ...key, status: "revoked" };
  return { ...key, status: hasExpired ? "expired" : "active" };
}

function endAfter(seconds: number | undefined): number | null {
  return seconds === undefined ? null : Math.round(Date.now() + seconds * 1000);
}

export async function findKey(query: Query, id: string): Promise<AccessKey | undefined> {
  return (await query(`SELECT ${COLUMNS} FROM access_keys WHERE id = ?`, id)).map(toKey)[0];
}

export function createKeys({ query }: Sql): Keys {
  return {
    async create({ name, scopes, rate, monthlyBudget = null, monthlyTokens = null, expiresIn }) {
      const key = KEY_PREFIX + newSecret();
      const [row] = await query(
        `INSERT INTO access_keys (id, hash, name, scopes, rate, monthly_usd, monthly_tokens, created_at, expires_at)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?) RETURNING ${COLUMNS}`,
        `key_${randomBytes(6).toString("hex")}`,
        digestOf(key),
        name,
        JSON.stringify([...new Set(scopes)]),
        rate,
        monthlyBudget,
        monthlyTokens,
        Date.now(),
        endAfter(expiresIn),
      );
      return { ...toKey(row), key };
    },

    list: async () => (await query(`SELECT ${COLUMNS} FROM access_keys ORDER BY created_at, id`)).map(toKey),

    get: (id) => findKey(query, id),

    async revoke(id) {
      await query("UPDATE access_keys SET revoked_at = ? WHERE id = ? AND revoked_at IS NULL", Date.now(), id);
      return findKey(query, id);
    },

    async rotate(id, expiresIn) {
      const key = KEY_PREFIX + newSecret();
      const [row] = await query(
        `UPDATE access_keys SET hash = ?, expires_at = COALESCE(?, expires_at)
         WHERE id = ? AND revoked_at IS NULL RETURNING ${COLUMNS}`,
        digestOf(key),
        endAfter(expiresIn),
        id,
      );
      return row ? { ...toKey(row), key } : undefined;
    },

    async isValid(secret) {
      const rows = await query(`SELECT ${COLUMNS} FROM access_keys WHERE hash = ?`, digestOf(secret));
      return rows.map(toKey)[0]?.status === "active";
    },

    exist: async () => (await query("SELECT id FROM access_keys LIMIT 1")).length > 0,

    async use(secret) {
      // One statement, so that processes which share the store share the count.
      const [row] = await query(
        `UPDATE access_keys SET last_used_at = now_ms(),
           minute_requests = CASE WHEN minute_began > now_ms() - ? THEN minute_requests + 1 ELSE 1 END,
           minute_began = CASE WHEN minute_began > now_ms() - ? THEN minute_began ELSE now_ms() END
         WHERE hash = ? AND revoked_at IS NULL AND (expires_at IS NULL OR expires_at > now_ms())
         RETURNING ${COLUMNS}, now_ms() - minute_began AS minute_age, minute_requests`,
        MINUTE_MS,
        MINUTE_MS,
        digestOf(secret),
      );
      if (!row) return undefined;
      const key = toKey(row);
      const { minute_age, minute_requests } = Minute.parse(row);
      return { key, waitMs: minute_requests > key.rate ? MINUTE_MS - minute_age : 0 };
    },
  };
}
