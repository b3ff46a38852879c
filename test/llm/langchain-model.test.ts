import { ChatAnthropic } from "@langchain/anthropic";
import { SimpleChatModel } from "@langchain/core/language_models/chat_models";
import { ChatGoogleGenerativeAI } from "@langchain/google-genai";
import { ChatOllama } from "@langchain/ollama";
import { AzureChatOpenAI, ChatOpenAI } from "@langchain/openai";
import { initChatModel } from "langchain";
import { describe, expect, test } from "vitest";
import { OutageError } from "../../src/common/errors.js";
import { research } from "../../src/index.js";
import { ollamaRoutes } from "../support/dialects.js";
import { refuse, serveModel } from "../support/model.js";
import { skipWaits } from "../support/waits.js";
import { ANSWER, ANSWERS, answered, bindModel, filling } from "./bound-model.js";

const KEY = "sk-test-0123456789abcdef";

const at = (server) => ({ model: "gpt-6-luna", apiKey: KEY, configuration: { baseURL: server.url("/v1") } });

const CLASSES = {
  ChatOpenAI: (server, own) => new ChatOpenAI({ ...at(server), ...own }),
  ChatAnthropic: ({ origin }, own) =>
    new ChatAnthropic({ model: "claude-haiku-4-5", apiKey: KEY, anthropicApiUrl: origin, ...own }),
  "a streaming ChatAnthropic": (server) => CLASSES.ChatAnthropic(server, { streaming: true }),
  ChatGoogleGenerativeAI: ({ origin }) =>
    new ChatGoogleGenerativeAI({ model: "gemini-3.8-flash", apiKey: KEY, baseUrl: origin }),
  ChatOllama: ({ origin }, own) => new ChatOllama({ model: "qwen3:8b", baseUrl: origin, ...own }),
};

describe.each(Object.keys(CLASSES))("%s", (name) => {
  const bind = (server) => bindModel({ model: CLASSES[name](server), budget: 5 });

  test("is limited, given room to think, and charged as billed", async () => {
    await using server = await serveModel(ANSWERS, { thinks: () => 5000 });
    const model = await bind(server);

    expect(await model.json({ needsThought: true })).toEqual(ANSWER);

    expect(server.calls[0].cutShort).toBe(true);
    expect(await model.usage()).toMatchObject({
      inputTokens: server.bill.inputTokens,
      outputTokens: server.bill.outputTokens,
    });
  });

  test("waits out an outage with no retry of its own, and then stops the run", async () => {
    const time = skipWaits();
    await using server = await serveModel(ANSWERS, {
      intercept: () => refuse(503, name === "ChatOllama" ? "Busy" : { message: "Busy" }),
    });
    const model = await bind(server);

    await expect(model.json()).rejects.toBeInstanceOf(OutageError);

    expect(server.calls).toHaveLength(time.waits.length + 1);
    expect((await model.usage()).modelCalls).toBe(0);
  });

  test("gets over a reset", async () => {
    skipWaits();
    await using server = await serveModel(ANSWERS, { intercept: () => server.calls.length === 1 && "reset" });

    expect(await (await bind(server)).json()).toEqual(ANSWER);
  });

  test("reports a refusal as one", async () => {
    const reshape = (reply) => ({
      ...reply,
      choices: [{ message: { role: "assistant", content: "" }, finish_reason: "content_filter" }],
    });
    await using server = await serveModel(ANSWERS, { reshape });

    await expect((await bind(server)).json()).rejects.toMatchObject({ code: "refused" });
  });
});

test("ChatAnthropic thinks within its budget where that is needed, and not elsewhere", async () => {
  const budgetOf = ({ body }) => body.thinking?.budget_tokens ?? 0;
  const intercept = (call) =>
    budgetOf(call) >= call.maxTokens &&
    refuse(400, { message: "`max_tokens` must be greater than `thinking.budget_tokens`" });
  await using server = await serveModel(ANSWERS, { intercept, thinks: budgetOf });
  const chat = CLASSES.ChatAnthropic(server, {
    maxTokens: 16_000,
    thinking: { type: "enabled", budget_tokens: 10_000 },
  });
  const model = await bindModel({ model: chat });

  expect([await model.json({ needsThought: true }), await model.json()]).toEqual([ANSWER, ANSWER]);

  expect(server.calls.map(({ thought }) => thought)).toEqual([10_000, 0]);
  expect(chat).toMatchObject({ maxTokens: 16_000, thinking: { budget_tokens: 10_000 } });
});

test("ChatAnthropic has a long system message marked for its cache, and learns its window", async () => {
  const intercept = ({ tokens }) =>
    tokens > 6000 && refuse(400, { message: `prompt is too long: ${tokens} tokens > 6000 maximum` });
  await using server = await serveModel(ANSWERS, { intercept });
  const model = await bindModel({ model: CLASSES.ChatAnthropic(server) });

  await model.json({ system: "Be brief. ".repeat(500), user: filling(9000) });

  expect(server.calls[0].body.system).toMatchObject([{ cache_control: { type: "ephemeral" } }]);
  expect(model.connection.capabilities.window).toBe(6000);
});

