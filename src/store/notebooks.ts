import { setImmediate as nextTurn } from "node:timers/promises";
import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { hashOf } from "../common/hash.js";
import {
  type NotebookSummary,
  type SavedClaim,
  type SavedPage,
  SavedRun,
  SavedSource,
  SavedText,
} from "../state/notebook.js";
import { terms } from "../text/terms.js";
import { urlKey } from "../text/url.js";
import { reportKey } from "./feedback.js";
import { LOCAL_OWNER } from "./runs.js";
import type { Query, Sql, SqlValue } from "./sql.js";

export interface NotebookId {
  owner: string;
  name: string;
}

/** An entry that is marked `imported` stays so, however it comes in. */
export interface Contents {
  pages: (SavedPage & { imported?: boolean })[];
  runs: (SavedRun & { imported?: boolean })[];
}

export interface ListedSource {
  source: SavedSource;
  imported: boolean;
  /** The distinct terms of its title and text, each between spaces, so that few texts need be loaded to recall. */
  terms: string;
}

export type ListedRun = SavedRun & { imported: boolean };

/** A notebook has its own copy of all that it holds, so deleting or pruning runs takes nothing from it. */
export interface Notebooks {
  /** By name. */
  list(owner: string): Promise<NotebookSummary[]>;
  /** By address. */
  sources(notebook: NotebookId): Promise<ListedSource[]>;
  text(notebook: NotebookId, url: string): Promise<SavedText | undefined>;
  /** Oldest first. */
  runs(notebook: NotebookId): Promise<ListedRun[]>;
  /** The claims that were marked wrong before the notebook was imported. */
  markedClaims(notebook: NotebookId): Promise<SavedClaim[]>;
  /** The latest run of that id in any of the owner's notebooks. */
  findRun(owner: string, runId: string): Promise<SavedRun | undefined>;
  /** Creates the notebook if need be. Adding the same again changes nothing. */
  add(notebook: NotebookId, contents: Contents): Promise<void>;
  /** False when the name is taken. */
  create(notebook: NotebookId, contents: Contents, origin: { imported: boolean }): Promise<boolean>;
  /** False when the name is taken. */
  fork(notebook: NotebookId, name: string): Promise<boolean>;
  delete(notebook: NotebookId): Promise<void>;
}

/** Imports and forks cost their caller nothing, so an access key could otherwise fill the disk with them. */
const MEGABYTES_A_KEY = 500;

const COLUMNS = {
  notebook_pages: "key, imported, accessed_at, source, terms, body",
  notebook_runs: "key, imported, run_id, written_at, claims, body",
};
const INSERT_RUN = "INSERT INTO notebook_runs VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING";
// A later reading takes the place of an earlier one, and any reading of our own that of an imported one.
const INSERT_PAGE = `INSERT INTO notebook_pages VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT (notebook, key) DO UPDATE
  SET imported = excluded.imported, accessed_at = excluded.accessed_at, source = excluded.source,
    terms = excluded.terms, body = excluded.body
  WHERE notebook_pages.imported = 1 OR notebook_pages.accessed_at < excluded.accessed_at`;

const json = <T>(schema: z.ZodType<T>): z.ZodType<T> => z.preprocess((text) => JSON.parse(String(text)), schema);
const SummaryRow = z.object({
  name: z.string(),
  updatedAt: z.number().transform((ms) => new Date(ms).toISOString()),
  runCount: z.coerce.number(),
  sourceCount: z.coerce.number(),
  claimCount: z.coerce.number(),
});
const SourceRow = z.object({ source: json(SavedSource), imported: z.coerce.boolean(), terms: z.string() });
const TextRow = z.object({ body: json(SavedText) });
const RunRow = z.object({ body: json(SavedRun), imported: z.coerce.boolean() });

const idOf = ({ owner, name }: NotebookId): string => hashOf([owner, name]);
const lockOf = ({ owner }: NotebookId): string => `notebooks ${owner}`;

