import { expect, test } from "vitest";
import { research } from "../../src/index.js";
import { serveModel } from "../support/model.js";
import { briefIn, fenced, gap, numbered, outlineOf, planOf } from "../support/scripted-model.js";
import { against, article, serveWeb, TIDES } from "../support/web.js";

const POWER = article("Power", "The Sihwa station cost 560 million dollars to build.");

/** A finished run on tides, and a way to follow it up in which the planner replies `plan`. */
async function afterFirstRun({ plan, ...script } = {}, { withModel = true } = {}) {
  const web = await serveWeb({ ...TIDES, "/power": POWER });
  const model = await serveModel({
    plan: ({ user }, usual) => (user.includes("follows up") ? plan : usual),
    outline: outlineOf({ Causes: /Moon/, Places: /Fundy|Sihwa/ }),
    ...script,
  });
  const options = against(web, withModel ? model : null, { raiseDomain: ["127.0.0.1"], maxSources: 6 });
  const first = await research("What causes tides?", options);
  return {
    web,
    model,
    first,
    options,
    follow(text, more = {}) {
      web.requests.length = 0;
      model.calls.length = 0;
      return research(text, { ...options, follow: first.runId, ...more });
    },
    [Symbol.asyncDispose]: () => Promise.all([web, model].map((server) => server[Symbol.asyncDispose]())),
  };
}

test("a change of wording fetches nothing, checks only what changed, and leaves the earlier version", async () => {
  const revise = ({ user }) => {
    const [citation] = /\[\d{3}\]/.exec(fenced(user).find((line) => line.includes("16 metres")));
    return { parts: [{ keep: 1 }, { keep: 0, heading: "Where", markdown: `Fundy reaches 16 metres ${citation}.` }] };
  };
  await using world = await afterFirstRun({ plan: { change: true, subQuestions: [] }, revise });
  const { first, model, web, options } = world;

  const second = await world.follow("shorter");

  expect(web.requests).toEqual([]);
  expect(model.calls.map(({ task }) => task)).toEqual(["plan", "revise", "judge"]);
  expect(briefIn(model.callsFor("revise")[0].user)).toMatch(/^What causes tides\?.*shorter$/s);
  expect(model.callsFor("judge")[0].user.match(/Claim \d+/g)).toHaveLength(2);
  expect(second).toMatchObject({ follows: first.runId, question: "shorter", warnings: [] });
  expect(second.claims).toMatchObject([
    first.claims[0],
    { text: "Fundy reaches 16 metres.", evidence: [{ quote: expect.stringContaining("16 metres") }] },
  ]);
  expect(second.sources).toEqual(first.sources);
  expect(await research(first.question, { ...options, runId: first.runId })).toEqual(first);
});

test("a change that needs new material searches for just that, although the earlier run filled the source cap", async () => {
  const gaps = ({ user }) =>
    user.includes("costs") && !user.includes("560") ? gap("costs", "Sihwa station cost") : { gaps: [] };
  const revise = ({ user }) => {
    const { id } = numbered(user).find(({ text }) => text.includes("560 million"));
    return { parts: [{ keep: 1 }, { keep: 2 }, { heading: "Costs", markdown: `Sihwa cost $560 million [${id}].` }] };
  };
  await using world = await afterFirstRun({ plan: { ...planOf("Sihwa station cost"), change: true }, gaps, revise });

  const { manuscript, sources } = await world.follow("add the costs", { maxSources: 1 });

  expect(world.web.queries()).toEqual(["Sihwa station cost"]);
  expect(world.web.pagesRead()).toEqual(["/power"]);
  expect(manuscript.body).toMatch(/## Causes[\s\S]*## Costs\n\nSihwa cost \$560 million \[4\]/);
  expect(sources).toHaveLength(4);
});

test.each([true, false])(
  "a further question that the earlier pages answer is not searched for (model: %s)",
  async (withModel) => {
    const question = "Where are the highest tides in the world?";
    await using world = await afterFirstRun({ plan: { ...planOf("highest tides"), summary: question } }, { withModel });

    const { report } = await world.follow(question);

    expect(report).toContain("16 metres");
    expect(world.web.pagesRead()).toEqual([]);
    if (withModel) expect(world.web.queries()).toEqual([]);
  },
);

test("a change that the model cannot make leaves the report as it was, and says so at the top", async () => {
  await using world = await afterFirstRun({ plan: { change: true, subQuestions: [] }, revise: "No." });

  const { manuscript, report } = await world.follow("shorter");

  expect(manuscript.body).toBe(world.first.manuscript.body);
  expect(report).toMatch(/^# .*\n\n> ⚠ .*without the model[\s\S]*stays as it was/);
});

test("a run that is not there cannot be followed, and nothing is spent", async () => {
  await using world = await afterFirstRun();

  await expect(world.follow("shorter", { follow: "nope" })).rejects.toThrow("There is no run nope to follow");
  expect(world.model.calls).toEqual([]);
});
