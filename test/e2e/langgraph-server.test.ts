import { Client } from "@langchain/langgraph-sdk";
import { afterAll, beforeAll, expect, test } from "vitest";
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

test("without a key it answers Studio and this machine, but no other site", async () => {
  const statusWith = async (headers) => (await rawRequest(`${server.origin}/threads`, headers, "{}")).status;

  for (const origin of ["https://smith.langchain.com", "https://eu.smith.langchain.com", "http://localhost:3000"])
    expect(await statusWith({ origin, "x-auth-scheme": "langsmith" })).toBe(200);
  expect(await statusWith({ origin: "https://smith.langchain.com.example" })).toBe(403);
  expect(await statusWith({ host: "tunnel.example" })).toBe(403);
  expect(await statusWith({ "x-forwarded-for": "203.0.113.9" })).toBe(401);
});
