import { describe, expect, test, vi } from "vitest";
import { isRecoverable, OutageError } from "../../src/common/errors.js";
import { research } from "../../src/index.js";
import { serve } from "../support/http.js";
import { refuse, serveModel } from "../support/model.js";
import { asEvent } from "../support/model-protocols.js";
import { skipWaits } from "../support/waits.js";
import { against, harbours, serveWeb } from "../support/web.js";
import { ANSWER, ANSWERS, answered, bindModel, filling, roomFor } from "./bound-model.js";

const QUESTION = "What height do the tides reach?";

const TROUBLES = {
  503: () => refuse(503, { message: "Busy" }),
  500: () => refuse(500, { message: "Oops" }),
  502: () => ({ status: 502, body: "Bad gateway" }),
  429: () => refuse(429, { code: "rate_limit_exceeded" }),
  "402 for calls in flight": () => refuse(402, { message: "in_flight_budget_exhausted" }, { "retry-after": "3" }),
  "a reset": () => "reset",
  "an error inside a 200": () => refuse(200, { code: 502, message: "Upstream died" }),
  "a stream that stops halfway"(_, response) {
    response.end(asEvent({ choices: [{ delta: { content: '{"answer": "The M' } }] }));
    return "answered";
  },
};

describe.each(Object.keys(TROUBLES))("%s", (trouble) => {
  async function troubledFor(ms) {
    const time = skipWaits();
    const server = await serveModel(ANSWERS, {
      intercept: (...args) => time.elapsedMs < ms && TROUBLES[trouble](...args),
    });
    return Object.assign(server, { time, model: await bindModel(server.options) });
  }

  test("is waited out for half a minute", async () => {
    await using server = await troubledFor(30_000);

    const outcomes = await server.model.many(6);

    expect(outcomes.map(({ value }) => value)).toEqual(Array(6).fill(ANSWER));
    expect(server.model.warnings.join()).toMatch(/had to wait/);
  });

  test("stops the run if it lasts, after a minute or two and few calls", async () => {
    await using server = await troubledFor(Infinity);

    const outcomes = await server.model.many(20);

    expect(outcomes.every(({ reason }) => reason instanceof OutageError)).toBe(true);
    expect(server.time.elapsedMs).toBeGreaterThanOrEqual(60_000);
    expect(server.time.elapsedMs).toBeLessThan(120_000);
    expect(server.calls.length).toBeLessThan(40);
  });
});

test("a run that an outage stopped resumes, is written by the model, and repeats no finished call", async () => {
  skipWaits();
  let isDown;
  function intercept({ task }) {
    if (task === "section") isDown ??= true;
    return isDown && refuse(503, { message: "Busy" });
  }
  await using web = await serveWeb(harbours(3));
  await using server = await serveModel({}, { intercept });
  const options = against(web, server, { runId: "r", depth: 1 });

  await expect(research(QUESTION, options)).rejects.toThrow(/answered 503: Busy\. That has not passed/);
  isDown = false;
  const { manuscript, warnings, usage } = await research(QUESTION, options);

  const finished = server.calls.filter((call) => call.finished).map(({ system, user }) => system + user);
  expect(manuscript.writtenBy).toBe("scripted");
  expect(warnings).toEqual([]);
  expect(finished).toEqual([...new Set(finished)]);
  expect(usage.usd).toBeCloseTo(server.bill.usd, 9);
});

test("when every connection is reset, little is charged for the calls that were lost", async () => {
  skipWaits();
  await using server = await serveModel(ANSWERS, { intercept: () => server.calls.length > 1 && "reset" });
  const model = await bindModel({ ...server.options, price: [2, 10] });
  await model.json();

  const outcomes = await model.many(30, { user: filling(3000) });

  const lost = server.calls.filter(({ tokens }) => tokens > 1000).length;
  expect(outcomes.every(({ reason }) => reason instanceof OutageError)).toBe(true);
  expect(lost).toBeLessThanOrEqual(8);
  expect((await model.usage()).usd).toBeLessThan(0.025 * lost + 0.01);
});

test("resets that spare only tiny calls stop the run too", async () => {
  skipWaits();
  await using server = await serveModel(ANSWERS, { intercept: ({ maxTokens }) => maxTokens > 100 && "reset" });

  const outcomes = await (await bindModel({ ...server.options, concurrency: 1 })).many(20);

  expect(outcomes.at(-1).reason).toBeInstanceOf(OutageError);
  expect(server.calls.filter(({ maxTokens }) => maxTokens > 100).length).toBeLessThanOrEqual(6);
});

