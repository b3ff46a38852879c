import { describe, expect, test } from "vitest";
import { isRecoverable } from "../../src/common/errors.js";
import { withMessage } from "../support/dialects.js";
import { refuse, serveModel } from "../support/model.js";
import { ANSWER, ANSWERS, answered, bindModel } from "./bound-model.js";

const JSON_ANSWER = JSON.stringify(ANSWER);
const DRAFT = 'Maybe {"answer": "The wind"}?';

const THINKING_STYLES = {
  "a think block": (text) => `<think>${DRAFT}</think>${text}`,
  "a lone end of thinking": (text) => `${DRAFT}</think>\n${text}`,
  "gpt-oss's channels": (text) =>
    `<|channel|>analysis<|message|>${DRAFT}<|end|><|start|>assistant<|channel|>final<|message|>${text}<|return|>`,
  "channels without their special tokens": (text) => `analysis${DRAFT}assistantfinal${text}`,
  "Gemma's channel": (text) => `<|channel>thought\n${DRAFT}<channel|>${text}`,
  "Mistral's brackets": (text) => `[THINK]${DRAFT}[/THINK]${text}`,
};

test.each(Object.keys(THINKING_STYLES))("reasoning in %s is no part of the reply", async (style) => {
  const other = ({ body }) => THINKING_STYLES[style](body.response_format ? JSON_ANSWER : "The Moon.");
  await using server = await serveModel({ other });
  const model = await bindModel(server.options);

  expect(await model.json()).toEqual(ANSWER);
  expect((await model.text()).text).toBe("The Moon.");
  expect(server.calls).toHaveLength(2);
});

describe("JSON", () => {
  test.each([
    ["prose around it", `Sure {see below}! Here's the answer: ${JSON_ANSWER} Hope that's fine.`],
    ["a fence", `\`\`\`json\n${JSON_ANSWER}\n\`\`\``],
    ["Python's spelling", "{'sure': True, 'answer': 'The Moon',}"],
    ["its last brace forgotten", JSON_ANSWER.slice(0, -1)],
    ["spaces after it up to the output limit", JSON_ANSWER.padEnd(9000)],
  ])("is understood with %s", async (_, other) => {
    await using server = await serveModel({ other });

    expect(await (await bindModel(server.options)).json()).toEqual(ANSWER);
    expect(server.calls).toHaveLength(1);
  });

  test.each(["reasoning_content", "reasoning"])(
    "is read from %s, and so is prose from such a server",
    async (field) => {
      const reshape = (completion) => withMessage(completion, (content) => ({ content: "", [field]: content }));
      await using server = await serveModel(
        { other: ({ body }) => (body.response_format ? ANSWER : "The Moon.") },
        { reshape },
      );
      const model = await bindModel(server.options);

      expect(await model.json()).toEqual(ANSWER);
      expect((await model.text()).text).toBe("The Moon.");
    },
  );

  test("at the end of the reasoning outranks a draft before it, but reasoning is never taken for prose", async () => {
    const reshape = (completion) =>
      withMessage(completion, () => ({ content: null, reasoning: `${DRAFT} No: ${JSON_ANSWER}` }));
    await using server = await serveModel(ANSWERS, { reshape });
    const model = await bindModel(server.options);

    expect(await model.json()).toEqual(ANSWER);
    await expect(model.text()).rejects.toThrow(/empty reply/);
  });

  test("of the wrong shape is asked for once more, with the error", async () => {
    await using server = await serveModel({
      other: ({ user }) => (user.includes("could not be used") ? ANSWER : { answer: 1 }),
    });

    expect(await (await bindModel(server.options)).json()).toEqual(ANSWER);
    expect(server.calls[1].user).toMatch(/answer: .*expected string/);
  });

  test("that is cut short is asked for again with more room, and never passed off as whole", async () => {
    const answer = (length) => ({ answer: "x".repeat(length) });
    await using server = await serveModel({ other: ({ system }) => answer(Number(system)) });
    const model = await bindModel(server.options);

    expect(await model.json({ system: "3000" })).toEqual(answer(3000));
    await expect(model.json({ system: "9000" })).rejects.toThrow(/ran out of output tokens/);
    expect(server.calls.map(({ maxTokens }) => maxTokens)).toEqual([500, 1000, 500, 1000]);
  });
});

test("prose that is longer than is useful comes back marked as cut", async () => {
  await using server = await serveModel({ other: "On and on. ".repeat(900) });

  expect(await (await bindModel(server.options)).text()).toMatchObject({ cutShort: true });
  expect(server.calls).toHaveLength(1);
});

