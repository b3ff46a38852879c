import { OpenAPIHono } from "@hono/zod-openapi";
import { secureHeaders } from "hono/secure-headers";
import { SourceboundError } from "../state/errors.js";
import type { Api, ApiEnv, Server } from "./api.js";
import { complaintAbout } from "./complaint.js";
import { errorResponse } from "./errors.js";
import { assertSameSite } from "./exposure.js";
import { addAboutRoutes } from "./routes/about.js";
import { addEventRoutes } from "./routes/events.js";
import { addKeyRoutes } from "./routes/keys.js";
import { addReportRoutes } from "./routes/reports.js";
import { addRunRoutes } from "./routes/runs.js";

export function createApp(server: Server): Api {
  const api = new OpenAPIHono<ApiEnv>({
    defaultHook(parsed) {
      if (!parsed.success) throw complaintAbout(parsed.error);
    },
  });
  api.onError(errorResponse);
  api.notFound(() => errorResponse(new SourceboundError("not-found", "There is no such route. See /openapi.json.")));

  // Whether a site is HTTPS only is for its proxy to say.
  api.use(secureHeaders({ strictTransportSecurity: false }));
  api.use(async (c, next) => {
    assertSameSite(c.req.raw.headers, server);
    c.set("server", server);
    await next();
    if (!c.res.headers.has("Cache-Control")) c.header("Cache-Control", "no-store");
  });

  addRunRoutes(api);
  addEventRoutes(api);
  addReportRoutes(api);
  addKeyRoutes(api);
  addAboutRoutes(api);

  api.openAPIRegistry.registerComponent("securitySchemes", "accessKey", { type: "http", scheme: "bearer" });
  let document: object | undefined;
  api.get("/openapi.json", (c) => {
    document ??= api.getOpenAPI31Document({ openapi: "3.1.0", info: { title: "sourcebound", version: "1" } });
    return c.json(document);
  });
  return api;
}
