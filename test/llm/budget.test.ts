import { describe, expect, test } from "vitest";
import { hasCode } from "../../src/common/errors.js";
import { serveModel } from "../support/model.js";
import { freshHome } from "../support/services.js";
import { ANSWER, ANSWERS, answered, bindModel, filling } from "./bound-model.js";

const withUsage = (extra) => (reply) => ({ ...reply, usage: extra && { ...reply.usage, ...extra(reply.usage) } });
const LARGE = { context: 200_000 };

describe("what a provider reports", () => {
  const upstream = (usd) => ({ cost_details: { upstream_inference_cost: usd } });

  test.each([
    ["its cost", { cost: 0.002, ...upstream(0.002), is_byok: false }, 0.002],
    ["the bill of the user's own provider", { cost: 0, ...upstream(0.002), is_byok: true }, 0.002],
    ["that bill and its own fee", { cost: 0.0001, ...upstream(0.002), is_byok: true }, 0.0021],
    ["the price, where it names no such bill", { cost: 0.000001, is_byok: true }, undefined],
    ["the price, where it says zero", { cost: 0 }, undefined],
  ])("counts as %s", async (_, usage, usd) => {
    await using server = await serveModel(ANSWERS, { reshape: withUsage(() => usage) });
    const model = await bindModel(server.options);

    await model.json();

    expect((await model.usage()).usd).toBeCloseTo(usd ?? server.bill.usd, 9);
  });

  test("is reserved for from then on, where it is far above the known price", async () => {
    const cost = ({ prompt_tokens, completion_tokens }) => ({
      cost: (prompt_tokens * 10 + completion_tokens * 40) / 1e6,
    });
    await using server = await serveModel(ANSWERS, { price: [10, 40], reshape: withUsage(cost) });
    const model = await bindModel({ ...server.options, price: [1, 4], budget: 0.25 });

    await model.json({ user: filling(5000) });
    for (const label of "abc") await model.many(8, { user: () => label + Math.random() + filling(5000)(5000) });

    expect(server.bill.usd).toBeGreaterThan(0.05);
    expect(server.bill.usd).toBeLessThanOrEqual(0.25);
  });

  test("ends the calls at the default budget, where the price is unknown", async () => {
    await using server = await serveModel(ANSWERS, { reshape: withUsage(() => ({ cost: 0.3 })) });
    const model = await bindModel({ ...server.options, price: undefined, concurrency: 1 });

    expect(answered(await model.many(10))).toBe(4);
  });

  test("without usage, a reply is charged as reserved", async () => {
    await using server = await serveModel(ANSWERS, { reshape: withUsage(undefined) });
    const model = await bindModel(server.options);

    await model.json({ user: filling(1000) });

    expect(await model.usage()).toMatchObject({ outputTokens: 500 });
    expect((await model.usage()).inputTokens).toBeGreaterThan(3 * server.bill.inputTokens);
  });
});

test.each([{ budget: 0.35 }, { maxTokens: 330_000 }])(
  "under %j, calls that fit only one after another wait their turn",
  async (cap) => {
    await using server = await serveModel(ANSWERS, { bytesPerToken: 6 });
    const model = await bindModel({ ...server.options, ...LARGE, ...cap });

    const outcomes = await Promise.all(
      [..."abcdefgh"].map((label) => model.json({ user: filling(40_000, label), outputTokens: 6000 })),
    );

    expect(outcomes).toEqual(Array(8).fill(ANSWER));
    expect(
      server.calls
        .map(({ user }) => user[0])
        .sort()
        .join(""),
    ).toBe("abcdefgh");
    expect(server.load.peak).toBeLessThanOrEqual(2);
    expect(model.warnings).toEqual([]);
  },
);

describe.each([{ budget: 0.05 }, { maxTokens: 50_000 }])("a prompt that %j cannot hold", (cap) => {
  test("is made smaller, which is said, until it would be of no use", async () => {
    await using server = await serveModel(ANSWERS);
    const model = await bindModel({ ...server.options, ...LARGE, ...cap });

    const outcomes = await Promise.allSettled(
      [..."abcdefghijklmnopqrstuvwxyz"].map((label) => model.json({ user: filling(40_000, label) })),
    );

    const sizes = server.calls.map(({ user }) => user.length);
    expect(sizes[0]).toBeGreaterThan(30_000);
    expect(Math.min(...sizes)).toBeGreaterThan(2000);
    expect(hasCode(outcomes.at(-1).reason, "budget")).toBe(true);
    expect(model.warnings[0]).toMatch(/could not hold some prompts whole/);
  });

  test("is not sent again by a resumed run, and its reply belongs to the prompt last built", async () => {
    await using server = await serveModel({ other: ({ user }) => ({ answer: String(user.length) }) });
    const options = { ...server.options, ...LARGE, ...cap, home: freshHome() };
    async function askBoth() {
      const model = await bindModel(options);
      for (const label of "ab") {
        let shown;
        const { answer } = await model.json({ user: (room) => (shown = filling(40_000, label)(room).trim()) });
        expect(Number(answer)).toBe(shown.length);
      }
    }

    await askBoth();
    await askBoth();

    expect(server.calls).toHaveLength(2);
  });
});

test("a resumed run repeats no call that was made before it learnt to allow for thinking", async () => {
  await using server = await serveModel(ANSWERS, { thinks: ({ system }) => (system === "Hard" ? 3000 : 0) });
  const options = { ...server.options, context: 16_000, home: freshHome() };
  async function askBoth() {
    const model = await bindModel(options);
    for (const system of ["Easy", "Hard"]) await model.json({ system, user: filling(40_000) });
    return server.calls.length;
  }

  expect(await askBoth()).toBe(await askBoth());
});
