import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { dirname, join } from "node:path";
import { messageOf, SourceboundError } from "../common/errors.js";
import type { Environment } from "../config/settings.js";
import { downloadFile, hasChecksum } from "./download-file.js";
import { publishProgress } from "./download-progress.js";
import type { HubClient, RemoteFile } from "./hub-client.js";
import {
  type HubModel,
  type ModelSource,
  missingFile,
  OPTIONAL_FILES,
  REQUIRED_FILES,
  weightFiles,
} from "./model-source.js";

export interface ResolveOptions {
  env: Environment;
  /** Stops a download, which goes on from there next time. */
  signal: AbortSignal;
}

/** The folder that holds a model's files. A hub model is downloaded once, into the cache that other tools share. */
export async function resolveModel(source: ModelSource, { env, signal }: ResolveOptions): Promise<string> {
  if ("folder" in source) return source.folder;
  const home = join(cacheFolder(env), `models--${source.repo.replace("/", "--")}`);
  try {
    const cached = await findCached(source, home);
    if (cached) return cached;
    if (/^(?:1|true|yes|on)$/i.test(env.HF_HUB_OFFLINE ?? "")) {
      const message = `The model ${source.repo} is not on this machine. Unset HF_HUB_OFFLINE once to fetch it.`;
      throw new SourceboundError("unavailable", message);
    }
    const { createHubClient } = await import("./hub-client.js");
    return await download(source, home, createHubClient(source, env, signal));
  } catch (cause) {
    signal.throwIfAborted();
    if (cause instanceof SourceboundError) throw cause;
    const wayOut = Object.hasOwn(Object(cause), "syscall") ? " Set HF_HOME to a folder that you can write to." : "";
    const message = `The download of ${source.repo} broke off (${messageOf(cause)}).${wayOut}`;
    throw new SourceboundError("unavailable", message, { cause });
  }
}

function cacheFolder(env: Environment): string {
  const hubHome = env.HF_HOME || join(env.XDG_CACHE_HOME || join(homedir(), ".cache"), "huggingface");
  return (env.HF_HUB_CACHE || join(hubHome, "hub")).replace(/^~(?=$|[\\/])/, homedir);
}

/** A branch stays at the commit that was first fetched, so that the same text keeps the same vector. */
async function findCached({ revision, checksums }: HubModel, home: string): Promise<string | undefined> {
  const ref = join(home, "refs", revision);
  const folder = join(home, "snapshots", existsSync(ref) ? readFileSync(ref, "utf8").trim() : revision);
  for (const [name, checksum] of Object.entries(checksums ?? {})) {
    if (!(await hasChecksum(join(folder, name), checksum))) return undefined;
  }
  const isWhole = Object.values(REQUIRED_FILES).every((names) => names.some((name) => existsSync(join(folder, name))));
  return isWhole ? folder : undefined;
}

async function download(model: HubModel, home: string, hub: HubClient): Promise<string> {
  const files = await listFiles(model, hub);
  const commit = files[0]?.commit ?? model.revision;
  const folder = join(home, "snapshots", commit);
  const totalBytes = files.reduce((sum, { bytes }) => sum + bytes, 0);
  const about = { model: model.repo, host: hub.host, folder: dirname(home), totalBytes };
  publishProgress({ ...about, isFirst: true, receivedBytes: 0 });

  let done = 0;
  for (const file of files) {
    const path = join(folder, file.name);
    const onBytes = (bytes: number): void => publishProgress({ ...about, isFirst: false, receivedBytes: done + bytes });
    if (!(await hasChecksum(path, file.checksum))) await downloadFile(hub, file, path, onBytes);
    done += file.bytes;
  }
  if (commit !== model.revision) {
    mkdirSync(join(home, "refs"), { recursive: true });
    writeFileSync(join(home, "refs", model.revision), commit);
  }
  return folder;
}

/** All of one commit. The weights come last, so that a folder which has them is whole. */
async function listFiles(model: HubModel, hub: HubClient): Promise<RemoteFile[]> {
  if (model.checksums) {
    const pinned = Object.entries(model.checksums).map(async ([name, checksum]) => {
      const file = await hub.describe(name, model.revision);
      if (!file) throw new SourceboundError("unavailable", `${hub.host} does not have the model ${model.repo}.`);
      return { ...file, commit: model.revision, checksum };
    });
    return (await Promise.all(pinned)).sort((a, b) => a.bytes - b.bytes);
  }

  async function firstOf(names: string[], revision: string): Promise<RemoteFile> {
    for (const name of names) {
      const file = await hub.describe(name, revision);
      if (file) return file;
    }
    throw missingFile(model, names);
  }
  const weights = await firstOf(weightFiles(model), model.revision);
  const tokenizer = await firstOf(REQUIRED_FILES.tokenizer, weights.commit);
  const others = await Promise.all(OPTIONAL_FILES.map((name) => hub.describe(name, weights.commit)));
  return [...others.filter((file) => file !== undefined), tokenizer, weights];
}
