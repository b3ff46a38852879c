// Makes PostgreSQL take the statements and values that SQLite takes, and answer in the same types.
import type pg from "pg";
import { restore, spellOut } from "../spell-out.js";
import type { SqlValue } from "../sql.js";

const NOW_MS = "floor(extract(epoch FROM statement_timestamp()) * 1000)::bigint";

export function inDialect(statement: string, values: SqlValue[]): pg.QueryConfig {
  let place = 0;
  const text = statement.replace(/'[^']*'|\?|now_ms\(\)/g, (found) => {
    if (found === "?") return `$${++place}`;
    return found === "now_ms()" ? NOW_MS : found;
  });
  return { text, values: values.map((value) => (typeof value === "string" ? spellOut(value) : value)) };
}

/** For our own connections only: the program that embeds us may use the driver too. */
export function typeParsers({ TypeOverrides, types: { builtins } }: typeof pg): pg.CustomTypesConfig {
  const parsers = new TypeOverrides();
  // Times, counts and their sums, which the driver would give as strings. All are far below 2 ** 53.
  parsers.setTypeParser(builtins.INT8, Number);
  parsers.setTypeParser(builtins.NUMERIC, Number);
  parsers.setTypeParser(builtins.TEXT, restore);
  return parsers;
}
