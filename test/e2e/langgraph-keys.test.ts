import { randomUUID } from "node:crypto";
import { Client } from "@langchain/langgraph-sdk";
import { afterAll, beforeAll, expect, test } from "vitest";
import { loadSettings } from "../../src/config/load-settings.js";
import { listNotebooks } from "../../src/operations/notebooks.js";
import { isLocalDevServer } from "../../src/server/langgraph/auth.js";
import { NewKey } from "../../src/state/access-key.js";
import { openStore } from "../../src/store/store.js";
import { serveLangGraph } from "../support/langgraph-server.js";
import { serveModel } from "../support/model.js";
import { clientOf } from "../support/server.js";
import { serveWeb, TIDES } from "../support/web.js";

const GRAPH = "sourcebound";
const ASK = { input: { question: "What causes tides?" }, context: { depth: 1, maxSources: 1 } };
let web;
let model;
let server;
let store;

beforeAll(async () => {
  web = await serveWeb(TIDES);
  model = await serveModel();
  store = await openStore(loadSettings());
  server = await serveLangGraph({
    SEARXNG_URL: web.origin,
    OPENAI_BASE_URL: model.options.baseUrl,
    SOURCEBOUND_MODEL: "scripted",
    SOURCEBOUND_PRICE: "1,4",
    SOURCEBOUND_ALLOW_PRIVATE: "true",
    SOURCEBOUND_HOST_DELAY: "0",
  });
}, 180_000);

afterAll(() => Promise.all([server, web, model].map((running) => running?.[Symbol.asyncDispose]())));

async function withKey(wanted = {}) {
  const { id, key } = await store.keys.create(NewKey.parse({ name: "test", ...wanted }));
  const sdk = new Client({ apiUrl: server.origin, apiKey: key, callerOptions: { maxRetries: 0 } });
  return { id, key, sdk, ...clientOf(server.origin, key) };
}

test("only the dev server on loopback counts as local", () => {
  const dev = (url) => isLocalDevServer({ NODE_ENV: "development", LANGGRAPH_API_URL: url });

  expect(["http://localhost:2024", "http://0.0.0.0:2024", undefined].map(dev)).toEqual([true, false, false]);
  expect(isLocalDevServer({ NODE_ENV: "production", LANGGRAPH_API_URL: "http://localhost:8000" })).toBe(false);
});

test("once a key exists, a missing, revoked or Studio's would-be key gives 401", async () => {
  const revoked = await withKey();
  await store.keys.revoke(revoked.id);
  const nobody = clientOf(server.origin);

  const replies = [
    await nobody.post("/threads", {}),
    await nobody.post("/threads", {}, { "x-auth-scheme": "langsmith" }),
    await revoked.post("/threads", {}),
  ];

  expect(replies.map(({ status }) => status)).toEqual([401, 401, 401]);
  expect(replies[0].text).toContain("needs an access key");
});

test("scopes and rates hold", async () => {
  const reader = await withKey({ scopes: ["read"], rate: 3 });

  expect((await reader.post("/threads/search", {})).status).toBe(200);
  expect((await reader.post("/threads", {})).status).toBe(403);
  expect((await reader.post("/runs/wait", { assistant_id: GRAPH, ...ASK })).status).toBe(403);
  const limited = await reader.post("/threads/search", {});
  expect([limited.status, limited.headers.has("retry-after")]).toEqual([429, true]);
});

test("a run is charged to its key, whoever it claims to be, and refused when it cannot fit the limit", async () => {
  const [ann, ben] = [await withKey({ monthlyBudget: 1 }), await withKey()];
  const config = { configurable: { langgraph_auth_user: { identity: ben.id } } };
  const input = { ...ASK.input, run: { id: "another-run" } };
  const before = model.bill.usd;

  const { report, runId } = await ann.sdk.runs.wait(null, GRAPH, { ...ASK, input, config });
  const next = await ann.post("/runs/wait", { assistant_id: GRAPH, ...ASK });

  expect(report).toContain("Moon");
  expect(runId).not.toBe("another-run");
  expect((await store.spending.totals(ann.id, 0)).usd).toBeCloseTo(model.bill.usd - before, 9);
  expect((await store.spending.totals(ben.id, 0)).modelCalls).toBe(0);
  expect([next.status, next.text]).toEqual([402, expect.stringContaining("left this month")]);
});

test("a run's notebook is its key's", async () => {
  const [ann, ben] = [await withKey(), await withKey()];
  const namesOf = async (owner) => (await listNotebooks({ settings: loadSettings(), owner })).map(({ name }) => name);

  await ann.sdk.runs.wait(null, GRAPH, { ...ASK, context: { ...ASK.context, notebook: "tides" } });

  expect(await Promise.all([ann.id, ben.id, undefined].map(namesOf))).toEqual([["tides"], [], []]);
});

