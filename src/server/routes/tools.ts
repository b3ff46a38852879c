import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { addressOf } from "../../operations/address-of.js";
import { CheckRequest, checkReport } from "../../operations/check-report.js";
import { Excerpt, ReadRequest, readExcerpt } from "../../operations/read-excerpt.js";
import { SearchRequest, SearchResult, searchSources } from "../../operations/search-sources.js";
import { Claim, Conflict, Skipped, Source, Usage } from "../../state/result.js";
import { type Api, FAILURES, guard, json, jsonBody, setupOf } from "../api.js";

const Audit = z.object({
  claims: z.array(Claim),
  conflicts: z.array(Conflict),
  sources: z.array(Source),
  skipped: z.array(Skipped).describe("The cited pages that could not be read"),
  warnings: z.array(z.string()),
  usage: Usage,
});

const search = createRoute({
  method: "post",
  path: "/v1/search",
  operationId: "search",
  summary: "Search, read the best results, and get their most relevant passages",
  ...guard("research"),
  request: { body: jsonBody(SearchRequest) },
  responses: { 200: json(SearchResult, "What was found"), ...FAILURES },
});

const read = createRoute({
  method: "post",
  path: "/v1/read",
  operationId: "read",
  summary: "Read a page or a document as Markdown",
  ...guard("research"),
  request: { body: jsonBody(ReadRequest) },
  responses: { 200: json(Excerpt, "The part that was asked for"), ...FAILURES },
});

const check = createRoute({
  method: "post",
  path: "/v1/check",
  operationId: "check",
  summary: "Check claims against the pages that they cite",
  ...guard("research"),
  request: { body: jsonBody(CheckRequest) },
  responses: { 200: json(Audit, "A verdict for each claim"), ...FAILURES },
});

export function addToolRoutes(api: Api): void {
  api.openapi(search, async (c) => c.json(await searchSources(setupOf(c), c.req.valid("json"), c.req.raw.signal), 200));

  api.openapi(read, async (c) => {
    const request = c.req.valid("json");
    const url = addressOf(request.url, c.var.server.settings);
    return c.json(await readExcerpt(setupOf(c), { ...request, url }, c.req.raw.signal), 200);
  });

  api.openapi(check, async (c) => c.json(await checkReport(setupOf(c), c.req.valid("json"), c.req.raw.signal), 200));
}
