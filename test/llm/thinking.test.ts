import { expect, test } from "vitest";
import { research } from "../../src/index.js";
import { ollamaRoutes } from "../support/dialects.js";
import { refuse, serveModel } from "../support/model.js";
import { against, harbours, serveWeb } from "../support/web.js";
import { ANSWER, ANSWERS, answered, bindModel } from "./bound-model.js";

const cutCalls = ({ calls }) => calls.filter(({ cutShort }) => cutShort);

const SWITCHES = {
  reasoning_effort: { isOff: (body) => body.reasoning_effort === "none" },
  chat_template_kwargs: { isOff: (body) => body.chat_template_kwargs?.enable_thinking === false },
  "Ollama's think": { isOff: (body) => body.think === false, routes: ollamaRoutes({ window: 40_960, thinks: true }) },
};

test.each(Object.keys(SWITCHES))(
  "thinking has room where it is needed, and %s turns it off elsewhere",
  async (name) => {
    const { isOff, routes } = SWITCHES[name];
    await using server = await serveModel(ANSWERS, { routes, thinks: ({ body }) => (isOff(body) ? 0 : 3000) });
    const model = await bindModel(server.options);

    expect(await model.json({ needsThought: true })).toEqual(ANSWER);
    expect(server.calls.at(-1).thought).toBe(3000);
    const before = server.calls.length;
    expect(answered(await model.many(12))).toBe(12);

    expect(server.calls.slice(before).map(({ thought }) => thought)).toEqual(Array(12).fill(0));
    expect(server.calls.at(-1).maxTokens).toBe(500);
    expect(cutCalls(server).length).toBeLessThanOrEqual(1);
  },
);

test("a model that cannot stop thinking is asked to think less", async () => {
  const intercept = ({ body }) =>
    body.reasoning_effort === "none" && refuse(400, { message: "Unsupported value.", param: "reasoning_effort" });
  await using server = await serveModel(ANSWERS, { intercept, thinks: () => 300 });
  const model = await bindModel({ ...server.options, model: "gpt-6.2-sol" });

  await model.json();
  await model.json();

  expect(server.calls.map(({ body }) => body.reasoning_effort)).toEqual(["none", "low", "low"]);
});

test.each([
  ["shows", undefined],
  [
    "hides",
    (reply) => ({
      ...reply,
      choices: [{ ...reply.choices[0], message: { content: reply.choices[0].message.content } }],
    }),
  ],
])("what a model needs is learnt once, if it %s its thinking", async (_, reshape) => {
  await using server = await serveModel(ANSWERS, { reshape, thinks: () => 7000 });
  const model = await bindModel({ ...server.options, budget: 5 });

  await model.json({ needsThought: true });
  const cutAtFirst = cutCalls(server).length;

  expect(answered(await model.many(10))).toBe(10);
  expect(cutCalls(server)).toHaveLength(cutAtFirst);
});

test("prose that was cut because the thinking took its room is asked for again", async () => {
  const prose = "The Moon pulls. ".repeat(100).trim();
  await using server = await serveModel({ other: prose }, { thinks: () => 300 });

  expect(await (await bindModel(server.options)).text()).toMatchObject({ text: prose, cutShort: false });
});

test("thinking that is cut before its only mark is not taken for prose", async () => {
  const other = ({ body }) =>
    `${"Okay, let me see. ".repeat(body.response_format ? 100 : 1500)}</think>${body.response_format ? JSON.stringify(ANSWER) : "The Moon."}`;
  await using server = await serveModel({ other });
  const model = await bindModel(server.options);

  await model.json({ needsThought: true });

  expect((await model.text()).text).toBe("The Moon.");
});

test("where the budget cannot hold the thinking, the question is asked without it", async () => {
  await using server = await serveModel(ANSWERS, {
    thinks: ({ body }) => (body.reasoning_effort === "none" ? 0 : 3000),
  });
  const model = await bindModel({ ...server.options, model: "qwen3", budget: 0.01 });

  expect(await model.json({ needsThought: true })).toEqual(ANSWER);
  expect(server.calls).toMatchObject([{ thought: 0 }]);
});

test("a prompt that leaves the thinking less room than usual is still asked", async () => {
  await using server = await serveModel(ANSWERS, { thinks: () => 900 });
  const model = await bindModel({ ...server.options, model: "qwen3", context: 8000 });

  expect(await model.json({ needsThought: true, user: () => "ab ".repeat(6000) })).toEqual(ANSWER);
  expect(server.calls[0].maxTokens).toBeLessThanOrEqual(2000);
});

test("a model that always thinks for 1,000 to 4,000 tokens writes the whole report", async () => {
  await using web = await serveWeb(harbours(6));
  await using server = await serveModel({}, { thinks: ({ tokens }) => 1000 + ((tokens * 7919) % 3001) });

  const { manuscript, warnings, usage } = await research(
    "What height do the tides reach?",
    against(web, server, { depth: 1, budget: 2 }),
  );

  expect(manuscript.writtenBy).toBe("scripted");
  expect(warnings).toEqual([]);
  expect(cutCalls(server).length).toBeLessThan(server.calls.length / 3);
  expect(usage.usd).toBeCloseTo(server.bill.usd, 9);
});
