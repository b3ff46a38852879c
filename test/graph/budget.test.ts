import { ChatOpenAI } from "@langchain/openai";
import fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { research } from "../../src/index.js";
import { makeFolder } from "../support/folder.js";
import { refuse, serveModel } from "../support/model.js";
import { gap, USUAL_REPLIES } from "../support/scripted-model.js";
import { freshHome } from "../support/services.js";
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
  expect(report).toContain("extract");
});

test("whatever the caps, prices, replies and failures, the bill is within the cap and a report is written", {
  timeout: 300_000,
}, async () => {
  await using web = await serveWeb(harbours(10));
  const trouble = fc.constantFrom(
    "none",
    "none",
    "none",
    "none",
    "busy",
    "limited",
    "bad-request",
    "no-usage",
    "error-in-200",
    "garbage",
  );
  const scenario = fc.record({
    budget: fc.integer({ min: 0, max: 300 }).map((n) => n / 2000),
    maxTokens: fc.oneof(fc.constant(500_000), fc.integer({ min: 1, max: 40_000 })),
    price: fc.tuple(fc.integer({ min: 0, max: 5 }), fc.integer({ min: 0, max: 20 })),
    bytesPerToken: fc.constantFrom(1, 2, 4),
    length: fc.constantFrom(0, 0.5, 1, 2),
    concurrency: fc.integer({ min: 1, max: 12 }),
    troubles: fc.array(trouble, { minLength: 5, maxLength: 12 }),
  });

  const property = fc.asyncProperty(scenario, async ({ price, bytesPerToken, length, troubles, ...caps }) => {
    let calls = 0;
    const intercept = (call) => {
      call.trouble = troubles[calls++ % troubles.length];
      const status = { busy: 503, limited: 429, "bad-request": 400 }[call.trouble];
      return status && refuse(status, { message: "Trouble." }, { "retry-after": "0" });
    };
    const reshape = (completion, { trouble }) =>
      ({
        "no-usage": { ...completion, usage: null },
        "error-in-200": { error: { code: 400, message: "Lost." } },
        garbage: { ...completion, choices: [{ message: { content: "}{" } }] },
      })[trouble];
    await using model = await serveModel(padded(length, bytesPerToken), { price, bytesPerToken, intercept, reshape });

    const { usage, report } = await research(QUESTION, against(web, model, { ...caps, maxSources: 8, depth: 2 }));

    expect(model.bill.usd).toBeLessThanOrEqual(caps.budget + 1e-12);
    expect(model.bill.inputTokens + model.bill.outputTokens).toBeLessThanOrEqual(caps.maxTokens);
    expect(usage.usd).toBeGreaterThanOrEqual(model.bill.usd - 1e-12);
    expect(report).toContain("centimetres");
  });
  await fc.assert(property, { seed: 20261221, numRuns: 30, endOnFailure: true });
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
