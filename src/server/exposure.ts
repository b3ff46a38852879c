import { isIP } from "node:net";
import ipaddr from "ipaddr.js";
import { AccessError } from "./errors.js";

/** Where a server can be reached. */
export interface Exposure {
  /** The address that it listens on. */
  host: string;
  /** Its address behind a proxy. */
  publicUrl?: string;
}

export function isLoopback(host: string): boolean {
  const bare = host.replace(/^\[(.*)\]$/, "$1").toLowerCase();
  return bare === "localhost" || (isIP(bare) > 0 && ipaddr.process(bare).range() === "loopback");
}

/** Whether only this machine can call. */
export function isLocal({ host, publicUrl }: Exposure): boolean {
  return isLoopback(host) && !publicUrl;
}

/**
 * Refuses what a browser sends on behalf of another site: that site's Origin, or its Host when it has pointed its own
 * name at the loopback address. `trusted` are the other origins that may call.
 */
export function assertSameSite(headers: Headers, { host, publicUrl }: Exposure, trusted: string[] = []): void {
  const asked = URL.parse(`http://${headers.get("host") ?? ""}`);
  const proxy = URL.parse(publicUrl ?? "");
  const isOwnName = asked && (isLoopback(asked.hostname) || asked.hostname === proxy?.hostname);
  if (isLoopback(host) && !isOwnName) {
    throw new AccessError("forbidden", "This server does not answer to that name. Behind a proxy, set --public-url.");
  }

  const origin = headers.get("origin");
  if (origin === null || origin === proxy?.origin || trusted.includes(origin)) return;
  if (asked && URL.parse(origin)?.host === asked.host) return;
  throw new AccessError("forbidden", "Pages of other sites may not call this server.");
}
