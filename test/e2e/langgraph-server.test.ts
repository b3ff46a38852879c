import { Client } from "@langchain/langgraph-sdk";
import { afterAll, beforeAll, expect, test } from "vitest";
import { buttonsFor, decide, edit, typed } from "../support/chat-client.js";
import { serveLangGraph } from "../support/langgraph-server.js";
import { serveModel } from "../support/model.js";
import { rawRequest } from "../support/server.js";
import { serveWeb, TIDES } from "../support/web.js";

const NODES = ["plan", "search", "fetch", "extract", "gap-check", "expand", "chunk-report", "merge", "verify"];
const QUESTION = "What causes tides?";
let web;
let model;
let server;
let client;
let assistantId;

beforeAll(async () => {
  web = await serveWeb(TIDES);
  model = await serveModel();
  server = await serveLangGraph({
    SEARXNG_URL: web.origin,
    OPENAI_BASE_URL: model.options.baseUrl,
    OPENAI_API_KEY: "sk-never-shown",
    SOURCEBOUND_ALLOW_PRIVATE: "true",
    SOURCEBOUND_HOST_DELAY: "0",
    SOURCEBOUND_MAX_SOURCES: "20",
    SOURCEBOUND_MODELS: "gpt-4o",
  });
  client = new Client({ apiUrl: server.origin, apiKey: null });
  [{ assistant_id: assistantId }] = await client.assistants.search({ graphId: "sourcebound" });
}, 180_000);

afterAll(() => Promise.all([server, web, model].map((running) => running?.[Symbol.asyncDispose]())));

test("Studio is shown nine nodes and the real edges", async () => {
  const { nodes, edges } = await client.assistants.getGraph(assistantId);

  expect(nodes.map(({ id }) => id).sort()).toEqual([...NODES, "__start__", "__end__"].sort());
  expect(edges.map(({ source, target }) => `${source} > ${target}`).sort()).toEqual([
    "__start__ > plan",
    "chunk-report > merge",
    "expand > search",
    "extract > gap-check",
    "fetch > extract",
    "fetch > gap-check",
    "gap-check > __end__",
    "gap-check > chunk-report",
    "gap-check > expand",
    "merge > verify",
    "plan > search",
    "search > fetch",
    "verify > __end__",
  ]);
});

test("Studio is shown a small input form and described run options, but no operator setting", async () => {
  const { input_schema, output_schema, config_schema } = await client.assistants.getSchemas(assistantId);

  expect(Object.keys(input_schema.properties)).toEqual(["question", "messages"]);
  expect(input_schema.properties.messages.langgraph_type).toBe("messages");
  expect(output_schema.properties).toHaveProperty("claims");
  expect(config_schema.properties.depth).toMatchObject({
    type: "integer",
    description: "The most rounds of searching",
  });
  expect(config_schema.properties).toMatchObject({
    depth: { default: 3 },
    maxSources: { default: 20 },
    model: { default: "default", enum: ["default", "gpt-4o"] },
  });
  expect(Object.values(config_schema.properties).every(({ description }) => description)).toBe(true);
  for (const name of ["docs", "baseUrl", "apiKey", "allowPrivate"])
    expect(config_schema.properties).not.toHaveProperty(name);
});

test("a run streams its progress and its report, and leaves a history without the key", async () => {
  const { thread_id } = await client.threads.create();
  const input = { messages: [{ role: "user", content: QUESTION }] };
  const events = [];

  const streamMode = ["custom", "messages-tuple"];
  for await (const event of client.runs.stream(thread_id, assistantId, {
    input,
    streamMode,
    context: { depth: 1, maxSources: 2 },
  }))
    events.push(event);

  const dataOf = (kind) => events.filter(({ event }) => event === kind).map(({ data }) => data);
  const { values } = await client.threads.getState(thread_id);
  const history = await client.threads.getHistory(thread_id, { limit: 100 });
  expect(dataOf("error")).toEqual([]);
  expect(dataOf("custom").filter(({ type }) => type === "source")).toHaveLength(2);
  expect(dataOf("messages").map(([{ content }]) => content)).toEqual([values.report]);
  expect(new Set(history.flatMap(({ next }) => next))).toEqual(
    new Set(["__start__", ...NODES.filter((node) => node !== "expand")]),
  );
  expect(JSON.stringify(history)).not.toContain("sk-never-shown");
});

