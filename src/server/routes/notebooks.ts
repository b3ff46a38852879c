import { createRoute } from "@hono/zod-openapi";
import { z } from "zod";
import { count, identifier } from "../../config/fields.js";
import {
  deleteNotebook,
  exportNotebook,
  forkNotebook,
  importNotebook,
  listNotebooks,
  recall,
  showNotebook,
} from "../../operations/notebooks.js";
import { Notebook, NotebookFormat, NotebookMatches, NotebookSummary } from "../../state/notebook.js";
import { MAX_QUESTION_LENGTH } from "../../state/question.js";
import { type Api, FAILURES, guard, json, jsonBody, setupOf } from "../api.js";
import { fileContent, fileResponse } from "../download.js";

const IMPORT_MEGABYTES = 25;

const params = z.object({ name: identifier });
const Summary = NotebookSummary.meta({ id: "NotebookSummary" });
const CREATED = { 201: json(Summary, "The new notebook"), ...FAILURES };

const list = createRoute({
  method: "get",
  path: "/v1/notebooks",
  operationId: "listNotebooks",
  summary: "List your notebooks",
  ...guard("read"),
  responses: { 200: json(z.object({ notebooks: z.array(Summary) }), "The notebooks"), ...FAILURES },
});

const show = createRoute({
  method: "get",
  path: "/v1/notebooks/{name}",
  operationId: "getNotebook",
  summary: "Get a notebook's runs, claims and sources",
  ...guard("read"),
  request: { params },
  responses: { 200: json(Notebook, "The notebook"), ...FAILURES },
});

const recallFrom = createRoute({
  method: "get",
  path: "/v1/notebooks/{name}/recall",
  operationId: "recall",
  summary: "Find what a notebook holds on a question, with no search or model",
  ...guard("read"),
  request: {
    params,
    query: z.object({ question: z.string().max(MAX_QUESTION_LENGTH), limit: count(1, 100).default(10) }),
  },
  responses: { 200: json(NotebookMatches, "Claims and quotes, best first"), ...FAILURES },
});

const download = createRoute({
  method: "get",
  path: "/v1/notebooks/{name}/export",
  operationId: "exportNotebook",
  summary: "Download a notebook as one file, or its bibliography",
  ...guard("read"),
  request: { params, query: z.object({ format: NotebookFormat.default("json") }) },
  responses: { 200: { description: "The file", content: fileContent(NotebookFormat.options) }, ...FAILURES },
});

const upload = createRoute({
  method: "put",
  path: "/v1/notebooks/{name}",
  operationId: "importNotebook",
  summary: "Import a notebook file under a name that is free",
  ...guard("research", IMPORT_MEGABYTES),
  request: { params, body: jsonBody(z.looseObject({}).describe("An exported notebook")) },
  responses: CREATED,
});

const fork = createRoute({
  method: "post",
  path: "/v1/notebooks/{name}/fork",
  operationId: "forkNotebook",
  summary: "Copy a notebook",
  ...guard("research"),
  request: { params, body: jsonBody(z.strictObject({ name: identifier.describe("Of the copy") })) },
  responses: CREATED,
});

const remove = createRoute({
  method: "delete",
  path: "/v1/notebooks/{name}",
  operationId: "deleteNotebook",
  summary: "Delete a notebook",
  ...guard("research"),
  request: { params },
  responses: { 204: { description: "Deleted" }, ...FAILURES },
});

export function addNotebookRoutes(api: Api): void {
  api.openapi(list, async (c) => c.json({ notebooks: await listNotebooks(setupOf(c)) }, 200));

  api.openapi(show, async (c) => c.json(await showNotebook(c.req.valid("param").name, setupOf(c)), 200));

  api.openapi(recallFrom, async (c) => {
    const { question, limit } = c.req.valid("query");
    return c.json(await recall(c.req.valid("param").name, question, setupOf(c), { limit }), 200);
  });

  api.openapi(download, async (c) => {
    const { name } = c.req.valid("param");
    const { format } = c.req.valid("query");
    return fileResponse(await exportNotebook(name, setupOf(c), format), name, format);
  });

  api.openapi(upload, async (c) => {
    return c.json(await importNotebook(await c.req.text(), setupOf(c), c.req.valid("param")), 201);
  });

  api.openapi(fork, async (c) => {
    return c.json(await forkNotebook(c.req.valid("param").name, c.req.valid("json").name, setupOf(c)), 201);
  });

  api.openapi(remove, async (c) => {
    await deleteNotebook(c.req.valid("param").name, setupOf(c));
    return c.body(null, 204);
  });
}
