import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { domainRecords, feedbackOn, giveFeedback, resetDomainRecords } from "../../operations/feedback.js";
import { DomainRecord, Feedback, RunFeedback } from "../../state/feedback.js";
import { type Api, FAILURES, guard, json, jsonBody, setupOf } from "../api.js";
import { RunPath } from "../run-view.js";

const SAID = { 200: json(RunFeedback.meta({ id: "Feedback" }), "All that has been said of the run"), ...FAILURES };
const RESET = { 200: json(z.object({ reset: z.number() }), "How many records were forgotten"), ...FAILURES };

const get = createRoute({
  method: "get",
  path: "/v1/runs/{runId}/feedback",
  operationId: "getFeedback",
  summary: "Get a run's rating and the claims marked wrong",
  ...guard("read"),
  request: { params: RunPath },
  responses: SAID,
});

const give = createRoute({
  method: "post",
  path: "/v1/runs/{runId}/feedback",
  operationId: "giveFeedback",
  summary: "Rate a run, or mark claims wrong",
  ...guard("research"),
  request: { params: RunPath, body: jsonBody(Feedback) },
  responses: SAID,
});

const list = createRoute({
  method: "get",
  path: "/v1/domains",
  operationId: "listDomainRecords",
  summary: "List how each domain has fared in your runs",
  ...guard("read"),
  responses: { 200: json(z.object({ domains: z.array(DomainRecord) }), "The records"), ...FAILURES },
});

const resetAll = createRoute({
  method: "delete",
  path: "/v1/domains",
  operationId: "resetDomainRecords",
  summary: "Forget every domain's record",
  ...guard("research"),
  responses: RESET,
});

const resetOne = createRoute({
  method: "delete",
  path: "/v1/domains/{domain}",
  operationId: "resetDomainRecord",
  summary: "Forget one domain's record",
  ...guard("research"),
  request: { params: z.object({ domain: z.string().max(300) }) },
  responses: RESET,
});

export function addFeedbackRoutes(api: Api): void {
  api.openapi(get, async (c) => c.json(await feedbackOn(c.req.valid("param").runId, setupOf(c)), 200));

  api.openapi(give, async (c) => {
    return c.json(await giveFeedback(c.req.valid("param").runId, c.req.valid("json"), setupOf(c)), 200);
  });

  api.openapi(list, async (c) => c.json({ domains: await domainRecords(setupOf(c)) }, 200));

  api.openapi(resetAll, async (c) => c.json({ reset: await resetDomainRecords(setupOf(c)) }, 200));

  api.openapi(resetOne, async (c) => {
    return c.json({ reset: await resetDomainRecords(setupOf(c), c.req.valid("param").domain) }, 200);
  });
}
