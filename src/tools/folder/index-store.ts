import { existsSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import type Database from "better-sqlite3";
import { hashOf } from "../../common/hash.js";
import type { Collection } from "../../retrieval/rank-items.js";
import { readPassages, searchableText } from "../../retrieval/read-passages.js";
import { isEnglish, searchTerms } from "../../retrieval/search-terms.js";
import { substanceOf } from "../../retrieval/substance.js";
import { fromBytes, toBytes, type Vector } from "../../retrieval/vectors.js";
import type { Document } from "../../state/document.js";
import { openDatabase } from "../../store/sqlite.js";
import { excerptOf, MAX_WHOLE_CHARACTERS } from "./excerpt.js";

/** Raise it whenever the tables, the terms, the passages or a reader's output change: each version has its own file. */
const VERSION = 2;

// The text is split by `searchTerms`; the "ascii" tokenizer only has to cut at the spaces between them.
// A passage's key is the hash of its text, so its vector outlives an edit elsewhere in its file.
const SCHEMA = `
  CREATE TABLE IF NOT EXISTS files (path TEXT PRIMARY KEY, stamp TEXT NOT NULL, problem TEXT, title TEXT, document TEXT);
  CREATE TABLE IF NOT EXISTS passages (
    id INTEGER PRIMARY KEY, path TEXT NOT NULL, key TEXT NOT NULL, english INT, substance REAL, opens INT, text TEXT
  );
  CREATE INDEX IF NOT EXISTS passages_by_path ON passages (path);
  CREATE INDEX IF NOT EXISTS passages_by_key ON passages (key);
  CREATE TABLE IF NOT EXISTS excerpts (id INTEGER PRIMARY KEY, position INT, page INT, markdown TEXT);
  CREATE TABLE IF NOT EXISTS vectors (embedder TEXT, key TEXT, vector BLOB, PRIMARY KEY (embedder, key)) WITHOUT ROWID;
  CREATE VIRTUAL TABLE IF NOT EXISTS terms USING fts5(
    body, content='', contentless_delete=1, tokenize="ascii tokenchars '_.,'"
  );
  CREATE VIRTUAL TABLE IF NOT EXISTS vocabulary USING fts5vocab(terms, row);`;

const PASSAGE = `id, path, text, english, opens, substance,
  (SELECT title FROM files WHERE path = passages.path) AS title`;
// The 5 keeps two or three mentions from proving anything.
const BURSTINESS = `SELECT SUM(holders * (holders - 1.0) / MAX(1, size - 1)) / (SUM(holders) + 5) FROM (
  SELECT COUNT(*) AS holders, (SELECT COUNT(*) FROM passages WHERE path = held.path) AS size
  FROM terms JOIN passages AS held ON held.id = terms.rowid WHERE terms MATCH ? GROUP BY path
)`;

export interface IndexEntry {
  path: string;
  stamp: string;
  /** Why the file's text cannot be searched. */
  problem?: string | null;
  document?: Document;
}

export interface IndexedPassage {
  id: number;
  path: string;
  title: string;
  /** As `searchableText` gives it. */
  text: string;
  /** 1 or 0. */
  english: number;
  /** 1 or 0: whether it is the first of its section. */
  opens: number;
  substance: number;
}

interface Excerpt {
  position: number;
  page: number | null;
  markdown: string;
}

export interface IndexStore {
  /** Every file, without its document. */
  entries(): IndexEntry[];
  stampOf(path: string): string | undefined;
  documentOf(path: string): Document | undefined;
  save(entries: IndexEntry[]): void;
  remove(paths: string[]): void;
  /** The passages that hold any of the terms, best first by BM25. */
  match(terms: string[], limit: number): IndexedPassage[];
  passagesWith(key: string): IndexedPassage[];
  /** Undefined unless the passage's file is too long to be read whole. */
  excerpt(id: number): Excerpt | undefined;
  /** As it is now: ask again once files have been saved. */
  collection(): Collection;
  vectors(embedderId: string): Iterable<{ key: string; vector: Vector }>;
  saveVector(embedderId: string, text: string, vector: Vector): void;
  /** Passages that have no vector yet. Those that open a section come first, since they speak for the rest. */
  withoutVector(embedderId: string, options: { englishOnly: boolean; limit: number }): IndexedPassage[];
  dropUnusedVectors(): void;
}

const opened = new Map<string, IndexStore>();

/** The index of one folder. A process opens each once; a damaged one is thrown away, to be built again. */
export function openIndex(root: string, home: string): IndexStore {
  const file = join(home, "folders", `${hashOf(root)}.v${VERSION}.db`);
  if (!existsSync(file)) removeDatabase(file.replace(/\d+\.db$/, `${VERSION - 1}.db`));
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
    removeDatabase(file);
    return connect(openDatabase(file));
  }
}

function removeDatabase(file: string): void {
  for (const suffix of ["", "-wal", "-shm"]) if (existsSync(file + suffix)) rmSync(file + suffix, { force: true });
}

