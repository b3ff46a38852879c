import { expect, test } from "vitest";
import { isThisMachine } from "../../src/common/is-this-machine.js";
import { llamaRoutes, ollamaRoutes } from "../support/dialects.js";
import { sendJson, serve } from "../support/http.js";
import { refuse, serveModel } from "../support/model.js";
import { skipWaits } from "../support/waits.js";
import { ANSWER, ANSWERS, answered, bindModel, filling, roomFor } from "./bound-model.js";

const NAME = "deepseek-r1:8b";
const LM_STUDIO = { models: [{ key: NAME, loaded_instances: [{ id: NAME, config: { context_length: 12_000 } }] }] };
const unpriced = (server, options) => bindModel({ baseUrl: server.url("/v1"), model: NAME, ...options });

test.each([
  ["Ollama", ollamaRoutes({ window: 131_072 }), { window: 16_384, concurrency: 1 }],
  ["Ollama, with a short model", ollamaRoutes({ window: 8192 }), { window: 8192 }],
  ["Ollama, with a Modelfile", ollamaRoutes({ window: 131_072, parameters: "num_ctx    40000" }), { window: 40_000 }],
  ["llama.cpp", llamaRoutes({ window: 6000, slots: 2 }), { window: 6000, concurrency: 2 }],
  ["llama.cpp, with its shared slots", llamaRoutes({ window: 8192, slots: 4 }), { window: 8192, concurrency: 1 }],
  ["LM Studio", { "/api/v1/models": LM_STUDIO }, { window: 12_000, concurrency: 1 }],
  ["vLLM", { "/v1/models": { data: [{ id: NAME, max_model_len: 20_000 }] } }, { window: 20_000 }],
  ["a server that says nothing", {}, { window: 8192, windowIsGuess: true }],
])("%s is not taken for the hosted model of that name, and costs nothing under a budget", async (_, routes, facts) => {
  await using server = await serveModel(ANSWERS, { routes });
  const model = await unpriced(server, { budget: 0.25 });

  expect(await model.json()).toEqual(ANSWER);
  expect(model.connection.model).toMatchObject(facts);
  expect(await model.usage()).toMatchObject({ usd: 0, inputTokens: server.bill.inputTokens });
});

test.each([
  ["a gateway", "qwen3", { "/v1/models": { data: [{ id: "qwen3", owned_by: "openai" }] } }],
  ["a hosted member of an open family", "qwen3-max-next", {}],
  ["an unknown name", "house-model", {}],
  ["Ollama's cloud", "big:cloud", ollamaRoutes({ window: 8192, remote_host: "https://cloud.test" })],
])("%s on this machine is not taken to be free", async (_, model, routes) => {
  await using server = await serveModel(ANSWERS, { routes });

  await expect(unpriced(server, { model, budget: 0.25 })).rejects.toThrow(/price of .* is unknown.*0,0/);
});

test("Ollama is told the window, the same in every call, and never to cut a prompt", async () => {
  await using server = await serveModel(ANSWERS, { routes: ollamaRoutes({ window: 131_072 }) });
  const model = await unpriced(server, { context: 24_000 });

  await model.json({ user: filling(20_000) });
  await model.text();

  expect(server.calls.map(({ url, body }) => [url.pathname, body.options.num_ctx, body.truncate])).toEqual(
    Array(2).fill(["/api/chat", 24_000, false]),
  );
  expect(server.calls[0].body.format).toMatchObject({ required: ["answer"] });
});

test("a window that no prompt would fit is refused before the run", async () => {
  await using server = await serveModel(ANSWERS, { routes: llamaRoutes({ window: 1024, slots: 2 }) });

  await expect(unpriced(server)).rejects.toThrow(/1024 tokens a call, which is too small/);
});

test("slots that share one window get fewer calls at once, and prompts keep their size", async () => {
  skipWaits();
  const intercept = roomFor(1, refuse(500, { code: 500, message: "Context size has been exceeded." }));
  await using server = await serveModel(ANSWERS, { intercept, routes: llamaRoutes({ window: 8192, slots: 8 }) });
  const model = await unpriced(server);

  expect(answered(await model.many(20))).toBe(20);
  expect(model.connection.capabilities.window).toBe(8192);
  expect(server.calls.length).toBeLessThan(40);
});

test.each(["HTTP_PROXY", "all_proxy"])("with %s set, nothing for this machine goes to the proxy", async (variable) => {
  await using proxy = await serve((_, response) => sendJson(response, {}, 502));
  await using server = await serveModel(ANSWERS);

  for (const host of ["127.0.0.1", "localhost"]) {
    const baseUrl = server.url("/v1").replace("127.0.0.1", host);
    expect(await (await bindModel({ ...server.options, baseUrl }, { [variable]: proxy.origin })).json()).toEqual(
      ANSWER,
    );
  }
  expect(proxy.requests).toEqual([]);
});

test("every spelling of this machine is known, and no other host passes for it", () => {
  const isHere = (host) => isThisMachine(new URL(`http://${host}`).hostname);
  const here = ["LOCALHOST.", "a.localhost", "127.8.0.1", "127.1", "[::1]", "[::ffff:127.0.0.1]", "0.0.0.0"];
  const elsewhere = ["localhost.a.test", "notlocalhost", "127.0.0.1.a.test", "10.0.0.1", "[::2]", "[::ffff:10.0.0.1]"];

  expect([...here, ...elsewhere].filter(isHere)).toEqual(here);
});
