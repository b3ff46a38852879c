import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { count } from "../../config/fields.js";
import { CallerOptions } from "../../config/run-options.js";
import { SourceText, sourceText } from "../../operations/source-text.js";
import { MAX_QUESTION_LENGTH } from "../../state/question.js";
import { ReviewAnswer } from "../../state/review.js";
import { type Api, FAILURES, guard, json, jsonBody } from "../api.js";
import { ListedRun, listedRun, RunPath, RunView, runInPath, viewRun } from "../run-view.js";
import { answerReview, cancelRun, resumeRun, submitRun } from "../served-runs.js";

const NewRun = z.strictObject({
  question: z.string().max(MAX_QUESTION_LENGTH),
  options: CallerOptions.strict().optional(),
});
const THE_RUN = { 200: json(RunView, "The run"), ...FAILURES };

const start = createRoute({
  method: "post",
  path: "/v1/runs",
  operationId: "startRun",
  summary: 'Start a run, or with the option "follow" a follow-up to one',
  ...guard("research"),
  request: { body: jsonBody(NewRun) },
  responses: { 202: json(RunView, "The run, queued"), ...FAILURES },
});

const list = createRoute({
  method: "get",
  path: "/v1/runs",
  operationId: "listRuns",
  summary: "List or search your runs, newest first",
  ...guard("read"),
  request: {
    query: z.object({
      search: z.string().max(200).optional().describe("Words that must all occur in the question or the report"),
      limit: count(1, 200).default(50),
      offset: count(0, 1e9).default(0),
    }),
  },
  responses: { 200: json(z.object({ runs: z.array(ListedRun), hasMore: z.boolean() }), "The runs"), ...FAILURES },
});

const get = createRoute({
  method: "get",
  path: "/v1/runs/{runId}",
  operationId: "getRun",
  summary: "Get a run, with its result once it has one",
  ...guard("read"),
  request: { params: RunPath },
  responses: THE_RUN,
});

const source = createRoute({
  method: "get",
  path: "/v1/runs/{runId}/sources/{sourceId}",
  operationId: "getSourceText",
  summary: "Get the text of one of a report's sources, as the run read it",
  ...guard("read"),
  request: { params: RunPath.extend({ sourceId: count(1, 1e6) }) },
  responses: { 200: json(SourceText, "The text"), ...FAILURES },
});

const review = createRoute({
  method: "post",
  path: "/v1/runs/{runId}/review",
  operationId: "answerReview",
  summary: "Answer a paused run; an empty object approves",
  ...guard("research"),
  request: { params: RunPath, body: jsonBody(ReviewAnswer) },
  responses: THE_RUN,
});

const resume = createRoute({
  method: "post",
  path: "/v1/runs/{runId}/resume",
  operationId: "resumeRun",
  summary: "Continue a run that a failure stopped",
  ...guard("research"),
  request: { params: RunPath },
  responses: THE_RUN,
});

const cancel = createRoute({
  method: "post",
  path: "/v1/runs/{runId}/cancel",
  operationId: "cancelRun",
  summary: "Cancel a run that is not done",
  ...guard("research"),
  request: { params: RunPath },
  responses: THE_RUN,
});

const remove = createRoute({
  method: "delete",
  path: "/v1/runs/{runId}",
  operationId: "deleteRun",
  summary: "Delete a run, stopping it if need be",
  ...guard("research"),
  request: { params: RunPath },
  responses: { 204: { description: "Deleted" }, ...FAILURES },
});

export function addRunRoutes(api: Api): void {
  api.openapi(start, async (c) => {
    const { server, caller } = c.var;
    const { question, options = {} } = c.req.valid("json");
    const runId = await submitRun(server, { owner: caller.owner, question, options });
    return c.json(await viewRun(server, caller.owner, runId), 202, { Location: `/v1/runs/${runId}` });
  });

  api.openapi(list, async (c) => {
    const { store } = c.var.server;
    const { search, limit, offset } = c.req.valid("query");
    const found = await store.runs.list({ owner: c.var.caller.owner, search, limit: limit + 1, offset });
    const runs = await Promise.all(found.slice(0, limit).map((run) => listedRun(store, run)));
    return c.json({ runs: runs.filter((run) => run !== undefined), hasMore: found.length > limit }, 200);
  });

  api.openapi(get, async (c) => {
    return c.json(await viewRun(c.var.server, c.var.caller.owner, c.req.valid("param").runId), 200);
  });

  api.openapi(source, async (c) => {
    return c.json(await sourceText(c.var.server.store, await runInPath(c), c.req.valid("param").sourceId), 200);
  });

  api.openapi(review, async (c) => {
    const run = await runInPath(c);
    await answerReview(c.var.server, run, c.req.valid("json"));
    return c.json(await viewRun(c.var.server, run.owner, run.id), 200);
  });

  api.openapi(resume, async (c) => {
    const run = await runInPath(c);
    await resumeRun(c.var.server, run);
    return c.json(await viewRun(c.var.server, run.owner, run.id), 200);
  });

  api.openapi(cancel, async (c) => {
    const run = await runInPath(c);
    await cancelRun(c.var.server.store, run);
    const view = await viewRun(c.var.server, run.owner, run.id);
    if (view.status === "done") throw new SourceboundError("conflict", "This run is done already.");
    return c.json(view, 200);
  });

  api.openapi(remove, async (c) => {
    const run = await runInPath(c);
    await c.var.server.store.runs.assertNotFollowed([run.id]);
    await cancelRun(c.var.server.store, run);
    await c.var.server.store.deleteRuns([run.id]);
    return c.body(null, 204);
  });
}
