import { Agent, EnvHttpProxyAgent, fetch, type RequestInit, type Response } from "undici";
import { isThisMachine } from "../common/is-this-machine.js";
import type { Environment } from "../config/settings.js";

/** A firewall that drops packets must not hold up a run for long. */
const CONNECT = { timeout: 5000 };

export function isLoopback(url: string): boolean {
  return isThisMachine(URL.parse(url)?.hostname ?? "");
}

/** A fetch for one service. It goes through the environment's proxy, unless the service is on this machine. */
export function proxiedFetch(
  service: string,
  env: Environment,
): (url: string, init?: RequestInit) => Promise<Response> {
  const variable = (name: string): string => env[name.toLowerCase()] || env[name] || "";
  const proxy = (name: string): string =>
    (variable(name) || variable("ALL_PROXY")).replace(/^(?!$|.*:\/\/)/, "http://");
  let dispatcher: Agent | EnvHttpProxyAgent | undefined;
  return async (url, init) => {
    dispatcher ??= isLoopback(service)
      ? new Agent({ connect: CONNECT })
      : new EnvHttpProxyAgent({
          httpProxy: proxy("HTTP_PROXY"),
          httpsProxy: proxy("HTTPS_PROXY"),
          noProxy: variable("NO_PROXY"),
          connect: CONNECT,
        });
    return fetch(url, { ...init, dispatcher });
  };
}
