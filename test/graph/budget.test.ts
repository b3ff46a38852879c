import { ChatOpenAI } from "@langchain/openai";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { OutageError } from "../../src/common/errors.js";
import { research } from "../../src/index.js";
import { makeFolder } from "../support/folder.js";
import { refuse, serveModel } from "../support/model.js";
import { gap, USUAL_REPLIES } from "../support/scripted-model.js";
import { freshHome } from "../support/services.js";
import { skipWaits } from "../support/waits.js";
import { against, article, harbours, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What height do the tides reach?";

/** A script whose every reply is padded to a share of what the call allows. */
function padded(share, bytesPerToken = 4) {
  const pad = ({ maxTokens }, usual) => {
    const text = typeof usual === "string" ? usual : JSON.stringify(usual);
    return text.padEnd(Math.floor(maxTokens * bytesPerToken * share));
  };
  let round = 0;
  const gaps = (call) => pad(call, gap("more", `tides height round${++round}`));
  return { ...Object.fromEntries(Object.keys(USUAL_REPLIES).map((task) => [task, pad])), gaps };
}

test("with a tiny budget and the longest replies, the server's bill stays within it and the report is still written", async () => {
  await using web = await serveWeb(harbours(40));
  await using model = await serveModel(padded(1));

  const { usage, stopReason, manuscript, report } = await research(QUESTION, against(web, model, { budget: 0.08 }));

  expect(model.bill.usd).toBeLessThanOrEqual(0.08);
  expect(stopReason).toBe("budget");
  expect(manuscript.writtenBy).toBe("scripted");
  expect(Object.values(usage.byNode).reduce((sum, { usd }) => sum + usd, 0)).toBeCloseTo(model.bill.usd, 9);
  expect(report).toMatch(/reading \$0\.0/);
});

const REFUSALS = { busy: 503, limited: 429, "bad-request": 400, broken: 500 };

/** What may go wrong with a reply once it has been billed. */
const MISHAPS = {
  "no-usage": (completion) => ({ ...completion, usage: null }),
  "error-in-200": () => ({ error: { code: 400, message: "Lost." } }),
  garbage: (completion) => ({ ...completion, choices: [{ message: { content: "}{" } }] }),
  reset: () => "reset",
  "own-key": (completion, usd) => ({
    ...completion,
    usage: { ...completion.usage, cost: 0, is_byok: true, cost_details: { upstream_inference_cost: usd } },
  }),
};

test("whatever the caps, prices, thinking, replies and failures, the bill is within the cap and a report is written", {
  timeout: 300_000,
}, async () => {
  const time = skipWaits();
  await using web = await serveWeb(harbours(10));
  const trouble = fc.oneof(
    { weight: 1, arbitrary: fc.constant("none") },
    { weight: 1, arbitrary: fc.constantFrom(...Object.keys(REFUSALS), ...Object.keys(MISHAPS)) },
  );
  const scenario = fc.record({
    budget: fc.integer({ min: 0, max: 300 }).map((n) => n / 1000),
    maxTokens: fc.oneof(fc.constant(500_000), fc.integer({ min: 1, max: 80_000 })),
    price: fc.tuple(fc.integer({ min: 0, max: 5 }), fc.integer({ min: 0, max: 20 })),
    bytesPerToken: fc.constantFrom(1, 2, 4),
    length: fc.constantFrom(0, 0.5, 1, 2),
    thinking: fc.constantFrom(0, 0, 300, 3000, 9000, Infinity),
    stopsThinking: fc.boolean(),
    concurrency: fc.integer({ min: 1, max: 12 }),
    troubles: fc.array(trouble, { minLength: 5, maxLength: 12 }),
    outage: fc.record({
      atCall: fc.nat(8),
      ms: fc.constantFrom(0, 5000, 100_000),
      kind: fc.constantFrom("busy", "reset"),
    }),
  });
  const seen = { cut: 0, resets: 0, resumes: 0, capped: 0 };

  const property = fc.asyncProperty(scenario, async (drawn) => {
    const { price, bytesPerToken, length, thinking, stopsThinking, troubles, outage, ...caps } = drawn;
    let calls = 0;
    let upAt;
    function intercept(call) {
      if (calls === outage.atCall) upAt = time.elapsedMs + outage.ms;
      const usual = troubles[calls++ % troubles.length];
      call.trouble = time.elapsedMs < upAt ? outage.kind : usual;
      return REFUSALS[call.trouble] && refuse(REFUSALS[call.trouble], { message: "Trouble." });
    }
    function reshape(completion, { trouble }) {
      const { prompt_tokens, completion_tokens } = completion.usage;
      return MISHAPS[trouble]?.(completion, (prompt_tokens * price[0] + completion_tokens * price[1]) / 1e6);
    }
    const thinks = ({ body }) => (stopsThinking && body.reasoning_effort === "none" ? 0 : thinking);
    await using model = await serveModel(padded(length, bytesPerToken), {
      price,
      bytesPerToken,
      intercept,
      reshape,
      thinks,
    });
    const options = against(web, model, { ...caps, maxSources: 8, depth: 2, runId: "r" });

    const { usage, report, stopReason } = await research(QUESTION, options).catch((error) => {
      if (!(error instanceof OutageError)) throw error;
      seen.resumes++;
      upAt = 0;
      outage.atCall = -1;
      troubles.fill("none");
      return research(QUESTION, options);
    });

    expect(model.bill.usd).toBeLessThanOrEqual(caps.budget + 1e-12);
    expect(model.bill.inputTokens + model.bill.outputTokens).toBeLessThanOrEqual(caps.maxTokens);
    expect(usage.usd).toBeGreaterThanOrEqual(model.bill.usd - 1e-12);
    expect(report).toContain("centimetres");
    seen.cut += model.calls.some(({ cutShort, thought }) => cutShort && thought > 0);
    seen.resets += model.calls.some(({ trouble }) => trouble === "reset");
    seen.capped += stopReason === "budget";
  });
  await fc.assert(property, { seed: 20261221, numRuns: Number(process.env.BUDGET_RUNS ?? 20), endOnFailure: true });

  // The draw must reach each of these, or it proves nothing of them.
  expect(Object.entries(seen).filter(([, scenarios]) => scenarios === 0)).toEqual([]);
});

test("a LangChain model that is passed in is held to the budget too", async () => {
  await using web = await serveWeb(harbours(20));
  await using server = await serveModel(padded(1));
  const model = new ChatOpenAI({
    model: "scripted",
    apiKey: "k",
    streaming: true,
    configuration: { baseURL: server.url("/v1") },
  });

  const { usage } = await research(QUESTION, against(web, undefined, { model, price: [1, 4], budget: 0.05 }));

  expect(server.calls.every(({ maxTokens, body }) => maxTokens > 0 && !body.stream)).toBe(true);
  expect(server.bill.usd).toBeLessThanOrEqual(0.05);
  expect(usage.usd).toBeCloseTo(server.bill.usd, 9);
  expect(model.maxTokens).toBeUndefined();
});

test("an unknown price shows as unknown, and the token cap governs", async () => {
  await using web = await serveWeb(harbours(20));
  await using model = await serveModel(padded(1));

  const { usage, report, stopReason } = await research(
    QUESTION,
    against(web, model, { price: undefined, maxTokens: 15_000 }),
  );

  expect(usage.usd).toBeNull();
  expect(report).toMatch(/unknown/);
  expect(stopReason).toBe("budget");
  expect(model.bill.inputTokens + model.bill.outputTokens).toBeLessThanOrEqual(15_000);
});

test("the provider's own reported cost is what counts", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel(
    {},
    { reshape: (reply) => ({ ...reply, usage: { ...reply.usage, cost: 0.002 } }) },
  );

  const { usage } = await research(QUESTION, against(web, model, { price: undefined }));

  expect(usage.usd).toBeCloseTo(0.002 * model.calls.length, 9);
});

