import { SourceboundError } from "../common/errors.js";
import { type AccessKey, Scope } from "../state/access-key.js";
import type { Keys } from "../store/keys.js";
import { LOCAL_OWNER } from "../store/runs.js";
import { AccessError } from "./errors.js";

export interface Caller {
  owner: string;
  scopes: Scope[];
  /** Null on a server that needs none. */
  key: AccessKey | null;
}

const RELAY_HEADERS = ["forwarded", "x-forwarded-for", "x-real-ip"];

/** Once a key has been made every caller needs one, so that revoking the last does not open the door. */
export async function needsKey(keys: Keys, isLocal: boolean): Promise<boolean> {
  return !isLocal || (await keys.exist());
}

/** Who is calling. Counts the request against the key's rate. `isLocal` says that only this machine can be calling. */
export async function identify(headers: Headers, keys: Keys, isLocal: boolean): Promise<Caller> {
  // A proxy on this machine brings callers from anywhere.
  const isRelayed = RELAY_HEADERS.some((name) => headers.has(name));
  if (!(await needsKey(keys, isLocal && !isRelayed))) return { owner: LOCAL_OWNER, scopes: Scope.options, key: null };

  const secret = secretIn(headers);
  if (!secret)
    throw new AccessError("unauthorized", 'This server needs an access key. Send "Authorization: Bearer KEY".');
  const used = await keys.use(secret);
  if (!used) throw new AccessError("unauthorized", "The access key is unknown, expired or revoked. Ask for a new one.");

  const { key, waitMs } = used;
  if (waitMs <= 0) return { owner: key.id, scopes: key.scopes, key };
  const message = `This key may make ${key.rate} requests a minute. Try again in ${Math.ceil(waitMs / 1000)} s.`;
  throw new SourceboundError("rate-limit", message, { retryAfterMs: waitMs });
}

export function secretIn(headers: Headers): string | null {
  // LangGraph's clients send X-Api-Key.
  return /^Bearer +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1] ?? headers.get("x-api-key");
}

export function assertScope(scopes: readonly string[], scope: Scope): void {
  if (scopes.includes(scope)) return;
  throw new AccessError("forbidden", `This key lacks the "${scope}" scope. Ask for one that has it.`);
}
