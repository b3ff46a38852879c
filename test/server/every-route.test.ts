// These walk the OpenAPI document, so a new route is tested without being named here.
import { Validator } from "@seriousme/openapi-schema-validator";
import { Ajv2020 } from "ajv/dist/2020.js";
import { afterAll, beforeAll, expect, test } from "vitest";
import { serveLocalModels } from "../support/local-models.js";
import { formWith, serveApi } from "../support/server.js";
import { against, article, serveWeb, TIDES } from "../support/web.js";

const SECRET = "Zanzibar";
const PAGES = {
  ...TIDES,
  "/hers": { unlisted: true, html: article(SECRET, `The tides of ${SECRET} reach four metres at the spring equinox.`) },
};
const MCP_HEADERS = { accept: "application/json, text/event-stream" };

let web;
let localModels;
let api;
let document;
let operations;

beforeAll(async () => {
  web = await serveWeb(PAGES);
  localModels = await serveLocalModels();
  Object.assign(process.env, localModels.env);
  api = await serveApi(against(web));
  document = (await api.get("/openapi.json")).body;
  operations = Object.entries(document.paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({ ...operation, path, method: method.toUpperCase() })),
  );
});

afterAll(() => Promise.all([api, web, localModels].map((running) => running?.[Symbol.asyncDispose]())));

/** A key with something of every kind that can be owned. */
async function ownerOfEverything() {
  const owner = await api.withKey({ scopes: ["read", "research", "admin"], rate: 1e6 });
  const question = `How high are the tides of ${SECRET}?`;
  const { runId } = await owner.finish(question, { notebook: "hers", url: [web.url("/hers")], depth: 1 });
  const paused = (await owner.reaches(await owner.start(question, { review: true, depth: 1 }), "paused")).runId;
  await owner.post(`/v1/runs/${runId}/feedback`, { rating: "good" });
  const token = (await owner.post(`/v1/runs/${runId}/share`)).body.url.split("/").at(-1);
  const keyId = (await api.withKey()).id;
  const exported = (await owner.get("/v1/notebooks/hers/export")).body;
  const attachmentId = (await owner.attach(`${SECRET}.txt`, `The harbour of ${SECRET} is shallow.`)).body.id;
  return {
    ...owner,
    paused,
    exported,
    names: { attachmentId, sourceId: 1, runId, token, keyId, name: "hers", domain: "127.0.0.1" },
  };
}

/** A well-formed request for the operation, on what `names` point to. */
function send(caller, { operationId, method, path, requestBody }, names, bodies = {}) {
  const examples = {
    startRun: { question: "What causes tides?", options: { depth: 1 } },
    attachFile: formWith("notes.txt", "The Moon pulls on the oceans."),
    answerReview: {},
    giveFeedback: { rating: "bad" },
    forkNotebook: { name: "copy" },
    importNotebook: {},
    createKey: { name: "another" },
    search: { queries: ["tides"] },
    read: { url: web.url("/moon") },
    check: { claims: [{ text: "Tides are caused by the Moon.", urls: [web.url("/moon")] }] },
    sendMcpMessage: {
      ...{ jsonrpc: "2.0", id: 1, method: "tools/call" },
      params: { name: "research_result", arguments: { runId: names.runId } },
    },
    ...bodies,
  };
  if (requestBody) expect(examples, "Give the new route an example body.").toHaveProperty(operationId);
  const address = path.replace(/\{(\w+)\}/g, (_, name) => names[name] ?? expect.fail(`Give {${name}} a value.`));
  const query = operationId === "recall" ? "?question=tides" : "";
  return caller.call(method, address + query, examples[operationId], MCP_HEADERS);
}

test("the document is valid OpenAPI 3.1, with one id for each operation", async () => {
  expect(await new Validator().validate(structuredClone(document))).toEqual({ valid: true });
  expect(new Set(operations.map(({ operationId }) => operationId)).size).toBe(operations.length);
  const { pattern } = operations.find(({ operationId }) => operationId === "getRun").parameters[0].schema;
  expect("20260101-0123456789").toMatch(new RegExp(pattern, "u"));
});

