import type { Dispatcher, RequestInit, Response } from "undici";
import { proxiesFor } from "../common/proxies.js";
import type { Environment } from "../config/settings.js";

/** A firewall that drops packets must not hold up a run for long. */
const CONNECT = { timeout: 5000 };

/** A fetch for one service. It goes through the environment's proxy, unless the service is on this machine. */
export function proxiedFetch(
  service: string,
  env: Environment,
): (url: string, init?: RequestInit) => Promise<Response> {
  let dispatcher: Dispatcher | undefined;
  return async (url, init) => {
    const { EnvHttpProxyAgent, fetch } = await import("../common/http-client.js");
    dispatcher ??= new EnvHttpProxyAgent({ ...proxiesFor(service, env), connect: CONNECT });
    return fetch(url, { ...init, dispatcher });
  };
}
