import { describe, expect, test } from "vitest";
import { research } from "../../src/index.js";
import { DIALECTS } from "../support/dialects.js";
import { serveModel } from "../support/model.js";
import { against, article, harbours, serveWeb, TIDES } from "../support/web.js";
import { ANSWER, ANSWERS, bindModel, filling } from "./bound-model.js";

const QUESTION = "What causes tides?";

const paragraphs = Array.from(
  { length: 9000 },
  (_, i) =>
    `The tides of year ${i} were logged by clerk number ${i * 3} of the survey in a ledger with ${i % 97} columns.${i % 30 ? "" : " No cause was noted."}`,
);
const MEGABYTE_PAGE = article("Ledger", ...paragraphs, "Tides have one cause: the Moon. That cause is sure.");

describe.each(Object.keys(DIALECTS))("%s", (name) => {
  test("the model does every step, and the run counts what the server billed", async () => {
    const { model: modelName, ...dialect } = DIALECTS[name](100_000);
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({}, dialect);

    const { warnings, usage, manuscript } = await research(QUESTION, against(web, model, { model: modelName }));

    expect(warnings).toEqual([]);
    expect(manuscript.writtenBy).toBe(modelName);
    expect(usage).toMatchObject({ inputTokens: model.bill.inputTokens, outputTokens: model.bill.outputTokens });
    expect(model.calls.every(({ maxTokens }) => maxTokens > 0)).toBe(true);
  });

  test("a prompt is fitted to a window that turns out too small", async () => {
    const { model: modelName, ...dialect } = DIALECTS[name](2600);
    await using server = await serveModel(ANSWERS, { ...dialect, bytesPerToken: 3.2 });
    const model = await bindModel({ ...server.options, model: modelName });

    expect(await model.json({ user: filling(7000) })).toEqual(ANSWER);

    expect(server.calls.length).toBeGreaterThan(1);
    expect(server.calls.at(-1).truncated).toBeUndefined();
    expect(model.warnings.join().includes("OLLAMA_CONTEXT_LENGTH")).toBe(name === "ollama behind a gateway");
  });
});

test("with --context, no prompt is too long, even for a 1 MB page", async () => {
  await using web = await serveWeb({ "/ledger": MEGABYTE_PAGE });
  await using model = await serveModel({}, { bytesPerToken: 3 });

  const { warnings } = await research(QUESTION, against(web, model, { context: 4000 }));

  expect(Math.max(...model.calls.map(({ tokens, maxTokens }) => tokens + maxTokens))).toBeLessThanOrEqual(4000);
  expect(warnings).toEqual([]);
});

test("300 sources work on an 8,000-token model, and none is squeezed out", { timeout: 240_000 }, async () => {
  await using web = await serveWeb(harbours(300));
  await using model = await serveModel();

  const result = await research(
    "What height do the tides reach?",
    against(web, model, { context: 8000, maxSources: 300, depth: 1, budget: 10 }),
  );

  expect(Math.max(...model.calls.map(({ tokens, maxTokens }) => tokens + maxTokens))).toBeLessThanOrEqual(8000);
  expect(result.warnings).toEqual([]);
  expect(new Set(result.claims.flatMap(({ sourceIds }) => sourceIds)).size).toBe(300);
});
