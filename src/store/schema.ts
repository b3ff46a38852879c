import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import type { Sql } from "./sql.js";

// Times are milliseconds since 1970; structured values are JSON.
const FORMAT_1 = [
  `CREATE TABLE cache (
    kind TEXT NOT NULL, key TEXT NOT NULL, value TEXT NOT NULL, stored_at BIGINT NOT NULL,
    PRIMARY KEY (kind, key))`,
  "CREATE TABLE paces (key TEXT PRIMARY KEY, next_at BIGINT NOT NULL)",
  "CREATE TABLE documents (hash TEXT PRIMARY KEY, body TEXT NOT NULL)",
  `CREATE TABLE run_documents (
    run_id TEXT NOT NULL, hash TEXT NOT NULL, stored_at BIGINT NOT NULL, PRIMARY KEY (run_id, hash))`,
  "CREATE INDEX readers_by_document ON run_documents (hash)",
  `CREATE TABLE runs (
    id TEXT PRIMARY KEY, owner TEXT NOT NULL, question TEXT NOT NULL, status TEXT NOT NULL, settings TEXT NOT NULL,
    passed_in TEXT NOT NULL DEFAULT '[]', result TEXT, review TEXT, error TEXT, holder TEXT, held_until BIGINT,
    created_at BIGINT NOT NULL, updated_at BIGINT NOT NULL)`,
  "CREATE INDEX runs_by_owner ON runs (owner, created_at)",
  `CREATE TABLE calls (
    id TEXT PRIMARY KEY, run_id TEXT NOT NULL, key TEXT NOT NULL, node TEXT NOT NULL, kind TEXT NOT NULL,
    usd DOUBLE PRECISION, input_tokens BIGINT NOT NULL, output_tokens BIGINT NOT NULL, reply TEXT,
    made_at BIGINT NOT NULL, owner TEXT NOT NULL)`,
  "CREATE INDEX calls_by_run ON calls (run_id, key)",
  "CREATE INDEX calls_by_owner ON calls (owner, made_at)",
  `CREATE TABLE access_keys (
    id TEXT PRIMARY KEY, hash TEXT NOT NULL UNIQUE, name TEXT NOT NULL, scopes TEXT NOT NULL, rate INTEGER NOT NULL,
    monthly_usd DOUBLE PRECISION, monthly_tokens BIGINT,
    created_at BIGINT NOT NULL, expires_at BIGINT, revoked_at BIGINT, last_used_at BIGINT,
    minute_began BIGINT NOT NULL DEFAULT 0, minute_requests INTEGER NOT NULL DEFAULT 0)`,
  `CREATE TABLE jobs (
    run_id TEXT PRIMARY KEY, usd DOUBLE PRECISION NOT NULL, tokens BIGINT NOT NULL,
    is_open INTEGER NOT NULL DEFAULT 1, attempts INTEGER NOT NULL DEFAULT 0, answered TEXT, error TEXT)`,
  "CREATE INDEX open_jobs ON jobs (is_open)",
  `CREATE TABLE events (
    run_id TEXT NOT NULL, id INTEGER NOT NULL, type TEXT NOT NULL, data TEXT NOT NULL, key TEXT,
    PRIMARY KEY (run_id, id), UNIQUE (run_id, key))`,
  "CREATE TABLE shares (run_id TEXT PRIMARY KEY, hash TEXT NOT NULL UNIQUE)",
  "CREATE TABLE langgraph_owners (id TEXT PRIMARY KEY, owner TEXT NOT NULL)",
  "CREATE TABLE notebooks (id TEXT PRIMARY KEY, owner TEXT NOT NULL, name TEXT NOT NULL, updated_at BIGINT NOT NULL)",
  "CREATE INDEX notebooks_by_owner ON notebooks (owner)",
  `CREATE TABLE notebook_pages (
    notebook TEXT NOT NULL, key TEXT NOT NULL, imported INTEGER NOT NULL, accessed_at BIGINT NOT NULL,
    source TEXT NOT NULL, terms TEXT NOT NULL, body TEXT NOT NULL, PRIMARY KEY (notebook, key))`,
  `CREATE TABLE notebook_runs (
    notebook TEXT NOT NULL, key TEXT NOT NULL, imported INTEGER NOT NULL, run_id TEXT NOT NULL,
    written_at BIGINT NOT NULL, claims INTEGER NOT NULL, body TEXT NOT NULL, PRIMARY KEY (notebook, key))`,
  `CREATE TABLE feedback (
    owner TEXT NOT NULL, report TEXT NOT NULL, claim INTEGER NOT NULL, body TEXT NOT NULL,
    PRIMARY KEY (owner, report, claim))`,
  `CREATE TABLE domain_entries (
    owner TEXT NOT NULL, report TEXT NOT NULL, claim INTEGER NOT NULL, domain TEXT NOT NULL,
    good INTEGER NOT NULL, bad INTEGER NOT NULL, PRIMARY KEY (owner, report, claim, domain))`,
];

const FORMAT_2 = [
  `CREATE TABLE attachments (
    id TEXT PRIMARY KEY, owner TEXT NOT NULL, name TEXT NOT NULL, bytes BIGINT NOT NULL, characters BIGINT NOT NULL,
    created_at BIGINT NOT NULL, document TEXT NOT NULL)`,
  "CREATE INDEX attachments_by_owner ON attachments (owner, created_at)",
  "CREATE TABLE run_attachments (run_id TEXT NOT NULL, attachment TEXT NOT NULL, PRIMARY KEY (run_id, attachment))",
  "CREATE INDEX runs_by_attachment ON run_attachments (attachment)",
  "CREATE TABLE run_threads (run_id TEXT PRIMARY KEY, thread TEXT NOT NULL, follows TEXT)",
  "CREATE INDEX runs_by_thread ON run_threads (thread)",
  "CREATE TABLE run_texts (run_id TEXT PRIMARY KEY, status TEXT NOT NULL, folded TEXT NOT NULL)",
  "ALTER TABLE cache ADD COLUMN run_id TEXT",
  "CREATE INDEX cache_by_run ON cache (run_id)",
  "CREATE INDEX cache_by_age ON cache (stored_at)",
  `CREATE TABLE past_spending (
    owner TEXT PRIMARY KEY, usd DOUBLE PRECISION NOT NULL, input_tokens BIGINT NOT NULL, output_tokens BIGINT NOT NULL,
    model_calls BIGINT NOT NULL, searches BIGINT NOT NULL, unpriced_calls BIGINT NOT NULL)`,
];

/** Step N takes a store from format N to N + 1. A released step is never edited: add another. */
const MIGRATIONS: string[][] = [FORMAT_1, FORMAT_2];

/** Brings a new or older store up to the current format. */
export async function migrate(sql: Sql): Promise<void> {
  await sql.transaction("migrate", async (query) => {
    await query("CREATE TABLE IF NOT EXISTS store_format (version INTEGER NOT NULL)");
    const [row] = await query("SELECT COALESCE(MAX(version), 0) AS version FROM store_format");
    const { version } = z.object({ version: z.number() }).parse(row);
    if (version > MIGRATIONS.length) {
      const problem = `The store has format ${version}, and this sourcebound reads up to ${MIGRATIONS.length}.`;
      throw new SourceboundError("usage", `${problem} Upgrade it, or use another SOURCEBOUND_HOME or DATABASE_URL.`);
    }
    for (const statement of MIGRATIONS.slice(version).flat()) await query(statement);
    if (version < MIGRATIONS.length) await query("INSERT INTO store_format VALUES (?)", MIGRATIONS.length);
  });
}