describe("a server's habits", () => {
  const unsupported = (field) => ({
    intercept: ({ body }) => field in body && refuse(400, { message: "Unsupported parameter.", param: field }),
  });
  const noSystem = (status, message) => ({
    intercept: ({ body }) => body.messages[0].role === "system" && refuse(status, { message }),
  });
  const habits = {
    "streams whatever it is asked": { streams: true },
    "never streams": { streams: false },
    "refuses not to stream": { intercept: ({ body }) => !body.stream && refuse(400, "Stream must be set to true") },
    "refuses to stream": unsupported("stream"),
    "refuses to stream, and then does": { ...unsupported("stream"), streams: true },
    "refuses stream_options": unsupported("stream_options"),
    "refuses a schema": unsupported("response_format"),
    "refuses a schema without saying so": {
      intercept: ({ body }) => body.response_format && refuse(400, "Bad request"),
    },
    "refuses a temperature": unsupported("temperature"),
    "refuses max_tokens": unsupported("max_tokens"),
    "refuses a system role": noSystem(400, "Developer instruction is not enabled for models/gemma-3-27b-it"),
    "fails on a system role": noSystem(500, "System role not supported"),
    "wants roles to alternate": noSystem(400, "Conversation roles must alternate user/assistant/user/assistant/..."),
    "takes only short replies": {
      intercept: ({ maxTokens }) =>
        maxTokens > 256 &&
        refuse(400, {
          message: `max_tokens is too large: ${maxTokens}. This model supports at most 256 completion tokens`,
        }),
    },
    "sends its content in parts": {
      reshape: (completion) =>
        withMessage(completion, (text) => ({
          content: [
            { type: "thinking", thinking: [] },
            { type: "text", text },
          ],
        })),
    },
  };

  test.each(Object.keys(habits))("one that %s works, and refuses at most once", async (habit) => {
    await using server = await serveModel(ANSWERS, habits[habit]);
    const model = await bindModel(server.options);

    expect([await model.json(), await model.json()]).toEqual([ANSWER, ANSWER]);

    const finished = server.calls.filter((call) => call.finished);
    expect(server.calls.length - finished.length).toBeLessThanOrEqual(1);
    expect(finished.every(({ maxTokens, system }) => maxTokens > 0 && system.startsWith("Be brief."))).toBe(true);
  });
});

test.each([
  ["a refusal", { reshape: (completion) => withMessage(completion, () => ({ content: null, refusal: "No." })) }],
  [
    "a filtered reply",
    { reshape: (reply) => ({ ...reply, choices: [{ ...reply.choices[0], finish_reason: "content_filter" }] }) },
  ],
  [
    "a filtered prompt",
    { intercept: () => refuse(400, { code: "content_filter", param: "prompt", message: "Filtered." }) },
  ],
  ["moderation", { intercept: () => refuse(403, { code: 403, message: "Your input was flagged." }) }],
])("%s costs that one question, however often it happens", async (_, behaviour) => {
  await using server = await serveModel(ANSWERS, behaviour);
  const model = await bindModel({ ...server.options, concurrency: 1 });

  const outcomes = await model.many(5);

  expect(outcomes.map(({ reason }) => reason.code)).toEqual(Array(5).fill("refused"));
  expect(server.calls).toHaveLength(5);
});

describe("replies that are never usable", () => {
  test.each([
    ["chatter", { other: "I would rather chat." }, {}],
    ["endless thinking", ANSWERS, { thinks: () => Infinity }],
  ])("%s ends the spending, and later questions fail at once", async (_, script, behaviour) => {
    await using server = await serveModel(script, behaviour);
    const model = await bindModel({ ...server.options, budget: 10 });

    await expect(model.json({ needsThought: true })).rejects.toThrow();
    const outcomes = await model.many(30);

    expect(outcomes.every(({ reason }) => isRecoverable(reason))).toBe(true);
    expect(outcomes.at(-1).reason.message).toMatch(/not asked again/);
    expect(server.calls.length).toBeLessThanOrEqual(8);
    expect(server.bill.outputTokens).toBeLessThan(60_000);
  });

  test("to one task leave the model in use for the others", async () => {
    await using server = await serveModel({ other: "The Moon." });
    const model = await bindModel({ ...server.options, concurrency: 1 });

    await model.text();
    expect(answered(await model.many(20))).toBe(0);

    expect((await model.text()).text).toBe("The Moon.");
    expect(server.calls.length).toBeLessThanOrEqual(10);
  });
});
