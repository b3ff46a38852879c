import { describe, expect, test, vi } from "vitest";
import { research } from "../../src/index.js";
import { serve } from "../support/http.js";
import { refuse, serveModel } from "../support/model.js";
import { planOf } from "../support/scripted-model.js";
import { against, harbours, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";
const PLAN = JSON.stringify(planOf("lunar gravity"));
const NOW = { "retry-after": "0" };

async function run(script, behaviour, options, pages = TIDES) {
  await using web = await serveWeb(pages);
  await using model = await serveModel(script, behaviour);
  const result = await research(QUESTION, against(web, model, { depth: 1, ...options }));
  return { ...result, web, model };
}

const changeChoice =
  (change) =>
  (completion, { task }) =>
    task === "plan" ? { ...completion, choices: [{ ...completion.choices[0], ...change }] } : completion;

describe("loose JSON", () => {
  const replies = {
    "prose around it": `Sure {see below}! Here's the plan: ${PLAN} Hope that's fine.`,
    "a think block": `<think>Maybe {"subQuestions": []}?</think>${PLAN}`,
    "a lone end of thinking": `I could say {"subQuestions": []}.</think>\n${PLAN}`,
    "a fence": `\`\`\`json\n${PLAN}\n\`\`\``,
    "Python's spelling":
      "{'timeSensitive': False, 'title': None, 'subQuestions': [{'text': 'Why?', 'queries': ['lunar gravity'],}]}",
    "its end cut off": PLAN.slice(0, -5),
  };

  test.each(Object.keys(replies))("is understood with %s", async (kind) => {
    const { web, model } = await run({ plan: replies[kind] });

    expect(web.queries()).toEqual(["lunar gravity"]);
    expect(model.callsFor("plan")).toHaveLength(1);
  });

  test("of the wrong shape is asked for once more, with the error", async () => {
    const { web, model } = await run({
      plan: ({ user }) => (user.includes("could not be used") ? PLAN : '{"steps": []}'),
    });

    expect(model.callsFor("plan")[1].user).toMatch(/subQuestions: .*expected array/);
    expect(web.queries()).toEqual(["lunar gravity"]);
  });

  test("that never comes costs that one step", async () => {
    const { warnings, model, manuscript } = await run(
      { notes: "I would rather chat." },
      {},
      {},
      { "/moon": TIDES["/moon"] },
    );

    expect(model.callsFor("notes")).toHaveLength(2);
    expect(warnings).toEqual([
      "scripted did not reply in the JSON it was asked for. Some notes were taken by rules instead.",
    ]);
    expect(manuscript.writtenBy).toBe("scripted");
  });
});

test.each(["response_format", "temperature", "max_tokens"])(
  "a refused %s is left out for the rest of the run",
  async (field) => {
    const intercept = ({ body }) => field in body && refuse(400, { message: "Unsupported parameter.", param: field });

    const { model, warnings } = await run({}, { intercept });

    expect(model.calls.filter(({ body }) => field in body)).toHaveLength(1);
    expect(model.calls.every(({ maxTokens }) => maxTokens > 0)).toBe(true);
    expect(warnings).toEqual([]);
  },
);

describe("odd replies", () => {
  test.each([
    ["null content", { message: { content: null } }, /did not reply/],
    ["a refusal", { message: { content: null, refusal: "No." } }, /declined/],
    [
      "an error inside a 200",
      { finish_reason: "error", error: { code: 502, message: "Upstream died" } },
      /Upstream died/,
    ],
  ])("%s costs one step", async (_, change, warning) => {
    const { warnings, report, usage, model } = await run({}, { reshape: changeChoice(change) });

    expect(warnings).toEqual([expect.stringMatching(warning)]);
    expect(report).toContain("gravity of the Moon");
    expect(usage.usd).toBeGreaterThanOrEqual(model.bill.usd - 1e-12);
  });

  test("a reply without usage is charged as reserved", async () => {
    const { usage, model } = await run({}, { reshape: (completion) => ({ ...completion, usage: undefined }) });

    expect(usage.outputTokens).toBe(model.calls.reduce((sum, call) => sum + call.maxTokens, 0));
    expect(usage.inputTokens).toBeGreaterThan(model.bill.inputTokens * 3);
  });

  test("a model that spends its whole limit on thinking is given more", async () => {
    const plan = ({ maxTokens }) => `<think>${"hm ".repeat(1500)}</think>${maxTokens > 1500 ? PLAN : ""}`;

    const { web, warnings } = await run({ plan });

    expect(web.queries()).toEqual(["lunar gravity"]);
    expect(warnings).toEqual([]);
  });
});

test("a section that ran out of tokens does not end in mid-sentence", async () => {
  const section = (_, usual) => `${usual} And then${" on and".repeat(2000)}`;

  const { manuscript } = await run({ section });

  expect(manuscript.body).not.toContain("And then");
  expect(manuscript.body.trim()).toMatch(/[.\]]$/);
});

