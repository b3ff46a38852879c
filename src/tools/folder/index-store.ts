import { existsSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import type Database from "better-sqlite3";
import { hashOf } from "../../common/hash.js";
import type { Document } from "../../state/document.js";
import { openDatabase } from "../../store/sqlite.js";
import { terms } from "../../text/terms.js";
import { splitSections } from "./sections.js";

/** Raise it whenever the tables, `terms` or a reader's output change: each version has a file of its own. */
const VERSION = 2;

// The text is split by `terms`; the "ascii" tokenizer only has to cut at the spaces between them.
const SCHEMA = `
  CREATE TABLE IF NOT EXISTS files (path TEXT PRIMARY KEY, stamp TEXT NOT NULL, problem TEXT, document TEXT);
  CREATE TABLE IF NOT EXISTS sections (id INTEGER PRIMARY KEY, path TEXT NOT NULL, start INT, end INT, substance REAL);
  CREATE INDEX IF NOT EXISTS sections_by_path ON sections (path);
  CREATE VIRTUAL TABLE IF NOT EXISTS terms USING fts5(
    title, trail, heading, body, content='', contentless_delete=1, tokenize="ascii tokenchars '_.,'"
  );`;
const COLUMN_WEIGHTS = "2, 1, 4, 1";

export interface IndexEntry {
  path: string;
  stamp: string;
  /** Why the file's text cannot be searched. */
  problem?: string | null;
  document?: Document;
}

export interface SectionMatch {
  id: number;
  path: string;
  start: number;
  end: number;
  score: number;
}

export interface IndexStore {
  /** Every file, without its document. */
  entries(): IndexEntry[];
  stampOf(path: string): string | undefined;
  documentOf(path: string): Document | undefined;
  save(entries: IndexEntry[]): void;
  remove(paths: string[]): void;
  /** The sections that hold any of the phrases, each of which is one or more terms; best first. */
  match(phrases: string[], limit: number): SectionMatch[];
}

const opened = new Map<string, IndexStore>();

/** The index of one folder. A process opens each once; a damaged one is thrown away, to be built again. */
export function openIndex(root: string, home: string): IndexStore {
  const file = join(home, "folders", `${hashOf(root)}.v${VERSION}.db`);
  const index = (existsSync(file) && opened.get(file)) || connectOrRebuild(file);
  opened.set(file, index);
  return index;
}

function connectOrRebuild(file: string): IndexStore {
  try {
    const index = connect(openDatabase(file));
    index.entries();
    return index;
  } catch (error) {
    const { code, cause } = error as { code?: string; cause?: { code?: string } };
    if (!/^SQLITE_(NOTADB|CORRUPT)/.test(cause?.code ?? code ?? "")) throw error;
    for (const suffix of ["", "-wal", "-shm"]) rmSync(file + suffix, { force: true });
    return connect(openDatabase(file));
  }
}

function connect(database: Database.Database): IndexStore {
  database.transaction(() => database.exec(SCHEMA)).immediate();
  const selectEntries = database.prepare<[], IndexEntry>("SELECT path, stamp, problem FROM files");
  const selectStamp = database.prepare<[string], string>("SELECT stamp FROM files WHERE path = ?").pluck();
  const selectDocument = database.prepare<[string], string | null>("SELECT document FROM files WHERE path = ?").pluck();
  const selectMatches = database.prepare<[string, number], SectionMatch>(`
    SELECT id, path, start, end, -bm25(terms, ${COLUMN_WEIGHTS}) * substance AS score
    FROM terms JOIN sections ON id = terms.rowid WHERE terms MATCH ? ORDER BY score DESC, path, start LIMIT ?`);
  const insertFile = database.prepare("INSERT INTO files VALUES (?, ?, ?, ?)");
  const insertSection = database.prepare("INSERT INTO sections VALUES (NULL, ?, ?, ?, ?)");
  const insertTerms = database.prepare("INSERT INTO terms (rowid, title, trail, heading, body) VALUES (?, ?, ?, ?, ?)");
  const deletions = [
    "DELETE FROM terms WHERE rowid IN (SELECT id FROM sections WHERE path = ?)",
    "DELETE FROM sections WHERE path = ?",
    "DELETE FROM files WHERE path = ?",
  ].map((statement) => database.prepare(statement));

  function removeFile(path: string): void {
    if (selectStamp.get(path) === undefined) return;
    for (const deletion of deletions) deletion.run(path);
  }

  function saveFile({ path, stamp, problem, document }: IndexEntry): void {
    removeFile(path);
    insertFile.run(path, stamp, problem ?? null, document ? JSON.stringify(document) : null);
    if (!document) return;
    const name = basename(path).replace(/\.\w+$/, "");
    const title = [...new Set(terms(`${document.title.slice(0, 300)} ${name}`))].join(" ");
    const sections = splitSections(document.markdown);
    // A scan has no text, but its name can still be found.
    if (sections.length === 0) sections.push({ headings: [], text: "", start: 0, end: 0, substance: 1 });
    for (const { headings, text, start, end, substance } of sections) {
      const { lastInsertRowid } = insertSection.run(path, start, end, substance);
      const short = headings.map((heading) => heading.slice(0, 300));
      const columns = [short.slice(0, -1).join(" "), short.at(-1) ?? "", text];
      insertTerms.run(lastInsertRowid, title, ...columns.map((column) => terms(column).join(" ")));
    }
  }

  return {
    entries: () => selectEntries.all(),
    stampOf: (path) => selectStamp.get(path),
    documentOf: (path) => JSON.parse(selectDocument.get(path) ?? "null") ?? undefined,
    save: database.transaction((entries: IndexEntry[]) => entries.forEach(saveFile)).immediate,
    remove: database.transaction((paths: string[]) => paths.forEach(removeFile)).immediate,
    match: (phrases, limit) =>
      phrases.length === 0 ? [] : selectMatches.all(phrases.map((phrase) => `"${phrase}"`).join(" OR "), limit),
  };
}
