import { getConfigTypeSchema } from "@langchain/langgraph/zod/schema";
import { ChatOpenAI } from "@langchain/openai";
import { describe, expect, test, vi } from "vitest";
import { createResearchGraph, graph } from "../../../src/index.js";
import { serveModel } from "../../support/model.js";
import { against, harbours, serveWeb, TIDES } from "../../support/web.js";

const ask = { question: "What height do the tides reach?" };
const formOf = (compiled) => getConfigTypeSchema(compiled).properties;
const defaultsIn = (form) => Object.fromEntries(Object.entries(form).map(([name, field]) => [name, field.default]));

test("every option shows the default that this operator's runs get", () => {
  vi.stubEnv("SOURCEBOUND_BUDGET", "0.4");
  vi.stubEnv("SOURCEBOUND_CEILING", "depth=2");

  const defaults = defaultsIn(formOf(graph));

  expect(defaults).toMatchObject({ budget: 0.4, depth: 2, effort: "standard", review: false, url: [], since: null });
  expect(Object.values(defaults)).not.toContain(undefined);
});

test("the defaults that a form sends back do not outrank the effort chosen in it", async () => {
  await using web = await serveWeb(harbours(16));
  const operated = createResearchGraph(against(web));
  const context = { ...defaultsIn(formOf(operated)), effort: "quick" };
  const capsOf = async (context) => {
    for await (const update of await operated.stream(ask, { context, streamMode: "updates" })) {
      if (update["gap-check"]) return update["gap-check"].caps;
    }
  };

  expect(await capsOf(context)).toMatchObject({ depth: 2, maxSources: 12 });
  expect(await capsOf({ effort: "quick", depth: 3 })).toMatchObject({ depth: 3 });
});

describe("the operator's list of models", () => {
  test("is offered, and a caller's choice does the whole run", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel();
    const operated = createResearchGraph(against(web, model, { depth: 1, models: ["gpt-4o"] }));

    await operated.invoke(ask, { context: { model: "gpt-4o" } });

    expect(formOf(operated).model).toMatchObject({ enum: ["scripted", "gpt-4o"], default: "scripted" });
    expect(new Set(model.calls.map(({ body }) => body.model))).toEqual(new Set(["gpt-4o"]));
  });

  test("may hold LangChain models, and none is charged at the price given for the operator's own", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({}, { price: [2.5, 10] });
    const dear = new ChatOpenAI({ model: "gpt-4o", apiKey: "none", configuration: { baseURL: model.url("/v1") } });
    const operated = createResearchGraph(against(web, model, { depth: 1, price: [0.001, 0.001], models: { dear } }));

    const { usage } = await operated.invoke(ask, { context: { model: "dear" } });

    expect(model.bill.usd).toBeGreaterThan(0);
    expect(usage.usd).toBeCloseTo(model.bill.usd, 6);
  });

  test("is all that a caller can reach", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel();
    const operated = createResearchGraph(against(web, model, { models: ["gpt-4o"] }));

    for (const name of ["o1-pro", "constructor", { id: "gpt-4o" }]) {
      await expect(operated.invoke(ask, { context: { model: name } })).rejects.toThrow(
        "Choose among scripted, gpt-4o.",
      );
    }
    expect(model.calls).toEqual([]);
  });
});
