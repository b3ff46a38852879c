import { awaitAllCallbacks } from "@langchain/core/callbacks/promises";
import { BaseRetriever } from "@langchain/core/retrievers";
import { RunCollectorCallbackHandler } from "@langchain/core/tracers/run_collector";
import { ChatOpenAI } from "@langchain/openai";
import { createAgent } from "langchain";
import { expect, test, vi } from "vitest";
import { createTools } from "../../../src/agent-tools/index.js";
import { createResearchGraph } from "../../../src/index.js";
import { serveModel } from "../../support/model.js";
import { serveToolCaller } from "../../support/tool-caller.js";
import { against, serveWeb, TIDES } from "../../support/web.js";

const QUESTION = "What causes tides?";
const ask = { messages: [{ role: "user", content: QUESTION }] };

function agentOn(caller, tools) {
  const configuration = { baseURL: caller.url("/v1") };
  const model = new ChatOpenAI({ model: "agent", apiKey: "none", disableStreaming: true, configuration });
  return createAgent({ model, tools });
}

/** Each span of the one tree that `work` left, as the names that lead to it. */
async function traceOf(work) {
  const collector = new RunCollectorCallbackHandler();
  await work({ callbacks: [collector] });
  await awaitAllCallbacks();
  expect(collector.tracedRuns).toHaveLength(1);
  const spansOf = (run, above) => {
    const path = [...above, run.name];
    return [{ ...run, path: path.join(" > ") }, ...run.child_runs.flatMap((child) => spansOf(child, path))];
  };
  return spansOf(collector.tracedRuns[0], []);
}

test("the graph leaves one tree, in which every call, search and page is named and under its own step", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  class Handbook extends BaseRetriever {
    lc_namespace = [];
    _getRelevantDocuments = async () => [];
  }
  const graph = createResearchGraph(against(web, model, { depth: 1, search: ["searxng", new Handbook()] }));

  const spans = await traceOf((config) => graph.invoke(ask, config));

  const at = (path) => spans.filter((span) => span.path === `sourcebound > ${path}`);
  expect(spans.filter(({ run_type }) => run_type === "llm")).toHaveLength(model.calls.length);
  expect(at("plan > research_plan")).toHaveLength(1);
  expect(at("search > search_sources").map(({ inputs }) => inputs.query)).toEqual(web.queries());
  expect(at("search > search_sources > Handbook")).toHaveLength(web.queries().length);
  expect(
    at("fetch > read_page")
      .map(({ inputs }) => inputs.url)
      .sort(),
  ).toEqual(web.pagesRead().map(web.url).sort());
  expect(
    at("extract").map(({ child_runs }) => child_runs.filter(({ name }) => name === "source_notes").length),
  ).toEqual([1, 1, 1]);
  expect(at("chunk-report > write_text")).not.toEqual([]);
});

test("the research tool's run is in its agent's tree", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  await using caller = await serveToolCaller([() => ["research", { question: QUESTION, depth: 1 }]]);

  const spans = await traceOf((config) => agentOn(caller, createTools(against(web, model))).invoke(ask, config));

  const ours = spans.filter(({ path }) => path.includes("> research > sourcebound >"));
  expect(ours.filter(({ run_type }) => run_type === "llm")).toHaveLength(model.calls.length);
  expect(ours.filter(({ name }) => name === "read_page")).toHaveLength(3);
});

test("but not in its agent's conversation", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  await using caller = await serveToolCaller([() => ["research", { question: QUESTION, depth: 1 }]]);
  const agent = agentOn(caller, createTools(against(web, model)));
  const nodes = new Set();

  for await (const [, [, { langgraph_node }]] of await agent.stream(ask, { streamMode: "messages", subgraphs: true })) {
    nodes.add(langgraph_node);
  }

  expect([...nodes].filter((node) => node !== "model_request")).toEqual(["tools"]);
});

test("a run outlives the event stream of the turn that started it", async () => {
  await using web = await serveWeb(TIDES);
  await using caller = await serveToolCaller([() => ["research", { question: QUESTION, waitSeconds: 0 }]]);
  let turn;
  await using model = await serveModel({}, { intercept: () => turn.then(() => undefined) });
  const tools = createTools(against(web, model));
  using warned = vi.spyOn(console, "warn");

  turn = (async () => {
    let reply;
    for await (const { event, data } of agentOn(caller, tools).streamEvents(ask, { version: "v2" })) {
      if (event === "on_tool_end") reply = data.output.text;
    }
    return /run: (\S+)/.exec(reply)[1];
  })();

  const runId = await turn;
  expect(await tools.find(({ name }) => name === "research_result").invoke({ runId })).toContain("status: done");
  expect(warned).not.toHaveBeenCalled();
});
