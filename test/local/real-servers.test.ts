// The model writes nonsense. These tests show that we speak each server's protocol, not that a report is good.
import { readFileSync } from "node:fs";
import { ChatOllama } from "@langchain/ollama";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { z } from "zod";
import { askJson } from "../../src/llm/ask.js";
import { callModel } from "../../src/llm/call-model.js";
import { bindModel } from "../llm/bound-model.js";
import { runCli } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { article, serveWeb } from "../support/web.js";
import { MODEL, startLlamaCpp, startOllama } from "./servers.js";

/** Digits are a token each, so our estimate falls short and the server must refuse the prompt. A smaller room gets a greeting. */
const overflowing = (window) => (room) => (room > window * 0.8 ? "7".repeat(room * 3 - 30) : "Hello");

/** Only a server that enforces the schema gets this answer out of so small a model, and then it always does. */
const ANSWER = { body: "the gravity of the Moon and of the Sun" };
const Shape = z.object({ body: z.enum([ANSWER.body]) });
const ask = ({ bound }, spec) =>
  askJson(bound, "cause", Shape, { system: "Be brief.", user: () => "What causes tides?", outputTokens: 100, ...spec });

let ollama;
beforeAll(async () => {
  ollama = await startOllama();
});
afterAll(() => ollama?.[Symbol.asyncDispose]());

/** One call, since `askJson` may try a cut reply again with more room, depending on how the model began it. */
async function replyWithin({ bound }, maxTokens) {
  const prompt = { system: "Be brief.", user: "What causes tides?" };
  const format = { name: "cause", schema: z.toJSONSchema(Shape) };
  const request = { prompt, format, maxTokens, thinkingTokens: 0, room: 0, isShortened: false };
  return (await callModel(bound, { identity: prompt, requests: () => [request].values() })).reply;
}

async function expectToWork(model) {
  expect(await replyWithin(model, 5)).toMatchObject({ cutShort: true, usage: { outputTokens: 5 } });
  expect(await ask(model)).toEqual(ANSWER);
  expect(await model.usage()).toMatchObject({ usd: 0, inputTokens: expect.toSatisfy((count) => count < 200) });
  expect(model.connection.capabilities.without).toEqual([]);
}

describe("Ollama", () => {
  const loadedWindow = async () => (await (await fetch(`${ollama.origin}/api/ps`)).json()).models[0].context_length;

  test.each([
    ["--base-url", () => bindModel({ baseUrl: ollama.baseUrl, model: MODEL, budget: 0.25 })],
    [
      "--model ollama:NAME",
      () => bindModel({ model: `ollama:${MODEL}`, budget: 0.25 }, { OLLAMA_HOST: ollama.origin }),
    ],
    ["ChatOllama", () => bindModel({ model: new ChatOllama({ model: MODEL, baseUrl: ollama.origin }), budget: 0.25 })],
  ])("by %s keeps to a schema and a limit, for nothing, in the model's whole window", async (_, bind) => {
    await expectToWork(await bind());

    expect(await loadedWindow()).toBe(8192);
  });

  test("refuses a prompt that is too long instead of cutting it, and gets a shorter one", async () => {
    const model = await bindModel({ baseUrl: ollama.baseUrl, model: MODEL, context: 3000 });

    await ask(model, { user: overflowing(3000) });

    expect(model.connection.capabilities.window).toBeLessThan(3000);
    expect((await model.usage()).inputTokens).toBeLessThan(100);
    expect(await loadedWindow()).toBe(3000);
  });

  test("names a model that it lacks", async () => {
    const model = await bindModel({ baseUrl: ollama.baseUrl, model: "qwen3" });

    await expect(ask(model)).rejects.toThrow(/'qwen3' not found\. Check --model/);
  });

  test("runs the README's line, with only the model's name and address changed", async () => {
    const readme = readFileSync("README.md", "utf8");
    const [, question, flags] = /^npm start -- "(.*)" (--budget .*)$/m.exec(readme);
    const [local] = /--base-url http:\/\/localhost:11434\/v1 --model \S+/.exec(readme);
    const changed = local.replace("http://localhost:11434", ollama.origin).replace(/\S+$/, MODEL);
    const page = article(
      "Heat pumps",
      "Heat pumps are worth it in cold climates, where they cut heating bills by a third.",
    );
    await using web = await serveWeb({ "/heat-pumps": page }, { search: () => ["/heat-pumps"] });
    using folder = makeFolder();
    const env = {
      SEARXNG_URL: web.origin,
      SOURCEBOUND_SEARCH: "searxng",
      SOURCEBOUND_ALLOW_PRIVATE: "1",
      SOURCEBOUND_HOST_DELAY: "0",
      SOURCEBOUND_EMBEDDINGS: "none",
      // These keep the run to minutes: a small model may ramble up to the limit, which is a share of the window.
      SOURCEBOUND_EFFORT: "quick",
      SOURCEBOUND_DEPTH: "1",
      SOURCEBOUND_CONTEXT: "3000",
    };

    const { status, stderr } = await runCli([question, ...`${changed} ${flags}`.split(" ")], { cwd: folder.path, env });

    expect(stderr).toContain(`${MODEL} at ${new URL(ollama.origin).host}`);
    expect(stderr).toMatch(/Done · .* · \$0(\.0+)? · [\d,]+ tokens/);
    expect(status).toBe(0);
    expect(readFileSync(folder.file("report.html"), "utf8")).toContain("cut heating bills by a third");
    expect(ollama.log()).not.toContain("truncating input prompt");
  });
});

describe("llama.cpp", () => {
  const bind = ({ baseUrl }, options) => bindModel({ baseUrl, model: "any-name", budget: 0.25, ...options });

  test("says its window and slots, and keeps to a schema and a limit, for nothing", async () => {
    await using server = await startLlamaCpp(ollama.gguf, "--ctx-size", "6144", "--parallel", "2");
    const model = await bind(server);

    expect(model.connection.model).toMatchObject({ window: 3072, concurrency: 2 });
    await expectToWork(model);
  });

  test("takes the fields that turn thinking off, and corrects a window that was given too large", async () => {
    await using server = await startLlamaCpp(ollama.gguf, "--ctx-size", "2048");
    const model = await bind(server, { model: "qwen3", context: 8000 });

    await ask(model, { user: overflowing(3000) });

    expect(model.connection.capabilities).toMatchObject({ window: 2048, without: [], unaskedThinkingTokens: 0 });
  });

  test("answers more calls at once than its shared window holds", async () => {
    await using server = await startLlamaCpp(ollama.gguf, "--ctx-size", "512");
    // So small a window keeps the test short, and would be refused if the server were believed.
    const model = await bind(server, { concurrency: 4, context: 2048 });

    const replies = await Promise.all([..."1234"].map((digit) => ask(model, { user: () => digit.repeat(150) })));

    expect(replies).toEqual(Array(4).fill(ANSWER));
    expect(server.log()).toContain("Context size has been exceeded");
    expect(model.connection.capabilities.window).toBe(2048);
  });
});
