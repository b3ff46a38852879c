// What every group of routes is built from.
import type { OpenAPIHono, RouteConfig } from "@hono/zod-openapi";
import type { Context, MiddlewareHandler } from "hono";
import { bodyLimit } from "hono/body-limit";
import type { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { withRunOptions } from "../config/run-options.js";
import type { Settings } from "../config/settings.js";
import type { Setup } from "../graph/runtime/services.js";
import type { Scope } from "../state/access-key.js";
import type { Store } from "../store/store.js";
import { assertScope, type Caller, identify } from "./access.js";
import { ErrorBody } from "./errors.js";
import { type Exposure, isLocal } from "./exposure.js";
import type { Runner } from "./runner.js";

export interface Server extends Exposure {
  /** The operator's. */
  settings: Settings;
  store: Store;
  runner: Runner;
  /** Aborts when the server begins to shut down. */
  closing: AbortSignal;
}

export type ApiEnv = { Variables: { server: Server; caller: Caller } };
export type Api = OpenAPIHono<ApiEnv>;

/** The operator's settings under their ceilings, with the caller's data. */
export function setupOf({ var: { server, caller } }: Context<ApiEnv>): Setup {
  return { settings: withRunOptions(server.settings, {}), owner: caller.owner };
}

const MEGABYTE = 1_000_000;

type Guard = Pick<RouteConfig, "security"> & { middleware: MiddlewareHandler<ApiEnv> };

/** The part of a route that asks for a key, with `scope` unless that is null, and only then accepts a body. */
export function guard(scope: Scope | null, megabytes = 1, { allowance = 0 } = {}): Guard {
  const limitBody = bodyLimit({
    maxSize: megabytes * MEGABYTE + allowance,
    onError() {
      throw new SourceboundError("too-large", `The body is over ${megabytes} MB. Send less at a time.`);
    },
  });
  return {
    security: [{ accessKey: scope ? [scope] : [] }],
    async middleware(c, next) {
      const { server } = c.var;
      const caller = await identify(c.req.raw.headers, server.store.keys, isLocal(server));
      if (scope) assertScope(caller.scopes, scope);
      c.set("caller", caller);
      return limitBody(c, next);
    },
  };
}

type Json<Schema> = { content: { "application/json": { schema: Schema } } };

export function jsonBody<Schema extends z.ZodType>(schema: Schema): Json<Schema> & { required: true } {
  return { content: { "application/json": { schema } }, required: true };
}

export function json<Schema extends z.ZodType>(
  schema: Schema,
  description: string,
): Json<Schema> & { description: string } {
  return { content: { "application/json": { schema } }, description };
}

export const FAILURES = { default: json(ErrorBody, "Any failure") };