test("a known model is priced from the table", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { price: [0.1, 0.5] });

  const { usage } = await research(QUESTION, against(web, model, { model: "gpt-6-luna", price: undefined }));

  expect(usage.usd).toBeCloseTo(model.bill.usd, 9);
});

test("the time cap ends in a report, though the model never answers", async () => {
  using folder = makeFolder({ "tides.md": "# Tides\n\nThe tides reach a height of two metres." });
  await using model = await serveModel({}, { intercept: () => "hang" });

  const result = await research(QUESTION, { ...model.options, docs: [folder.path], home: freshHome(), maxTime: 1 });

  expect(result.stopReason).toBe("time");
  expect(result.report).toContain("two metres");
});

test("the time cap ends in a report, though it falls while a picture is being read", async () => {
  const page = article(
    "Tides",
    "The tides reach a height of two metres, as the chart of the harbour's gauge shows for each day of the year.",
    '<img src="chart.png" alt="A chart of the tides" width="600" height="400">',
  );
  const slowChart = { html: "", unlisted: true, respond: () => vi.advanceTimersByTime(61_000) };
  await using web = await serveWeb({ "/tides": page, "/chart.png": slowChart });
  await using model = await serveModel();
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"], shouldAdvanceTime: true });
  onTestFinished(() => vi.useRealTimers());

  const result = await research(QUESTION, against(web, model, { images: true, maxTime: 100, fetchTimeout: 3600 }));

  expect(result.warnings).toEqual([expect.stringMatching(/pictures were not read: The time cap/)]);
  expect(result.stopReason).toBe("time");
  expect(result.report).toContain("two metres");
});
