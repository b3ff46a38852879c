import { MemorySaver } from "@langchain/langgraph";
import { ChatOpenAI } from "@langchain/openai";
import { createAgent, tool } from "langchain";
import { expect, test } from "vitest";
import { z } from "zod";
import { createTools } from "../../src/agent-tools/index.js";
import { research } from "../../src/index.js";
import { openMcp } from "../support/mcp.js";
import { serveModel } from "../support/model.js";
import { serveToolCaller } from "../support/tool-caller.js";
import { against, serveWeb, TIDES } from "../support/web.js";

function agentOn(caller, tools, options) {
  const model = new ChatOpenAI({ model: "agent", apiKey: "none", configuration: { baseURL: caller.url("/v1") } });
  return createAgent({ model, tools, ...options });
}
const ask = { messages: [{ role: "user", content: "What causes tides?" }] };

test("LangChain gets the same tools and the same replies as MCP", async () => {
  await using web = await serveWeb(TIDES);
  const options = against(web);
  await using mcp = await openMcp(options);
  const tools = createTools(options);
  const read = tools.find(({ name }) => name === "read");

  expect(tools.map(({ name }) => name)).toEqual(await mcp.names());
  for (const url of [web.url("/moon"), web.url("/gone")]) {
    expect(await read.invoke({ url })).toBe((await mcp.call("read", { url })).text);
  }
});

test("an agent with a thread of its own researches, after mending a wrong call", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  await using caller = await serveToolCaller([
    () => ["search", { query: "tides" }],
    () => ["research", { question: "What causes tides?" }],
  ]);
  const agent = agentOn(caller, createTools(against(web, model)), { checkpointer: new MemorySaver() });
  const progress = [];
  const handleCustomEvent = (name, { message }) => progress.push(`${name}: ${message}`);

  const { messages } = await agent.invoke(ask, {
    configurable: { thread_id: "1" },
    callbacks: [{ handleCustomEvent }],
  });

  const [wrong, report] = messages.filter(({ type }) => type === "tool").map(({ text }) => text);
  expect(wrong).toContain("queries");
  expect(report).toMatch(/status: done[\s\S]*gravity of the Moon/);
  expect(progress[0]).toMatch(/^sourcebound_progress: .* sources?$/);
});

test("a run goes on after the agent's turn has ended", async () => {
  await using web = await serveWeb(TIDES);
  await using caller = await serveToolCaller([() => ["research", { question: "What causes tides?", waitSeconds: 0 }]]);
  let turn;
  await using model = await serveModel({}, { intercept: () => turn.then(() => undefined) });
  const tools = createTools(against(web, model));

  turn = agentOn(caller, tools).invoke(ask);
  const runId = /run: (\S+)\nstatus: running/.exec((await turn).messages.at(-1).text)[1];

  expect(await tools.find(({ name }) => name === "research_result").invoke({ runId })).toContain("status: done");
});

test("research() works inside an agent's own tool", async () => {
  await using web = await serveWeb(TIDES);
  await using caller = await serveToolCaller([() => ["ask", {}]]);
  const report = async () => (await research("What causes tides?", against(web))).report;
  const own = tool(report, { name: "ask", description: "Ask about tides", schema: z.object({}) });

  expect((await agentOn(caller, [own]).invoke(ask)).messages.at(-1).text).toContain("gravity of the Moon");
});