function connect(database: Database.Database): IndexStore {
  database.transaction(() => database.exec(SCHEMA)).immediate();
  // Each statement holds native memory that the garbage collector does not see, so none is prepared twice.
  const prepare = remembered((sql) => database.prepare(sql));
  const rows = <Row>(sql: string, ...values: unknown[]): Row[] => prepare(sql).all(...values) as Row[];
  const value = <T>(sql: string, ...values: unknown[]): T | undefined =>
    (prepare(sql)
      .pluck()
      .get(...values) as T | null) ?? undefined;
  const run = (sql: string, ...values: unknown[]): Database.RunResult => prepare(sql).run(...values);
  const stampOf = (path: string): string | undefined => value("SELECT stamp FROM files WHERE path = ?", path);

  function removeFile(path: string): void {
    if (stampOf(path) === undefined) return;
    run("DELETE FROM terms WHERE rowid IN (SELECT id FROM passages WHERE path = ?)", path);
    run("DELETE FROM excerpts WHERE id IN (SELECT id FROM passages WHERE path = ?)", path);
    run("DELETE FROM passages WHERE path = ?", path);
    run("DELETE FROM files WHERE path = ?", path);
  }

  function saveFile({ path, stamp, problem, document }: IndexEntry): void {
    removeFile(path);
    const body = document && JSON.stringify(document);
    run("INSERT INTO files VALUES (?, ?, ?, ?, ?)", path, stamp, problem, document?.title.slice(0, 300), body);
    if (!document) return;
    const { markdown, title } = document;
    const english = isEnglish(markdown);
    const name = basename(path).replace(/\.\w+$/, "");
    function add(text: string, substance: number, opens: boolean): number | bigint {
      const row = [path, hashOf(text), Number(english), substance, Number(opens), text];
      const { lastInsertRowid } = run("INSERT INTO passages VALUES (NULL, ?, ?, ?, ?, ?, ?)", ...row);
      const terms = searchTerms(`${name}\n${text}`, english).join(" ");
      run("INSERT INTO terms (rowid, body) VALUES (?, ?)", lastInsertRowid, terms);
      return lastInsertRowid;
    }

    let hasText = false;
    for (const parts of readPassages(markdown)) {
      const { passage, blocks, opens } = parts;
      const id = add(searchableText(passage, title), substanceOf(blocks, markdown), opens);
      if (markdown.length > MAX_WHOLE_CHARACTERS)
        run("INSERT INTO excerpts VALUES (?, ?, ?, ?)", id, passage.position, passage.page, excerptOf(parts, markdown));
      hasText = true;
    }
    // A scan has no text, but its name can still be found.
    if (!hasText) add(`${title}\n`, 1, true);
  }

  return {
    entries: () => rows("SELECT path, stamp, problem FROM files"),
    stampOf,
    documentOf: (path) => JSON.parse(value("SELECT document FROM files WHERE path = ?", path) ?? "null") ?? undefined,
    save: database.transaction((entries: IndexEntry[]) => entries.forEach(saveFile)).immediate,
    remove: database.transaction((paths: string[]) => paths.forEach(removeFile)).immediate,
    match(terms, limit) {
      if (terms.length === 0) return [];
      const sql = `SELECT ${PASSAGE} FROM passages JOIN (
        SELECT rowid AS found, bm25(terms) AS cost FROM terms WHERE terms MATCH ? ORDER BY cost, found LIMIT ?
      ) ON id = found ORDER BY cost * substance, id`;
      return rows(sql, terms.map((term) => `"${term}"`).join(" OR "), limit);
    },
    passagesWith: (key) => rows(`SELECT ${PASSAGE} FROM passages WHERE key = ? ORDER BY path LIMIT 10`, key),
    excerpt: (id) => rows<Excerpt>("SELECT position, page, markdown FROM excerpts WHERE id = ?", id)[0],
    collection: () => ({
      total: value("SELECT COUNT(*) FROM passages") ?? 0,
      holders: remembered((term) => value("SELECT doc FROM vocabulary WHERE term = ?", term) ?? 0),
      burstiness: remembered((term) => value(BURSTINESS, `"${term}"`) ?? 0),
      vectorOf(embedderId, text) {
        const sql = "SELECT vector FROM vectors WHERE embedder = ? AND key = ?";
        const bytes = value<Buffer>(sql, embedderId, hashOf(text));
        return bytes && fromBytes(bytes);
      },
    }),
    *vectors(embedderId) {
      const sql = "SELECT key, vector FROM vectors WHERE embedder = ?";
      for (const { key, vector } of rows<{ key: string; vector: Buffer }>(sql, embedderId))
        yield { key, vector: fromBytes(vector) };
    },
    saveVector(embedderId, text, vector) {
      run("INSERT OR IGNORE INTO vectors VALUES (?, ?, ?)", embedderId, hashOf(text), toBytes(vector));
    },
    withoutVector(embedderId, { englishOnly, limit }) {
      const sql = `SELECT ${PASSAGE} FROM passages WHERE english >= ?
        AND NOT EXISTS (SELECT 1 FROM vectors WHERE embedder = ? AND key = passages.key)
        ORDER BY substance < 0.9, opens DESC, key LIMIT ?`;
      return rows(sql, Number(englishOnly), embedderId, limit);
    },
    dropUnusedVectors: () => void run("DELETE FROM vectors WHERE key NOT IN (SELECT key FROM passages)"),
  };
}

function remembered<T>(make: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    const result = known.get(key) ?? make(key);
    known.set(key, result);
    return result;
  };
}