test("no route gives one key another's thread or run", async () => {
  const [ann, ben] = [await withKey(), await withKey()];
  const { thread_id } = await ann.sdk.threads.create({ metadata: { created_by: ben.id } });
  await ann.sdk.threads.update(thread_id, { metadata: { created_by: ben.id } });
  await ann.sdk.runs.wait(thread_id, GRAPH, ASK);
  const [{ run_id }] = await ann.sdk.runs.list(thread_id);
  const thread = `/threads/${thread_id}`;
  const run = { assistant_id: GRAPH, ...ASK, if_not_exists: "create" };

  const attempts = [
    ...["", "/state", "/history", "/runs", "/stream/events"].map((part) => ["GET", thread + part]),
    ...["", "/join", "/stream"].map((part) => ["GET", `${thread}/runs/${run_id}${part}`]),
    ["POST", "/threads", { thread_id, if_exists: "do_nothing" }],
    ["POST", `${thread}/copy`],
    ["POST", `${thread}/runs/wait`, run],
    ["POST", `${thread}/runs/${run_id}/cancel`],
    ["POST", `${thread}/stream/events`, { channels: ["values"] }],
    ["POST", `${thread}/%73tream/events`, { channels: ["values"] }],
    ["POST", `${thread}/commands`, { id: 1, method: "state.get", params: {} }],
    ["PATCH", thread, { metadata: { seen: true } }],
    ["DELETE", `${thread}/runs/${run_id}`],
    ["DELETE", thread],
  ];
  for (const attempt of attempts) expect([404, 409], attempt.join(" ")).toContain((await ben.call(...attempt)).status);

  expect(await ben.sdk.threads.search()).toEqual([]);
  expect((await ben.get(`/runs/${run_id}/stream`)).text).not.toContain("Moon");
  expect((await ben.post("/internal/truncate", { threads: true })).status).toBe(403);
  const history = await ann.sdk.threads.getHistory(thread_id, { limit: 100 });
  expect(history[0].values.report).toContain("Moon");
  expect(JSON.stringify([history, await ann.sdk.runs.list(thread_id)])).not.toContain(ann.key);
});

test("a key may use the thread protocol on a thread of its own", async () => {
  const ann = await withKey();
  const thread_id = randomUUID();
  const params = { assistant_id: GRAPH, input: ASK.input, config: { configurable: ASK.context } };

  const { body } = await ann.post(`/threads/${thread_id}/commands`, { id: 1, method: "run.start", params });

  expect((await ann.sdk.runs.join(thread_id, body.result.run_id)).report).toContain("Moon");
});

test("a key answers its reviews, but writes no state and sets no webhook", async () => {
  const ann = await withKey();
  const { thread_id } = await ann.sdk.threads.create();
  await ann.sdk.runs.wait(thread_id, GRAPH, { ...ASK, context: { ...ASK.context, review: true } });
  const values = { round: -100 };
  const runWith = (fields) => ann.post(`/threads/${thread_id}/runs`, { assistant_id: GRAPH, ...fields });

  const refused = [
    await ann.post(`/threads/${thread_id}/state`, { values }),
    await ann.post("/threads", { supersteps: [{ updates: [{ values, as_node: "plan" }] }] }),
    await runWith({ command: { resume: "yes", update: values } }),
    await runWith({ command: { goto: { node: "extract", input: values } } }),
    await runWith({ command: { resume: "yes" }, webhook: web.url("/hook") }),
  ];

  expect(refused.map(({ status }) => status)).toEqual([403, 403, 403, 403, 403]);
  expect((await ann.sdk.runs.wait(thread_id, GRAPH, { command: { resume: "yes" } })).report).toContain("Moon");
});

test("assistants are their maker's, and the graph's own is everyone's to read", async () => {
  const [ann, ben] = [await withKey(), await withKey()];
  const metadata = { created_by: "system" };
  const { assistant_id } = await ann.sdk.assistants.create({ graphId: GRAPH, context: ASK.context, metadata });
  const builtIn = await ben.sdk.assistants.search({ metadata });

  expect(builtIn.map(({ name }) => name)).toEqual([GRAPH]);
  expect((await ben.sdk.assistants.getGraph(GRAPH)).nodes).toHaveLength(11);
  expect((await ben.call("PATCH", `/assistants/${GRAPH}`, { context: { depth: 9 } })).status).toBe(404);
  expect((await ben.delete(`/assistants/${GRAPH}`)).status).toBe(404);
  expect(await ben.sdk.assistants.search()).toEqual([]);
  expect((await ben.get(`/assistants/${assistant_id}`)).status).toBe(404);
  expect((await ben.post("/runs", { assistant_id, input: ASK.input })).status).toBe(404);
  expect(await ann.sdk.assistants.search()).toMatchObject([{ assistant_id }]);
  expect((await ann.sdk.runs.wait(null, assistant_id, { input: ASK.input })).sources).toHaveLength(1);
});

test("each key has a part of the store to itself", async () => {
  const [ann, ben] = [await withKey(), await withKey()];
  await ann.sdk.store.putItem([ann.id, "notes"], "one", { text: "private" });

  const attempts = [
    await ben.get(`/store/items?namespace=${ann.id}.notes&key=one`),
    await ben.post("/store/items/search", { namespace_prefix: [] }),
    await ben.post("/store/namespaces", {}),
    await ben.call("DELETE", "/store/items", { namespace: [ann.id, "notes"], key: "one" }),
  ];

  expect(attempts.map(({ status }) => status)).toEqual([403, 403, 403, 403]);
  expect((await ben.sdk.store.searchItems([ben.id])).items).toEqual([]);
  expect((await ann.sdk.store.getItem([ann.id, "notes"], "one")).value).toEqual({ text: "private" });
});
