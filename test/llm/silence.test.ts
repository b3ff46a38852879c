import { createRequire } from "node:module";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { OutageError } from "../../src/common/errors.js";
import { untilSilent } from "../../src/llm/silence.js";
import { serveModel } from "../support/model.js";
import { asEvent } from "../support/model-protocols.js";
import { skipWaits } from "../support/waits.js";
import { ANSWER, ANSWERS, bindModel } from "./bound-model.js";

describe("the time limit", () => {
  beforeEach(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
  afterEach(() => vi.useRealTimers());

  /** A call that never ends by itself, with a limit of a minute. */
  function startCall(place = "here") {
    const call = {};
    const work = (attempt) => new Promise(() => Object.assign(call, attempt));
    untilSilent({ name: "m", place, timeoutMs: 60_000 }, new AbortController().signal, work).catch(() => undefined);
    return call;
  }
  async function everyHalfMinute(times, act) {
    for (let i = 0; i < times; i++) {
      await vi.advanceTimersByTimeAsync(30_000);
      act();
    }
  }

  test("is on silence, not on length", async () => {
    const call = startCall();

    await everyHalfMinute(100, call.onProgress);
    expect(call.signal.aborted).toBe(false);
    await vi.advanceTimersByTimeAsync(60_000);

    expect(call.signal.reason.message).toMatch(/no reply within 60 s/);
  });

  test("spares a call that waits its turn while the server answers another", async () => {
    const [served, queued, elsewhere] = [startCall(), startCall(), startCall("there")];

    await everyHalfMinute(10, served.onProgress);

    expect([queued.signal.aborted, elsewhere.signal.aborted]).toEqual([false, true]);
    await vi.runAllTimersAsync();
  });

  test("is put off by keep-alives, but not for ever", async () => {
    const call = startCall();

    await everyHalfMinute(10, call.onKeepAlive);
    expect(call.signal.aborted).toBe(false);
    await everyHalfMinute(40, call.onKeepAlive);

    expect(call.signal.aborted).toBe(true);
  });
});

test.each(["before its headers", "within its body"])("a reply may pause for over five minutes %s", async (where) => {
  // The HTTP client has time limits and a clock of its own.
  const { tick } = createRequire(import.meta.url)("undici/lib/util/timers.js");
  const turn = () => new Promise((resolve) => setTimeout(resolve, 20));
  async function intercept(_, response) {
    if (where === "within its body") response.write(": busy\n\n");
    await turn();
    tick(1000);
    tick(315_000);
    await turn();
    response.end(asEvent({ choices: [{ delta: { content: JSON.stringify(ANSWER) }, finish_reason: "stop" }] }));
    return "answered";
  }
  await using server = await serveModel(ANSWERS, { intercept });

  expect(await (await bindModel({ ...server.options, modelTimeout: "20m" })).json()).toEqual(ANSWER);
  expect(server.calls).toHaveLength(1);
});

test("a server that hangs stops the run, and the lost call is charged as reserved", async () => {
  skipWaits();
  await using server = await serveModel(ANSWERS, { intercept: () => "hang" });
  const model = await bindModel({ ...server.options, modelTimeout: 0.05 });

  const failure = await model.json().catch((error) => error);

  expect(failure).toBeInstanceOf(OutageError);
  expect(failure.message).toMatch(/no reply within 0.05 s.*--model-timeout/);
  expect((await model.usage()).outputTokens).toBeGreaterThanOrEqual(500);
});

test("a server that ignores the output limit is hung up on", async () => {
  function intercept(_, response) {
    response.write(asEvent({ choices: [{ delta: { content: "la ".repeat(20_000) } }] }).repeat(3));
    return "hang";
  }
  await using server = await serveModel(ANSWERS, { intercept });

  await expect((await bindModel(server.options)).text()).rejects.toThrow(/ignored the output limit/);
  await vi.waitFor(() => expect(server.load.now).toBe(0), 10_000);
});
