import { randomBytes } from "node:crypto";
import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { Document } from "../state/document.js";
import type { Query, Sql } from "./sql.js";

export const Attachment = z.object({
  id: z.string(),
  name: z.string(),
  bytes: z.number().describe("Of the file that was sent"),
  characters: z.number().describe("Of its text, which is all that is kept"),
  createdAt: z.string(),
  url: z.string().describe("By which a report cites it"),
});
export type Attachment = z.infer<typeof Attachment>;

/** The text of uploaded files. It is kept here, not on a disk, so that a worker on any machine has it. */
export interface Attachments {
  add(owner: string, file: { name: string; bytes: number; document: Document }): Promise<Attachment>;
  /** Newest first. */
  list(owner: string): Promise<Attachment[]>;
  /** Oldest first. */
  ofRun(runId: string): Promise<Attachment[]>;
  /** Another's attachment is no different from one that does not exist. */
  read(owner: string, id: string): Promise<Attachment & { document: Document }>;
  /** Refused while a run uses it. */
  delete(owner: string, id: string): Promise<void>;
  /** Parts a run from its attachments, which then outlive it. */
  detach(runId: string): Promise<void>;
  /** Deletes those that were added before the time and that no run uses. */
  expire(before: number): Promise<void>;
}

const MEGABYTES_AN_OWNER = 200;
const FILES_AN_OWNER = 2000;
const ADDRESS = "file:///attachments/";
/** Without it, deleting the last run that used an attachment could take it from a run that is just starting. */
export const ATTACHMENTS_LOCK = "attachments";
const IS_UNUSED = "NOT EXISTS (SELECT 1 FROM run_attachments WHERE attachment = attachments.id)";

const COLUMNS = `id, name, bytes, characters, created_at AS "createdAt"`;
const Row = Attachment.omit({ url: true }).extend({ createdAt: z.number() });

function toAttachment(found: unknown): Attachment {
  const row = Row.parse(found);
  const url = `${ADDRESS}${row.id}/${encodeURIComponent(row.name)}`;
  return { ...row, createdAt: new Date(row.createdAt).toISOString(), url };
}

/** The attachment that an address names, if it names one. */
export function attachmentIdIn(url: string): string | undefined {
  return url.startsWith(ADDRESS) ? /^att_[\da-f]{24}(?=\/)/.exec(url.slice(ADDRESS.length))?.[0] : undefined;
}

function noSuchAttachment(id: string): SourceboundError {
  return new SourceboundError("not-found", `There is no attachment ${id}, or it has expired. Attach the file again.`);
}

/** Under `ATTACHMENTS_LOCK`. */
export async function attachToRun(query: Query, run: { id: string; owner: string }, ids: string[]): Promise<void> {
  for (const id of ids) {
    const [own] = await query("SELECT id FROM attachments WHERE id = ? AND owner = ?", id, run.owner);
    if (!own) throw noSuchAttachment(id);
    await query("INSERT INTO run_attachments VALUES (?, ?) ON CONFLICT DO NOTHING", run.id, id);
  }
}

/** Deletes the attachments of a run that no other run uses. */
export function releaseAttachments({ transaction }: Sql, runId: string): Promise<void> {
  return transaction(ATTACHMENTS_LOCK, async (query) => {
    const rows = await query("DELETE FROM run_attachments WHERE run_id = ? RETURNING attachment AS id", runId);
    for (const { id } of Row.pick({ id: true }).array().parse(rows)) {
      await query(`DELETE FROM attachments WHERE id = ? AND ${IS_UNUSED}`, id);
    }
  });
}

export function createAttachments({ query, transaction }: Sql): Attachments {
  return {
    async add(owner, { name, bytes, document }) {
      const id = `att_${randomBytes(12).toString("hex")}`;
      const row = { id, name, bytes, characters: document.markdown.length, createdAt: Date.now() };
      const values = [id, owner, name, bytes, row.characters, row.createdAt, JSON.stringify(document)];
      await transaction(`attachments ${owner}`, async (query) => {
        await assertRoom(query, owner, row.characters);
        await query("INSERT INTO attachments VALUES (?, ?, ?, ?, ?, ?, ?) ON CONFLICT DO NOTHING", ...values);
      });
      return toAttachment(row);
    },
    async list(owner) {
      const rows = await query(`SELECT ${COLUMNS} FROM attachments WHERE owner = ? ORDER BY created_at DESC`, owner);
      return rows.map(toAttachment);
    },
    async ofRun(runId) {
      const joined = "attachments JOIN run_attachments ON attachment = id";
      const rows = await query(`SELECT ${COLUMNS} FROM ${joined} WHERE run_id = ? ORDER BY created_at, name`, runId);
      return rows.map(toAttachment);
    },
    async read(owner, id) {
      const [row] = await query(`SELECT ${COLUMNS}, document FROM attachments WHERE id = ? AND owner = ?`, id, owner);
      if (!row) throw noSuchAttachment(id);
      const { document } = z.object({ document: z.string() }).parse(row);
      return { ...toAttachment(row), document: Document.parse(JSON.parse(document)) };
    },
    delete: (owner, id) =>
      transaction(ATTACHMENTS_LOCK, async (query) => {
        const [own] = await query("SELECT id FROM attachments WHERE id = ? AND owner = ?", id, owner);
        if (!own) throw noSuchAttachment(id);
        const [deleted] = await query(`DELETE FROM attachments WHERE id = ? AND ${IS_UNUSED} RETURNING id`, id);
        if (deleted) return;
        throw new SourceboundError("conflict", "A run uses this attachment. Delete its runs, and it goes with them.");
      }),
    async detach(runId) {
      await query("DELETE FROM run_attachments WHERE run_id = ?", runId);
    },
    expire: (before) =>
      transaction(ATTACHMENTS_LOCK, async (query) => {
        await query(`DELETE FROM attachments WHERE created_at <= ? AND ${IS_UNUSED}`, before);
      }),
  };
}

async function assertRoom(query: Query, owner: string, characters: number): Promise<void> {
  const [row] = await query(
    "SELECT SUM(characters) AS held, COUNT(*) AS files FROM attachments WHERE owner = ?",
    owner,
  );
  const { held, files } = z.object({ held: z.coerce.number(), files: z.coerce.number() }).parse(row);
  if (held + characters <= MEGABYTES_AN_OWNER * 1e6 && files < FILES_AN_OWNER) return;
  const problem = `Your attachments would pass ${MEGABYTES_AN_OWNER} MB of text or ${FILES_AN_OWNER} files.`;
  throw new SourceboundError("too-large", `${problem} Delete runs that you no longer need, and theirs go too.`);
}
