import Database from "better-sqlite3";

const opened = new Set<Database.Database>();

/**
 * A connection of which nothing ever becomes garbage. From Node 24.19, the process aborts when a statement or
 * connection of better-sqlite3 12 is collected while no script is running; version 13 mends that, but needs Node 22.
 */
export function openRetained(path: string, options: Database.Options): Database.Database {
  const database = new Database(path, options);
  opened.add(database);

  // LangGraph's saver prepares a statement for each write, and sets a pragma.
  const statements = new Map<string, Database.Statement>();
  const prepareNew = database.prepare.bind(database);
  function prepare(text: string): Database.Statement {
    const statement = statements.get(text) ?? prepareNew(text);
    statements.set(text, statement);
    return statement;
  }
  const pragma = (setting: string): void => void database.exec(`PRAGMA ${setting}`);
  return Object.assign(database, { prepare, pragma });
}
