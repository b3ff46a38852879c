import { createHash, randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdir, open, rename, rm, stat } from "node:fs/promises";
import { dirname } from "node:path";
import { SourceboundError } from "../common/errors.js";
import type { HubClient, RemoteFile } from "./hub-client.js";

/** Fetches a file, going on from where an earlier try ended. It appears at `path` only once it is whole and checked. */
export async function downloadFile(
  hub: HubClient,
  file: RemoteFile,
  path: string,
  onBytes: (received: number) => void,
): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  const unfinished = `${path}.incomplete`;
  // Whoever renames the unfinished part has it, so two processes never write to one file.
  const own = `${unfinished}.${randomUUID()}`;
  await rename(unfinished, own).catch(() => {});
  try {
    await receive(hub, file, own, onBytes);
  } catch (error) {
    await rename(own, unfinished).catch(() => {});
    throw error;
  }
  if (await hasChecksum(own, file.checksum)) return rename(own, path);
  await rm(own);
  throw new SourceboundError("unavailable", `${hub.host} sent a ${file.name} that does not match its checksum.`);
}

async function receive(hub: HubClient, file: RemoteFile, path: string, onBytes: (n: number) => void): Promise<void> {
  const handle = await open(path, "a");
  try {
    const { size } = await handle.stat();
    const { from, chunks } = await hub.open(file, size < file.bytes ? size : 0);
    await handle.truncate(from);
    let received = from;
    for await (const chunk of chunks) {
      await handle.appendFile(chunk);
      received += chunk.length;
      if (received > file.bytes) break;
      onBytes(received);
    }
  } finally {
    await handle.close();
  }
}

/** By SHA-256, or for a shorter checksum by Git's hash of a blob. False for a file that is not there. */
export async function hasChecksum(path: string, checksum: string): Promise<boolean> {
  const stats = await stat(path).catch(() => undefined);
  if (!stats) return false;
  const hash = checksum.length === 64 ? createHash("sha256") : createHash("sha1").update(`blob ${stats.size}\0`);
  for await (const chunk of createReadStream(path)) hash.update(chunk);
  return hash.digest("hex") === checksum;
}
