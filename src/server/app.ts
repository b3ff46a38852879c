import { OpenAPIHono } from "@hono/zod-openapi";
import { HTTPException } from "hono/http-exception";
import { secureHeaders } from "hono/secure-headers";
import { SourceboundError } from "../common/errors.js";
import type { Api, ApiEnv, Server } from "./api.js";
import { errorResponse } from "./errors.js";
import { assertSameSite } from "./exposure.js";
import { addOpenApiRoute } from "./openapi.js";
import { addPageRoutes } from "./page/routes.js";
import { addAboutRoutes } from "./routes/about.js";
import { addAttachmentRoutes } from "./routes/attachments.js";
import { addEventRoutes } from "./routes/events.js";
import { addFeedbackRoutes } from "./routes/feedback.js";
import { addKeyRoutes } from "./routes/keys.js";
import { addMcpRoutes } from "./routes/mcp.js";
import { addNotebookRoutes } from "./routes/notebooks.js";
import { addReportRoutes } from "./routes/reports.js";
import { addRunRoutes } from "./routes/runs.js";
import { addToolRoutes } from "./routes/tools.js";
import { validationMessage } from "./validation-message.js";

const BAD_FORM = "The body must be a multipart form with one file, as from curl -F file=@report.pdf.";

export function createApp(server: Server): Api {
  const api = new OpenAPIHono<ApiEnv>({
    defaultHook(parsed) {
      if (!parsed.success) throw validationMessage(parsed.error);
    },
  });
  // A caller who has left aborts the work, which is no failure to log.
  api.onError((error, c) => {
    if (c.req.raw.signal.aborted) return c.body(null, 408);
    const isBadForm = error instanceof HTTPException && c.req.path === "/v1/attachments";
    return errorResponse(isBadForm ? new SourceboundError("usage", BAD_FORM) : error);
  });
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
  addAttachmentRoutes(api);
  addEventRoutes(api);
  addReportRoutes(api);
  addFeedbackRoutes(api);
  addNotebookRoutes(api);
  addToolRoutes(api);
  addMcpRoutes(api);
  addKeyRoutes(api);
  addAboutRoutes(api);
  addPageRoutes(api);
  addOpenApiRoute(api);
  return api;
}