test("a review is answered through the SDK", async () => {
  const { thread_id } = await client.threads.create();

  const paused = await client.runs.wait(thread_id, assistantId, {
    input: { question: QUESTION },
    context: { review: true, depth: 1 },
  });
  const resume = { subQuestions: [{ text: "Where are the tides highest?", queries: ["Fundy"] }] };
  const { sources } = await client.runs.wait(thread_id, assistantId, { command: { resume } });

  expect(paused.__interrupt__[0].value.stage).toBe("plan");
  expect(sources.map(({ url }) => url)).toEqual([web.url("/fundy")]);
});

/** One submission of agent-chat-ui. Returns each state that it would draw. */
async function submit(threadId, payload) {
  const options = { streamMode: ["values", "messages-tuple", "custom"], streamSubgraphs: true, streamResumable: true };
  const drawn = [];
  for await (const { event, data } of client.runs.stream(threadId, assistantId, { ...options, ...payload })) {
    expect(event, JSON.stringify(data)).not.toBe("error");
    if (event === "values") drawn.push(data);
  }
  return drawn;
}

test("a chat client edits the plan, types its approval of the sources, sees progress, and regenerates", async () => {
  const { thread_id } = await client.threads.create();
  const context = { review: true, reviewSources: true, depth: 1, since: "", model: "gpt-4o" };
  const config = { configurable: { url: "postgres://app/db" } };

  const asked = await submit(thread_id, { input: typed(QUESTION), context, config });
  const action = buttonsFor(asked.at(-1).__interrupt__[0]);
  await submit(thread_id, { command: { resume: edit(action, { subQuestions: "Fundy" }) } });
  const drawn = await submit(thread_id, { input: typed("approve") });
  const { messages, report, sources, runId, usage } = drawn.at(-1);

  expect(sources.map(({ url }) => url)).toEqual([web.url("/fundy")]);
  expect(drawn.at(-2).messages.at(-1)).toMatchObject({ type: "ai", content: expect.stringContaining("Read 1 page") });
  expect(messages.slice(1).map(({ content }) => content)).toEqual([[{ type: "text", text: "approve" }], report]);
  expect(model.calls.at(-1).body.model).toBe("gpt-4o");

  const [{ parent_checkpoint: checkpoint }] = await client.threads.getHistory(thread_id, { limit: 1 });
  const again = (await submit(thread_id, { checkpoint })).at(-1);
  expect(again.runId).not.toBe(runId);
  expect(again.usage).toEqual(usage);
});

test("a chat client rejects a plan, and an edit in Studio is researched afresh", async () => {
  const { thread_id } = await client.threads.create();
  await submit(thread_id, { input: typed(QUESTION), context: { review: true } });

  const rejected = await submit(thread_id, { command: { resume: decide({ type: "reject", message: "Too broad" }) } });
  await client.threads.updateState(thread_id, { values: { question: "Fundy range" } });
  const rerun = await submit(thread_id, { context: { depth: 1 } });

  expect(rejected.at(-1).stopReason).toBe("cancelled");
  expect(rerun.at(-1)).toMatchObject({ question: "Fundy range", sources: [{ url: web.url("/fundy") }] });
});

test("without a key it answers Studio and this machine, but no other site", async () => {
  const statusWith = async (headers) => (await rawRequest(`${server.origin}/threads`, headers, "{}")).status;

  for (const origin of ["https://smith.langchain.com", "https://eu.smith.langchain.com", "http://localhost:3000"])
    expect(await statusWith({ origin, "x-auth-scheme": "langsmith" })).toBe(200);
  expect(await statusWith({ origin: "https://smith.langchain.com.example" })).toBe(403);
  expect(await statusWith({ host: "tunnel.example" })).toBe(403);
  expect(await statusWith({ "x-forwarded-for": "203.0.113.9" })).toBe(401);
});
