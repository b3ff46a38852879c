import { once } from "node:events";
import { createServer, type Server as HttpServer } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { messageOf, SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import { openStore, type Store } from "../store/store.js";
import { createApp } from "./app.js";
import { errorResponse } from "./errors.js";
import { type Exposure, isLocal } from "./exposure.js";
import { startHousekeeping } from "./housekeeping.js";
import { openRunner } from "./open-runner.js";
import type { Runner, RunnerLimits } from "./runner.js";

export interface ServeOptions extends Exposure, RunnerLimits {
  port: number;
}

export interface RunningServer {
  url: string;
  /** Lets requests finish, ends event streams, and leaves unfinished runs to the next start. */
  close(): Promise<void>;
}

const GRACE_MS = 5000;

export async function startServer(settings: Settings, options: ServeOptions): Promise<RunningServer> {
  const { host, publicUrl } = options;
  const store = await openStore(settings);
  await assertGuarded(store, options);

  // The port comes first: a server that cannot have it must not take up any runs.
  const http = await listen(options);
  const closing = new AbortController();
  const opening = openRunner(settings, options);
  const runner: Runner = {
    enqueue: async (...run) => (await opening).enqueue(...run),
    close: async () => (await opening).close(),
  };
  const app = createApp({ settings, store, runner, host, publicUrl, closing: closing.signal });
  const errorHandler = (): Response => errorResponse(new SourceboundError("usage", "The request is malformed."));
  http.on(
    "request",
    getRequestListener((request) => app.fetch(asStandard(request)), { overrideGlobalObjects: false, errorHandler }),
  );
  await opening.catch(async (error: unknown) => {
    await drain(http);
    throw error;
  });
  const housekeeping = startHousekeeping(store, settings, closing.signal);

  return {
    url: `http://${isIPv6(host) ? `[${host}]` : host}:${(http.address() as AddressInfo).port}`,
    async close() {
      closing.abort();
      await Promise.all([drain(http), runner.close(), housekeeping.idle()]);
    },
  };
}

/** The adapter's own Request works with Hono's middleware only if it replaces the global one, which runs use too. */
function asStandard({ url, method, headers, body, signal }: Request): Request {
  const parts = { method, headers, body, signal, duplex: "half" as const };
  return new Request(url, parts);
}

async function assertGuarded({ keys }: Store, exposure: Exposure): Promise<void> {
  if (isLocal(exposure) || (await keys.list()).some(({ status }) => status === "active")) return;
  const wayOut = "Create one with: sourcebound keys create NAME";
  throw new SourceboundError("usage", `Serving beyond this machine needs an access key. ${wayOut}`);
}

async function listen({ host, port }: ServeOptions): Promise<HttpServer> {
  const http = createServer();
  try {
    await once(http.listen(port, host), "listening");
    return http;
  } catch (cause) {
    throw new SourceboundError("usage", `Cannot ${messageOf(cause)}. Choose another --port or --host.`, { cause });
  }
}

async function drain(http: HttpServer): Promise<void> {
  const idle = setInterval(() => http.closeIdleConnections(), 50);
  const overdue = setTimeout(() => http.closeAllConnections(), GRACE_MS);
  await once(http.close(), "close");
  clearInterval(idle);
  clearTimeout(overdue);
}