test("every route but health and a share link needs a key with the scope that it documents", async () => {
  const { names } = await ownerOfEverything();
  const open = operations.filter(({ security }) => security.length === 0);
  expect(open.map(({ path }) => path).sort()).toEqual(["/health", "/shared/{token}"]);

  for (const operation of operations.filter((one) => !open.includes(one))) {
    expect((await send(api, operation, names)).status, operation.operationId).toBe(401);
    const [needed] = operation.security[0].accessKey;
    if (!needed) continue;
    const lacking = await api.withKey({ scopes: ["read", "research", "admin"].filter((scope) => scope !== needed) });
    expect((await send(lacking, operation, names)).status, operation.operationId).toBe(403);
  }
});

test("no route shows or changes one key's data for another, even an admin's", async () => {
  const ann = await ownerOfEverything();
  const ben = await api.withKey({ scopes: ["read", "research", "admin"] });
  const run = `/v1/runs/${ann.names.runId}`;
  const views = [
    "/v1/runs",
    run,
    `${run}/feedback`,
    "/v1/notebooks",
    "/v1/notebooks/hers",
    "/v1/domains",
    "/v1/usage",
    "/v1/attachments",
  ];
  const everything = () =>
    Promise.all([...views, `/shared/${ann.names.token}`].map(async (path) => (await ann.get(path)).text));
  const before = await everything();

  expect((await ben.get("/v1/domains")).body.domains).toEqual([]);
  expect((await ben.get("/v1/usage")).body.total.searches).toBe(0);
  for (const operation of operations.filter(({ security }) => security.length > 0)) {
    const { operationId, path, method } = operation;
    for (const runId of path.includes("{runId}") ? [ann.names.runId, ann.paused] : [ann.names.runId]) {
      const { status, text } = await send(ben, operation, { ...ann.names, runId });
      for (const hers of [SECRET, ann.names.runId, ann.paused]) {
        // An error may repeat the id that it was asked for.
        if (hers !== runId || !path.includes("{runId}")) expect(text, operationId).not.toContain(hers);
      }
      if (/\{(runId|name|attachmentId)\}/.test(path) && method !== "PUT") expect(status, operationId).toBe(404);
    }
  }
  const namesake = await ben.finish("How high are the tides at the spring equinox?", { notebook: "hers", depth: 1 });

  expect(JSON.stringify(namesake)).not.toContain(SECRET);
  expect(before.filter((text) => text.includes(SECRET)).length).toBeGreaterThan(3);
  expect(await everything()).toEqual(before);
});

test("the same requests work for the owner, and every reply fits its schema", async () => {
  const ann = await ownerOfEverything();
  const ajv = new Ajv2020({ strict: false, validateFormats: false });
  const special = {
    answerReview: { runId: ann.paused },
    importNotebook: { name: "imported" },
  };
  // What is deleted goes last, and a thing after its parts.
  const order = ({ method, path }) => (method === "DELETE" ? 1000 - path.length : Number(method !== "GET"));

  const failures = {};
  for (const operation of operations.toSorted((a, b) => order(a) - order(b))) {
    const { operationId, responses } = operation;
    const names = { ...ann.names, ...special[operationId] };
    const { status, body } = await send(ann, operation, names, { importNotebook: ann.exported });
    if (!responses[status]) failures[operationId] = status;
    const schema = (responses[status] ?? responses.default).content?.["application/json"]?.schema;
    if (!schema || body === undefined || operationId === "exportNotebook") continue;
    const fits = ajv.compile({ ...schema, components: document.components });
    expect(fits(body) || fits.errors, operationId).toBe(true);
  }

  // The run is done, so there is nothing to resume or cancel.
  expect(failures).toEqual({ resumeRun: 409, cancelRun: 409 });
});