test.each([500, "a reset"])("a prompt that alone brings %s costs only its own step", async (trouble) => {
  skipWaits();
  await using server = await serveModel(ANSWERS, {
    intercept: ({ system }) => system === "Poison" && TROUBLES[trouble](),
  });
  const model = await bindModel(server.options);

  const failure = await model.json({ system: "Poison" }).catch((error) => error);

  expect(isRecoverable(failure)).toBe(true);
  expect(await model.json()).toEqual(ANSWER);
});

test("a rate limit is waited out for as long as the server asks, and eases the concurrency", async () => {
  const time = skipWaits();
  const intercept = roomFor(2, refuse(429, { code: "rate_limit_exceeded" }, { "retry-after-ms": "30" }));
  await using server = await serveModel(ANSWERS, { intercept });
  const model = await bindModel(server.options);

  expect(answered(await model.many(24))).toBe(24);
  expect(new Set(time.waits)).toEqual(new Set([30]));
  expect(server.calls.length).toBeLessThan(48);
  expect((await model.usage()).modelCalls).toBe(24);
});

test("a prompt that is larger than a minute's allowance of tokens is made smaller", async () => {
  const message = "Request too large for gpt in organization o on tokens per min (TPM): Limit 6000, Requested 9000.";
  await using server = await serveModel(ANSWERS, {
    intercept: ({ tokens }) => tokens > 6000 && refuse(429, { message }),
  });

  expect(await (await bindModel({ ...server.options, context: 50_000 })).json({ user: filling(12_000) })).toEqual(
    ANSWER,
  );
});

test.each([
  [
    "a daily quota",
    {
      status: 429,
      body: [{ error: { details: [{ quotaId: "GenerateRequestsPerDayPerProject", retryDelay: "9s" }] } }],
    },
    /^The daily quota for scripted at .* is used up/,
  ],
  ["a wait of an hour", refuse(429, { message: "Slow down" }, { "retry-after": "3600" }), /asks for a wait of 3600 s/],
  ["spent credit", refuse(429, { type: "insufficient_quota" }), /out of credit/],
  [
    "a model that the key may not use",
    refuse(403, { message: "Project p has no access to model x" }),
    /403: Project p has no access/,
  ],
  ["a model that does not exist", refuse(404, { message: "model 'x' not found" }), /'x' not found\. Check --model/],
  ["an address that serves something else", { status: 200, body: { hello: "world" } }, /Check --base-url/],
])("%s stops the run at once, with the reason", async (_, refusal, reason) => {
  await using server = await serveModel(ANSWERS, { intercept: () => refusal });

  const outcomes = await (await bindModel({ ...server.options, concurrency: 1 })).many(3);

  expect(outcomes.map(({ reason }) => isRecoverable(reason))).toEqual([false, false, false]);
  expect(outcomes[0].reason.message).toMatch(reason);
  expect(server.calls).toHaveLength(1);
});

test("a refused key stops the run before any search, naming the variable but not the key", async () => {
  vi.stubEnv("OPENAI_API_KEY", "sk-wrong");
  await using web = await serveWeb(harbours(1));
  await using server = await serveModel(
    {},
    { intercept: () => refuse(401, { message: "Incorrect API key provided: sk-wrong" }) },
  );

  const error = await research(QUESTION, against(web, server)).catch((thrown) => thrown);

  expect(error.message).toMatch(/refused the key \(401\)\. Check OPENAI_API_KEY\.$/);
  expect(server.calls).toMatchObject([{ headers: { authorization: "Bearer sk-wrong" } }]);
  expect(web.requests).toEqual([]);
});

test("an address where nothing listens is reported within seconds, and costs nothing", async () => {
  const time = skipWaits();
  const gone = await serve(() => undefined);
  await gone[Symbol.asyncDispose]();
  const model = await bindModel({ baseUrl: gone.url("/v1"), model: "m", price: [1, 4] });

  const failure = await model.json().catch((error) => error);

  expect(failure).toBeInstanceOf(OutageError);
  expect(failure.message).toMatch(/^Cannot reach .*ECONNREFUSED/);
  expect(time.elapsedMs).toBeLessThan(3000);
  expect((await model.usage()).usd).toBe(0);
});
