import { setMaxListeners } from "node:events";
import type { Dispatcher, EnvHttpProxyAgent } from "undici";
import { type Proxies, proxiesFor } from "../../common/proxies.js";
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

function proxiesOf({ env, proxy }: Route, origin: string): Proxies {
  return proxy ? { httpProxy: proxy, httpsProxy: proxy, noProxy: "" } : proxiesFor(origin, env);
}

export function mayUseProxy(route: Route, origin: string): boolean {
  const { httpProxy, httpsProxy } = proxiesOf(route, origin);
  return Boolean(httpProxy || httpsProxy);
}

function openDispatcher(
  Agent: typeof EnvHttpProxyAgent,
  key: string,
  route: Route,
  proxies: Proxies,
): PooledDispatcher {
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);
  const socket = { signal: closing.signal, timeout: CONNECT_TIMEOUT_MS };
  const dispatcher = new Agent({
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
  const { EnvHttpProxyAgent: Agent } = await import("../../common/http-client.js");
  const proxies = proxiesOf(route, origin);
  const key = JSON.stringify([origin, route.allowPrivate, proxies]);
  const pooled = dispatchers.get(key) ?? openDispatcher(Agent, key, route, proxies);
  dispatchers.set(key, pooled);
  clearTimeout(pooled.idle);
  pooled.users++;
  try {
    return await use(pooled.dispatcher);
  } catch (error) {
    pooled.interrupted = true;
    throw error;
  } finally {
    pooled.users--;
    if (pooled.users === 0 && pooled.interrupted) pooled.hangUp();
    else if (pooled.users === 0) pooled.idle = setTimeout(pooled.hangUp, IDLE_MS).unref();
  }
}