test("ChatGoogleGenerativeAI waits for its retryDelay, and is turned down where thinking is of no use", async () => {
  const time = skipWaits();
  const details = [{ "@type": "type.googleapis.com/google.rpc.RetryInfo", retryDelay: "17s" }];
  const intercept = () =>
    time.elapsedMs < 17_000 && refuse(429, { code: 429, message: "You exceeded your current quota.", details });
  await using server = await serveModel(ANSWERS, { intercept });
  const model = await bindModel({ model: CLASSES.ChatGoogleGenerativeAI(server), concurrency: 1 });

  expect(answered(await model.many(5))).toBe(5);

  expect(time.waits).toEqual([17_000]);
  expect(server.calls[0].body.generationConfig.thinkingConfig).toEqual({ thinkingLevel: "LOW" });
});

test.each([
  [{ numCtx: 3000 }, 3000],
  [{}, 16_384],
])("ChatOllama with %j has a window of %d, and costs nothing", async (own, window) => {
  await using server = await serveModel(ANSWERS, { routes: ollamaRoutes({ window: 40_960, thinks: true }) });
  const model = await bindModel({ model: CLASSES.ChatOllama(server, own), budget: 0.1 });

  await model.json({ user: filling(50_000) });

  const [{ body, tokens, maxTokens }] = server.calls;
  expect(body).toMatchObject({ options: { num_ctx: window }, think: false, truncate: false });
  expect(tokens + maxTokens).toBeLessThanOrEqual(window);
  expect((await model.usage()).usd).toBe(0);
});

test("ChatOllama's overflow teaches the window", async () => {
  const intercept = ({ tokens }) => tokens > 4096 && refuse(400, "the input length exceeds the context length");
  await using server = await serveModel(ANSWERS, { intercept });

  expect(await (await bindModel({ model: CLASSES.ChatOllama(server) })).json({ user: filling(50_000) })).toEqual(
    ANSWER,
  );
});

test("ChatOpenAI is asked for one reply, under the name for the limit that the model takes", async () => {
  const intercept = ({ body }) => "max_tokens" in body && refuse(400, { message: "Unsupported.", param: "max_tokens" });
  await using server = await serveModel(ANSWERS, { intercept });

  await (await bindModel({ model: CLASSES.ChatOpenAI(server, { n: 3, streaming: true }) })).json();

  expect(server.calls.at(-1).body).toMatchObject({ n: 1, stream: false, max_completion_tokens: expect.any(Number) });
});

test("a model keeps its sign-in and its callbacks", async () => {
  await using server = await serveModel(ANSWERS);
  const heard = [];
  const callbacks = (name) => [{ awaitHandlers: true, handleLLMEnd: () => heard.push(name) }];
  const azure = new AzureChatOpenAI({
    azureOpenAIEndpoint: server.origin,
    azureOpenAIApiDeploymentName: "d",
    azureOpenAIApiVersion: "1",
    azureADTokenProvider: async () => "token",
    callbacks: callbacks("own"),
  });

  for (const model of [azure, CLASSES.ChatOpenAI(server).withConfig({ callbacks: callbacks("bound") })]) {
    await (await bindModel({ model })).json();
  }

  expect(server.calls[0].headers.authorization).toBe("Bearer token");
  await expect.poll(() => heard).toEqual(["own", "bound"]);
});

test("a model from initChatModel, and a subclass that ignores its arguments, are named and limited", async () => {
  await using server = await serveModel(ANSWERS);
  const { model: name, ...fields } = at(server);
  class Fixed extends ChatOpenAI {
    constructor() {
      super(at(server));
    }
  }

  for (const chat of [await initChatModel(`openai:${name}`, fields), new Fixed()]) {
    const model = await bindModel({ model: chat });
    await model.json();
    expect(model.connection.model.name).toBe(name);
  }

  expect(server.calls.map(({ maxTokens }) => maxTokens > 0)).toEqual([true, true]);
});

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

test("any other model makes no retry of its own, and a key in its error reaches no message", async () => {
  const chat = new Failing({ maxRetries: 1 });

  await expect((await bindModel({ model: chat })).json()).rejects.toThrow(/No reply from \/generate\?key=…\.$/);
  expect(chat.tries.count).toBe(1);
});

test("a wrapper that could hide calls from the budget is refused", async () => {
  await using server = await serveModel();
  const chat = new ChatOpenAI(at(server));

  for (const model of [chat.withRetry(), chat.withFallbacks([chat])]) {
    await expect(research("What causes tides?", { model })).rejects.toThrow(/Pass the model itself/);
  }
  expect(server.requests).toEqual([]);
});
