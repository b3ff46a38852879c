import { SimpleChatModel } from "@langchain/core/language_models/chat_models";
import { ChatOpenAI } from "@langchain/openai";
import { initChatModel } from "langchain";
import { expect, test } from "vitest";
import { research } from "../../src/index.js";
import { serveModel } from "../support/model.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";
const KEY = "sk-test-0123456789abcdef";

const at = (server) => ({ model: "gpt-6-luna", apiKey: KEY, configuration: { baseURL: server.url("/v1") } });

async function researchWith(model) {
  await using web = await serveWeb(TIDES);
  return await research(QUESTION, against(web, undefined, { model, depth: 1 }));
}

/** Retries by itself, as LangChain's integrations do, and fails with its key in the message. */
class Failing extends SimpleChatModel {
  apiKey = KEY;
  maxTokens = 4096;
  tries = { count: 0 };
  _llmType() {
    return "failing";
  }
  _call() {
    return this.caller.call(async () => {
      this.tries.count++;
      throw new Error(`No reply from /generate?key=${KEY}`);
    });
  }
}

test("a model from initChatModel is priced and limited as the one that it stands for", async () => {
  await using server = await serveModel({}, { price: [0.1, 0.5] });
  const { model: name, ...fields } = at(server);

  const { usage, manuscript } = await researchWith(await initChatModel(`openai:${name}`, fields));

  expect(manuscript.writtenBy).toBe(name);
  expect(server.calls.filter(({ maxTokens }) => !maxTokens)).toEqual([]);
  expect(usage.usd).toBeCloseTo(server.bill.usd, 9);
});

test("a model that is set to give several replies is asked for one", async () => {
  await using server = await serveModel();

  await researchWith(new ChatOpenAI({ ...at(server), n: 3 }));

  expect(new Set(server.calls.map(({ body }) => body.n))).toEqual(new Set([1]));
});

test("a model makes no retry of its own, which the budget would not see", async () => {
  const model = new Failing({ maxRetries: 1 });

  const { usage } = await researchWith(model);

  expect(usage.modelCalls).toBeGreaterThan(0);
  expect(model.tries.count).toBe(usage.modelCalls);
});

test("a key in a model's error reaches no warning", async () => {
  const result = await researchWith(new Failing({ maxRetries: 0 }));

  expect(result.warnings[0]).toContain("No reply from /generate");
  expect(JSON.stringify(result)).not.toContain(KEY);
});

test("a wrapper that could hide calls from the budget is refused", async () => {
  await using server = await serveModel();
  const chat = new ChatOpenAI(at(server));

  for (const wrapper of [chat.withRetry(), chat.withFallbacks([chat])]) {
    await expect(researchWith(wrapper)).rejects.toThrow(/Pass the model itself/);
  }
  expect(server.requests).toEqual([]);
});