describe("M7", () => {
  test("a rate limit is waited out, and eases the concurrency", async () => {
    let busy = 0;
    const intercept = async ({ task }) => {
      if (task !== "notes") return undefined;
      if (busy >= 2) return refuse(429, { code: "rate_limit_exceeded" }, { "retry-after-ms": "30" });
      busy++;
      await new Promise((resolve) => setTimeout(resolve, 20));
      busy--;
    };

    const { warnings, sources, usage, model } = await run({}, { intercept }, {}, harbours(16));

    expect(warnings).toEqual([]);
    expect(sources).toHaveLength(16);
    expect(usage.modelCalls).toBe(model.calls.filter((call) => call.finished).length);
  });

  test("a wait that is too long is not sat out", async () => {
    const intercept = ({ task }) => task === "plan" && refuse(429, { message: "Slow down" }, { "retry-after": "3600" });

    const { warnings, model } = await run({}, { intercept });

    expect(model.callsFor("plan")).toHaveLength(1);
    expect(warnings.join()).toMatch(/limiting requests/);
  });

  test("spent credit stops the run, which then resumes without repeating a call", async () => {
    await using web = await serveWeb(TIDES);
    let hasCredit = false;
    const intercept = ({ task, user }) =>
      !hasCredit && task === "notes" && user.includes("Fundy") && refuse(429, { type: "insufficient_quota" }, NOW);
    await using model = await serveModel({}, { intercept });
    const options = against(web, model, { runId: "dry", depth: 1 });

    await expect(research(QUESTION, options)).rejects.toMatchObject({ code: "credit" });
    hasCredit = true;
    const { sources, usage } = await research(QUESTION, options);

    const finished = model.calls.filter((call) => call.finished).map(({ user }) => user);
    expect(sources).toHaveLength(3);
    expect(new Set(finished).size).toBe(finished.length);
    expect(usage.usd).toBeCloseTo(model.bill.usd, 9);
  });

  test("a refused key stops the run at once, naming the variable but not the key", async () => {
    vi.stubEnv("OPENAI_API_KEY", "sk-wrong");
    await using web = await serveWeb(TIDES);
    await using model = await serveModel(
      {},
      { intercept: () => refuse(401, { message: "Incorrect API key provided: sk-wrong" }) },
    );

    const error = await research(QUESTION, against(web, model)).catch((thrown) => thrown);

    expect(error.message).toMatch(/refused the key \(401\)\. Check OPENAI_API_KEY\.$/);
    expect(model.calls).toMatchObject([{ headers: { authorization: "Bearer sk-wrong" } }]);
    expect(web.requests).toEqual([]);
  });
});

test("when the last writing call fails, the sections are kept and nothing is asked twice", async () => {
  const intercept = ({ task }) => task === "frame" && refuse(500, { message: "Down." }, NOW);

  const { report, warnings, model } = await run({}, { intercept });

  const finished = model.calls.filter((call) => call.finished).map(({ user }) => user);
  expect(warnings).toEqual([expect.stringMatching(/Down\. The report opens with a quote instead/)]);
  expect(report).toMatch(/gravity of the Moon[\s\S]*16 metres/);
  expect(finished).toEqual([...new Set(finished)]);
});

test("a passing server error is retried", async () => {
  let failures = 2;
  const { warnings } = await run({}, { intercept: () => failures-- > 0 && refuse(503, { message: "Busy" }, NOW) });

  expect(warnings).toEqual([]);
});

test("a call that hangs times out, and is charged as reserved", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: () => "hang" });

  const { warnings, usage } = await research(QUESTION, against(web, model, { modelTimeout: 0.2, depth: 1 }));

  expect(warnings[0]).toMatch(/no reply within 0.2 s/);
  expect(usage.byNode.plan.outputTokens).toBe(900);
});

test("a model that never works is given up on, and the report says so first", async () => {
  const gone = await serve(() => undefined);
  await gone[Symbol.asyncDispose]();

  const { report, warnings, usage, manuscript } = await run({}, {}, { baseUrl: gone.url("/v1") });

  expect(manuscript).toMatchObject({ modelFailed: true, writtenBy: null });
  expect(report.slice(0, 400)).toMatch(/model/i);
  expect(warnings.join()).toMatch(/Cannot reach .*never gave a usable reply/);
  expect(usage.usd).toBe(0);
});
