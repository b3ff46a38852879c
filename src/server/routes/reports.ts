import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { fileStemOf } from "../../report/file-name.js";
import { type ExportOptions, exportRun, FORMATS, type Format } from "../../report/formats.js";
import type { Result } from "../../state/result.js";
import type { Run } from "../../store/runs.js";
import { type Api, FAILURES, guard, json } from "../api.js";
import { fileContent, fileResponse } from "../download.js";
import { RunPath, runInPath } from "../run-view.js";

const PLAIN_NAME = /^[\w-]+$/;

const download = createRoute({
  method: "get",
  path: "/v1/runs/{runId}/report",
  operationId: "getReport",
  summary: "Download a run's report",
  ...guard("read"),
  request: { params: RunPath, query: z.object({ format: z.enum(FORMATS).default("md") }) },
  responses: { 200: { description: "The report", content: fileContent(FORMATS) }, ...FAILURES },
});

const share = createRoute({
  method: "post",
  path: "/v1/runs/{runId}/share",
  operationId: "shareReport",
  summary: "Make a link that shows the report to anyone, in place of any earlier link",
  ...guard("research"),
  request: { params: RunPath },
  responses: { 201: json(z.object({ url: z.string() }), "The link, shown only now"), ...FAILURES },
});

const unshare = createRoute({
  method: "delete",
  path: "/v1/runs/{runId}/share",
  operationId: "unshareReport",
  summary: "Revoke the link",
  ...guard("research"),
  request: { params: RunPath },
  responses: { 204: { description: "Revoked" }, ...FAILURES },
});

const shared = createRoute({
  method: "get",
  path: "/shared/{token}",
  operationId: "getSharedReport",
  summary: "Read a shared report",
  security: [],
  request: { params: z.object({ token: z.string() }) },
  responses: { 200: { description: "The report", content: { "text/html": { schema: z.string() } } }, ...FAILURES },
});

export function addReportRoutes(api: Api): void {
  api.openapi(download, async (c) => reportResponse(resultOf(await runInPath(c)), c.req.valid("query").format));

  api.openapi(share, async (c) => {
    const { store, publicUrl = c.req.url } = c.var.server;
    const { runId } = resultOf(await runInPath(c));
    return c.json({ url: new URL(`/shared/${await store.shares.create(runId)}`, publicUrl).href }, 201);
  });

  api.openapi(unshare, async (c) => {
    await c.var.server.store.shares.revoke((await runInPath(c)).id);
    return c.body(null, 204);
  });

  api.openapi(shared, async (c) => {
    const { shares, runs } = c.var.server.store;
    const runId = await shares.runOf(c.req.valid("param").token);
    const run = runId && (await runs.get(runId));
    if (!run) throw new SourceboundError("not-found", "This link is wrong or was revoked. Ask for a new one.");
    return reportResponse(resultOf(run), "html", { cost: false });
  });
}

function resultOf({ result }: Run): Result {
  if (result) return result;
  throw new SourceboundError("conflict", "This run has no report yet. Wait until it is done.");
}

async function reportResponse(result: Result, format: Format, options?: ExportOptions): Promise<Response> {
  const body = await exportRun(result, format, options);
  const stem = fileStemOf(result);
  if (PLAIN_NAME.test(stem)) return fileResponse(body, stem, format);
  const unaccented = stem.normalize("NFD").replace(/\p{M}/gu, "");
  return fileResponse(body, PLAIN_NAME.test(unaccented) ? unaccented : result.runId, format, stem);
}
