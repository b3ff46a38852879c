import { Client } from "@modelcontextprotocol/sdk/client/index.js";
import { StreamableHTTPClientTransport } from "@modelcontextprotocol/sdk/client/streamableHttp.js";
import { expect, test, vi } from "vitest";
import { makeFolder } from "../support/folder.js";
import { serveModel } from "../support/model.js";
import { serveApi } from "../support/server.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const question = "What causes tides?";

async function connect({ origin, key }) {
  const client = new Client({ name: "test", version: "1" });
  const requestInit = { headers: key ? { authorization: `Bearer ${key}` } : {} };
  await client.connect(new StreamableHTTPClientTransport(new URL("/mcp", origin), { requestInit }));
  return {
    tools: async () => (await client.listTools()).tools.map(({ name }) => name),
    async call(name, input, options?) {
      const { content, isError } = await client.callTool({ name, arguments: input }, undefined, options);
      return { text: content[0].text, isError };
    },
    close: () => client.close(),
    [Symbol.asyncDispose]: () => client.close(),
  };
}

test("research over MCP tells its progress, and is a run of the key's like any other", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  await using api = await serveApi(against(web, model, { ceiling: { depth: 1 } }));
  const caller = await api.withKey();
  await using mcp = await connect(caller);
  const onprogress = vi.fn();

  const { text } = await mcp.call("research", { question, depth: 9 }, { onprogress });

  const [{ runId }] = (await caller.get("/v1/runs")).body.runs;
  expect(text).toContain("gravity of the Moon");
  expect(onprogress).toHaveBeenCalled();
  expect((await caller.get(`/v1/runs/${runId}`)).body.options.depth).toBe(1);
  expect((await caller.get("/v1/usage")).body.month.usd).toBeCloseTo(model.bill.usd, 9);
});

test("the tools on offer follow the key's scopes, and never include the workspace", async () => {
  using workspace = makeFolder();
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web, undefined, { workspace: workspace.path }));
  await using full = await connect(await api.withKey());
  await using reader = await connect(await api.withKey({ scopes: ["read"] }));

  expect(await full.tools()).toEqual(expect.arrayContaining(["search", "read", "research", "check_claims"]));
  expect((await full.tools()).filter((name) => name.startsWith("workspace"))).toEqual([]);
  expect((await reader.tools()).filter((name) => !name.startsWith("notebook"))).toEqual(["research_result"]);
  expect((await reader.call("search", { queries: ["tides"] })).isError).toBe(true);
  expect(web.requests).toEqual([]);
  await expect(connect(api)).rejects.toThrow("needs an access key");
});

test("no tool reaches another key's run or notebook", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const ann = await api.withKey();
  const done = await ann.finish(question, { notebook: "private" });
  const paused = await ann.reaches(await ann.start(question, { review: true }), "paused");
  await using own = await connect(ann);
  await using other = await connect(await api.withKey());
  const recall = ["notebook_recall", { notebook: "private", question }];

  const replies = [await other.call(...recall)];
  for (const { runId } of [done, paused])
    for (const tool of ["research", "research_result", "research_cancel"])
      replies.push(await other.call(tool, { runId }));

  expect(replies.filter(({ isError, text }) => !isError || text.includes("Moon"))).toEqual([]);
  expect((await ann.get(`/v1/runs/${paused.runId}`)).body.status).toBe("paused");
  expect((await own.call("research_result", { runId: done.runId })).text).toContain("Moon");
  expect((await own.call(...recall)).text).toContain("Moon");
});

test("spending and rate limits hold, and a batch cannot get around them", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const caller = await api.withKey({ monthlyBudget: 0.5, rate: 10 });
  await using mcp = await connect(caller);
  const ping = { jsonrpc: "2.0", id: 1, method: "ping" };

  const refused = await mcp.call("research", { question });
  const batch = await caller.post("/mcp", [ping, ping], { accept: "application/json, text/event-stream" });

  expect(refused).toEqual({ isError: true, text: expect.stringContaining("$0.50 left this month") });
  expect([batch.status, batch.body.error.message]).toEqual([400, expect.stringContaining("not a batch")]);
  await expect(Promise.all(Array.from({ length: 10 }, mcp.tools))).rejects.toThrow("10 requests a minute");
});

test("a client that leaves ends its own call, but a run goes on until it is cancelled", async () => {
  let isFetching = false;
  const respond = (_request, response) => {
    isFetching = true;
    response.on("close", () => (isFetching = false));
  };
  await using web = await serveWeb({ "/slow": { html: "", unlisted: true, respond } });
  await using model = await serveModel({}, { intercept: () => "hang" });
  await using api = await serveApi(against(web, model, { fetchTimeout: 600 }));
  const leaving = await connect(api);
  const calls = Promise.allSettled([
    leaving.call("read", { url: web.url("/slow") }),
    leaving.call("research", { question }),
  ]);
  await vi.waitFor(() => expect([isFetching, model.load.now]).toEqual([true, 1]), 20_000);

  await leaving.close();
  await calls;

  await vi.waitFor(() => expect(isFetching).toBe(false), 20_000);
  const [{ runId, status }] = (await api.get("/v1/runs")).body.runs;
  expect(status).toBe("running");
  await using back = await connect(api);
  expect((await back.call("research_cancel", { runId })).text).toContain("cancelled");
});
