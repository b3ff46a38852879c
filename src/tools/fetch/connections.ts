import { setMaxListeners } from "node:events";
import { type Dispatcher, EnvHttpProxyAgent } from "undici";
import { SourceboundError } from "../../common/errors.js";
import { isThisMachine } from "../../common/is-this-machine.js";
import type { Environment } from "../../config/settings.js";
import { publicOnly } from "./addresses.js";

/** The way that a request takes. */
export interface Route {
  allowPrivate: boolean;
  /** Holds the usual proxy variables. */
  env: Environment;
  /** Overrides them. */
  proxy?: string;
}

interface Proxies {
  httpProxy: string;
  httpsProxy: string;
  noProxy: string;
}

/** The connections to one origin by one route. */
interface PooledDispatcher {
  dispatcher: Dispatcher;
  hangUp: () => void;
  users: number;
  /** A request ended early, and may have left a socket that is still connecting. */
  interrupted: boolean;
  idle?: NodeJS.Timeout;
}

const CONNECT_TIMEOUT_MS = 8000;
const IDLE_MS = 10_000;

const dispatchers = new Map<string, PooledDispatcher>();

function proxyVariable(env: Environment, name: string): string | undefined {
  const value = (env[name.toLowerCase()] || env[name])?.trim();
  if (!value) return undefined;
  const address = value.includes("://") ? value : `http://${value}`;
  if (/^(https?|socks5?):$/.test(URL.parse(address)?.protocol ?? "")) return address;
  throw new SourceboundError("usage", `${name} must be an address such as http://proxy.example.org:3128.`);
}

function proxiesOf({ env, proxy }: Route, origin: string): Proxies {
  if (proxy) return { httpProxy: proxy, httpsProxy: proxy, noProxy: "" };
  const named = (name: string): string => proxyVariable(env, name) ?? proxyVariable(env, "ALL_PROXY") ?? "";
  const proxies = {
    httpProxy: named("HTTP_PROXY"),
    httpsProxy: named("HTTPS_PROXY"),
    noProxy: env.no_proxy || env.NO_PROXY || "",
  };
  // What is meant for this machine, such as a prompt for a local model, must not leave it.
  return isThisMachine(new URL(origin).hostname) ? { httpProxy: "", httpsProxy: "", noProxy: "*" } : proxies;
}

export function mayUseProxy(route: Route, origin: string): boolean {
  const { httpProxy, httpsProxy } = proxiesOf(route, origin);
  return Boolean(httpProxy || httpsProxy);
}

function openDispatcher(key: string, route: Route, proxies: Proxies): PooledDispatcher {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const socket = { signal: closing.signal, timeout: CONNECT_TIMEOUT_MS };
  const dispatcher = new EnvHttpProxyAgent({
    ...proxies,
    connect: { ...socket, ...(route.allowPrivate ? {} : { lookup: publicOnly() }) },
    proxyTls: socket,
    // Most proxies allow tunnels only to port 443.
    proxyTunnel: false,
    maxHeaderSize: 65_536,
  });
  const hangUp = (): void => {
    dispatchers.delete(key);
    dispatcher.destroy().catch(() => {});
    closing.abort();
  };
  return { dispatcher, hangUp, users: 0, interrupted: false };
}

/** Lends the process's kept-alive connections to an origin. None of them keeps the process alive afterwards. */
export async function withConnection<T>(
  origin: string,
  route: Route,
  use: (dispatcher: Dispatcher) => Promise<T>,
): Promise<T> {
  const proxies = proxiesOf(route, origin);
  const key = JSON.stringify([origin, route.allowPrivate, proxies]);
  const line = dispatchers.get(key) ?? openDispatcher(key, route, proxies);
  dispatchers.set(key, line);
  clearTimeout(line.idle);
  line.users++;
  try {
    return await use(line.dispatcher);
  } catch (error) {
    line.interrupted = true;
    throw error;
  } finally {
    line.users--;
    if (line.users === 0 && line.interrupted) line.hangUp();
    else if (line.users === 0) line.idle = setTimeout(line.hangUp, IDLE_MS).unref();
  }
}
