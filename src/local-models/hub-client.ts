import type { RequestInit, Response } from "undici";
import { messageOf, SourceboundError } from "../common/errors.js";
import type { Environment } from "../config/settings.js";
import type { HubModel } from "./model-source.js";
import { proxiedFetch } from "./proxied-fetch.js";

/** What the hub says of one file. */
export interface RemoteFile {
  name: string;
  commit: string;
  bytes: number;
  /** The SHA-256 of a large file, or Git's SHA-1 of a small one. */
  checksum: string;
}

export interface HubClient {
  host: string;
  /** Undefined when the model has no such file. */
  describe(name: string, revision: string): Promise<RemoteFile | undefined>;
  /** The file from byte `from` on, or from its start if the server cannot skip. */
  open(file: RemoteFile, from: number): Promise<{ from: number; chunks: AsyncIterable<Uint8Array> }>;
}

const HUB = "https://huggingface.co";
const MAX_REDIRECTS = 5;
const HEAD_TIMEOUT_MS = 10_000;

/** Speaks to the hub, or to the mirror in HF_ENDPOINT. A request holds the model's name and nothing of the run. */
export function createHubClient({ repo }: HubModel, env: Environment, signal: AbortSignal): HubClient {
  const endpoint = (env.HF_ENDPOINT || HUB).replace(/\/+$/, "");
  const { host, origin } = URL.parse(endpoint) ?? {};
  if (!host) throw new SourceboundError("usage", `HF_ENDPOINT must be an address such as ${HUB}.`);
  const fetch = proxiedFetch(endpoint, env);
  const headers = { "accept-encoding": "identity", ...(env.HF_TOKEN && { authorization: `Bearer ${env.HF_TOKEN}` }) };
  const urlOf = (name: string, revision: string): string => `${endpoint}/${repo}/resolve/${revision}/${name}`;
  const failure = (what: string): SourceboundError => new SourceboundError("unavailable", `${host} ${what}.`);

  async function send(url: string, init: RequestInit): Promise<Response> {
    try {
      return await fetch(url, { headers, signal, ...init });
    } catch (error) {
      signal.throwIfAborted();
      const { cause = error } = error as { cause?: unknown };
      throw failure(`cannot be reached (${messageOf(cause).replace(/\.$/, "")})`);
    }
  }

  /** A large file is described by the redirect to its storage, so only redirects within the hub are followed. */
  async function head(url: string, redirects = 0): Promise<Response> {
    const limit = AbortSignal.any([signal, AbortSignal.timeout(HEAD_TIMEOUT_MS)]);
    const response = await send(url, { method: "HEAD", redirect: "manual", signal: limit });
    const next = URL.parse(response.headers.get("location") ?? "//", url);
    const isDescribed = response.headers.has("x-linked-size");
    return next && next.origin === origin && !isDescribed && redirects < MAX_REDIRECTS
      ? head(next.href, redirects + 1)
      : response;
  }

  return {
    host,
    async describe(name, revision) {
      const { status, headers: said } = await head(urlOf(name, revision));
      if (status === 404) return undefined;
      // The hub answers so for a name that does not exist, too.
      if (status === 401 || status === 403) throw failure(`has no public model ${repo}; a private one needs HF_TOKEN`);
      if (status >= 400) throw failure(`answered ${status}`);
      const commit = said.get("x-repo-commit") ?? "";
      const checksum = (said.get("x-linked-etag") ?? said.get("etag") ?? "").replace(/^W\/|"/g, "");
      const bytes = Number(said.get("x-linked-size") ?? said.get("content-length") ?? Number.NaN);
      // Both become parts of paths.
      const isSound = /^[\da-f]{40}$/.test(commit) && /^(?:[\da-f]{40}|[\da-f]{64})$/.test(checksum) && bytes >= 0;
      if (!isSound) throw failure("did not answer as a model hub does");
      return { name, commit, checksum, bytes };
    },
    async open({ name, commit }, from) {
      const range = from > 0 ? { range: `bytes=${from}-` } : undefined;
      const { ok, status, body } = await send(urlOf(name, commit), { headers: { ...headers, ...range } });
      if (!ok || !body) throw failure(`answered ${status}`);
      return { from: status === 206 ? from : 0, chunks: body };
    },
  };
}