export function createNotebooks({ query, transaction }: Sql): Notebooks {
  return {
    async list(owner) {
      const rows = await query(
        `SELECT name, updated_at AS "updatedAt",
           (SELECT COUNT(*) FROM notebook_runs WHERE notebook = n.id) AS "runCount",
           (SELECT COUNT(*) FROM notebook_pages WHERE notebook = n.id) AS "sourceCount",
           (SELECT SUM(claims) FROM notebook_runs WHERE notebook = n.id) AS "claimCount"
         FROM notebooks n WHERE owner = ? ORDER BY name`,
        owner,
      );
      return SummaryRow.array().parse(rows);
    },
    async sources(notebook) {
      const rows = await query("SELECT source, imported, terms FROM notebook_pages WHERE notebook = ?", idOf(notebook));
      // Sorted here, since databases differ in how they order text and an export must not.
      return SourceRow.array()
        .parse(rows)
        .sort((a, b) => (a.source.url < b.source.url ? -1 : 1));
    },
    async text(notebook, url) {
      const wanted = [idOf(notebook), hashOf(urlKey(url) ?? url)];
      const [row] = await query("SELECT body FROM notebook_pages WHERE notebook = ? AND key = ?", ...wanted);
      return TextRow.optional().parse(row)?.body;
    },
    async runs(notebook) {
      const rows = await query(
        "SELECT body, imported FROM notebook_runs WHERE notebook = ? ORDER BY written_at, key",
        idOf(notebook),
      );
      return rows.map((row) => RunRow.parse(row)).map(({ body, imported }) => ({ ...body, imported }));
    },
    async markedClaims(notebook) {
      const statement = `SELECT body, imported FROM notebook_runs WHERE notebook = ? AND body LIKE '%"wrong":true%'`;
      const rows = RunRow.array().parse(await query(statement, idOf(notebook)));
      return rows.flatMap(({ body }) => body.claims.filter(({ wrong }) => wrong));
    },
    async findRun(owner, runId) {
      const [row] = await query(
        `SELECT body, imported FROM notebook_runs r JOIN notebooks n ON n.id = r.notebook
         WHERE owner = ? AND run_id = ? ORDER BY imported, written_at DESC LIMIT 1`,
        owner,
        runId,
      );
      return RunRow.optional().parse(row)?.body;
    },
    async add(notebook, contents) {
      const rows = await rowsOf(notebook, contents, false);
      await transaction(lockOf(notebook), async (query) => {
        await claimName(query, notebook);
        await query("UPDATE notebooks SET updated_at = ? WHERE id = ?", Date.now(), idOf(notebook));
        for (const [statement, values] of rows) await query(statement, ...values);
      });
    },
    async create(notebook, contents, { imported }) {
      const rows = await rowsOf(notebook, contents, imported);
      return transaction(lockOf(notebook), async (query) => {
        if (!(await claimName(query, notebook))) return false;
        for (const [statement, values] of rows) await query(statement, ...values);
        await assertRoom(query, notebook.owner);
        return true;
      });
    },
    fork: (notebook, name) =>
      transaction(lockOf(notebook), async (query) => {
        const copy = { ...notebook, name };
        if (!(await claimName(query, copy))) return false;
        for (const [table, columns] of Object.entries(COLUMNS)) {
          const statement = `INSERT INTO ${table} SELECT CAST(? AS TEXT), ${columns} FROM ${table} WHERE notebook = ?`;
          await query(statement, idOf(copy), idOf(notebook));
        }
        await assertRoom(query, notebook.owner);
        return true;
      }),
    delete: (notebook) =>
      transaction(lockOf(notebook), async (query) => {
        for (const table of Object.keys(COLUMNS))
          await query(`DELETE FROM ${table} WHERE notebook = ?`, idOf(notebook));
        await query("DELETE FROM notebooks WHERE id = ?", idOf(notebook));
      }),
  };
}

async function claimName(query: Query, notebook: NotebookId): Promise<boolean> {
  const values = [idOf(notebook), notebook.owner, notebook.name, Date.now()];
  const rows = await query("INSERT INTO notebooks VALUES (?, ?, ?, ?) ON CONFLICT DO NOTHING RETURNING id", ...values);
  return rows.length > 0;
}

type Insertion = [statement: string, values: SqlValue[]];

/** Prepared outside the transaction, which holds up every other writer. */
async function rowsOf(notebook: NotebookId, { pages, runs }: Contents, isImport: boolean): Promise<Insertion[]> {
  const id = idOf(notebook);
  const rows = runs.map(({ imported = false, ...run }): Insertion => {
    const facts = [run.runId, Date.parse(run.writtenAt), run.claims.length];
    return [INSERT_RUN, [id, reportKey(run), Number(isImport || imported), ...facts, JSON.stringify(run)]];
  });
  for (const { format, markdown, links, imported = false, ...source } of pages) {
    const distinct = [...new Set(terms(`${source.title}\n${markdown}`))].join(" ");
    const texts = [JSON.stringify(source), ` ${distinct} `, JSON.stringify({ format, markdown, links })];
    rows.push([
      INSERT_PAGE,
      [id, hashOf(urlKey(source.url)), Number(isImport || imported), Date.parse(source.accessedAt), ...texts],
    ]);
    await nextTurn();
  }
  return rows;
}

async function assertRoom(query: Query, owner: string): Promise<void> {
  if (owner === LOCAL_OWNER) return;
  const [row] = await query(
    `SELECT SUM(size) AS size FROM (SELECT notebook, LENGTH(source) + LENGTH(body) AS size FROM notebook_pages
       UNION ALL SELECT notebook, LENGTH(body) FROM notebook_runs) held
     WHERE notebook IN (SELECT id FROM notebooks WHERE owner = ?)`,
    owner,
  );
  if (z.object({ size: z.coerce.number() }).parse(row).size <= MEGABYTES_A_KEY * 1e6) return;
  throw new SourceboundError("too-large", `This key's notebooks would pass ${MEGABYTES_A_KEY} MB. Delete one first.`);
}
