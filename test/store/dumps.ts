// A home's two databases as SQL text, which can be read in a diff.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import Database from "better-sqlite3";

const NAMES = ["store", "checkpoints"];

/** A run is resumed or followed up from its last checkpoint, so only that one is kept. */
const TRIMMING = `
  DELETE FROM checkpoints WHERE checkpoint_id NOT IN (SELECT MAX(checkpoint_id) FROM checkpoints GROUP BY thread_id);
  DELETE FROM writes WHERE checkpoint_id NOT IN (SELECT checkpoint_id FROM checkpoints)`;

const replacing = (text, pairs) => pairs.reduce((sofar, [from, to]) => sofar.replaceAll(from, to), text);

function literal(value) {
  if (Buffer.isBuffer(value)) return `CAST(${literal(value.toString())} AS BLOB)`;
  return typeof value === "string" ? `'${value.replaceAll("'", "''")}'` : String(value ?? "NULL");
}

function sqlOf(database) {
  const entries = database.prepare("SELECT type, name, sql FROM sqlite_master WHERE sql IS NOT NULL").all();
  const statements = entries.flatMap(({ type, name, sql }) => {
    const rows = type === "table" ? database.prepare(`SELECT * FROM ${name}`).raw().all() : [];
    return [sql, ...rows.map((row) => `INSERT INTO ${name} VALUES (${row.map(literal).join(", ")})`)];
  });
  return `${statements.join(";\n")};\n`;
}

/** `local` names what belongs to this machine, such as a server's port. Each is written as {{name}}. */
export function dumpHome(home, folder, local = {}) {
  const [store, checkpoints] = NAMES.map((name) => new Database(join(home, `${name}.db`)));
  checkpoints.exec(TRIMMING);
  // A killed process leaves its machine's id behind.
  store.exec("UPDATE runs SET holder = 'elsewhere 1', held_until = 0 WHERE holder IS NOT NULL");
  const pairs = Object.entries(local).map(([name, value]) => [value, `{{${name}}}`]);
  mkdirSync(folder, { recursive: true });
  for (const [i, database] of [store, checkpoints].entries()) {
    writeFileSync(join(folder, `${NAMES[i]}.sql`), replacing(sqlOf(database), pairs));
    database.close();
  }
}

export function restoreHome(folder, home, local = {}) {
  const pairs = Object.entries(local).map(([name, value]) => [`{{${name}}}`, value]);
  for (const name of NAMES) {
    const sql = replacing(readFileSync(join(folder, `${name}.sql`), "utf8"), pairs);
    new Database(join(home, `${name}.db`)).exec(`BEGIN; ${sql} COMMIT`).close();
  }
}
