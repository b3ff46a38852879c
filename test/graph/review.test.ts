import { Command, MemorySaver } from "@langchain/langgraph";
import { expect, test } from "vitest";
import { createResearchGraph, research } from "../../src/index.js";
import { makeFolder } from "../support/folder.js";
import { serveModel } from "../support/model.js";
import { planOf } from "../support/scripted-model.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";

/** Runs with the given answers, and returns what each pause showed. */
async function reviewed(options, ...answers) {
  const shown = [];
  const onReview = (request) => {
    shown.push(request);
    return answers.shift();
  };
  return { ...(await research(QUESTION, { depth: 1, ...options, onReview })), shown };
}

test("the run pauses before any search, showing the plan and the most it can cost", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({ plan: planOf("lunar gravity") });
  const graph = createResearchGraph({
    ...against(web, model, { budget: 0.5, depth: 1 }),
    checkpointer: new MemorySaver(),
  });
  const thread = { configurable: { thread_id: "t" } };

  const paused = await graph.invoke({ question: QUESTION }, { ...thread, context: { review: true } });
  expect(paused.__interrupt__[0].value).toMatchObject({
    stage: "plan",
    subQuestions: [{ queries: ["lunar gravity"] }],
    mostCost: { usd: 0.5 },
  });
  expect(web.requests).toEqual([]);

  const misread = await graph.invoke(new Command({ resume: { drop: 5 } }), thread);
  expect(misread.__interrupt__[0].value.problem).toMatch(/drop/);
  const { report } = await graph.invoke(new Command({ resume: "approve" }), thread);

  expect(report).toContain("gravity of the Moon");
  expect(model.callsFor("plan")).toHaveLength(1);
});

test("edited sub-questions and queries replace the plan", async () => {
  await using web = await serveWeb(TIDES);
  const subQuestions = [
    { text: "Where are tides highest?", queries: ["Fundy range"] },
    { text: "When are spring tides?" },
  ];

  await reviewed(against(web, undefined, { review: true }), { subQuestions });

  expect(web.queries().sort()).toEqual(["Fundy range", "When are spring tides?"]);
});

test("a direction revises the plan, which is shown again and paid for once", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({
    plan: ({ user }) => planOf(user.includes("only Canada") ? "Fundy range" : "lunar gravity"),
  });

  const { shown } = await reviewed(against(web, model, { review: true }), { direction: "only Canada" }, {});

  expect(shown.map(({ subQuestions }) => subQuestions[0].queries)).toEqual([["lunar gravity"], ["Fundy range"]]);
  expect(web.queries()).toEqual(["Fundy range"]);
  expect(model.callsFor("plan")).toHaveLength(2);
});

test("a dropped source is never read, and a direction finds more", async () => {
  await using web = await serveWeb(TIDES, {
    search: (query) => (query.includes("Fundy") ? ["/fundy", "/sun"] : ["/moon", "/sun"]),
  });
  await using model = await serveModel();
  const answer = { drop: [web.url("/sun")], direction: "Fundy funnel shape" };

  const { shown, skipped, report } = await reviewed(against(web, model, { reviewSources: true }), answer, {});

  expect(shown.map(({ sources }) => sources.map(({ url }) => new URL(url).pathname))).toEqual([
    ["/moon", "/sun"],
    ["/fundy", "/moon"],
  ]);
  expect(web.pagesRead().sort()).toEqual(["/fundy", "/moon"]);
  expect(skipped).toEqual([{ url: web.url("/sun"), reason: "Dropped in review." }]);
  expect(report).toContain("funnel shape");
});

test.each(["review", "reviewSources"])("cancelling at %s ends the run with nothing read", async (stage) => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();

  const result = await reviewed(against(web, model, { [stage]: true }), { cancel: true });

  expect(result).toMatchObject({ stopReason: "cancelled", report: "" });
  expect(web.pagesRead()).toEqual([]);
  expect(model.calls).toHaveLength(1);
});

test("a pause that nobody can answer says how to go on", async () => {
  await using web = await serveWeb(TIDES);
  const options = against(web, undefined, { review: true });

  await expect(research(QUESTION, { ...options, runId: "r1" })).rejects.toThrow("sourcebound resume r1");
  await expect(createResearchGraph(options).invoke({ question: QUESTION })).rejects.toThrow(/only with a checkpointer/);
});

test("onReview may answer in a word", async () => {
  await using web = await serveWeb(TIDES);

  const approved = await reviewed(against(web, undefined, { review: true }), "approve");
  const cancelled = await reviewed(against(web, undefined, { review: true }), "cancel");

  expect(approved.report).toContain("gravity of the Moon");
  expect(cancelled.stopReason).toBe("cancelled");
});

test.each([
  ["nothing", undefined, /onReview gave no answer/],
  ["a misspelt field", { aprove: true }, /aprove/],
  ["a field of the other stage", { drop: ["https://example.org/"] }, /no meaning at the plan stage/],
])("an onReview that always answers %s is told so, and the run stays paused", async (_, answer, complaint) => {
  await using web = await serveWeb(TIDES);
  const options = against(web, undefined, { review: true, runId: "r1" });

  await expect(research(QUESTION, { ...options, onReview: () => answer })).rejects.toThrow(complaint);

  expect((await reviewed(options, {})).report).toContain("gravity of the Moon");
});

test("a signal ends the wait for an answer", async () => {
  await using web = await serveWeb(TIDES);
  const stop = new AbortController();
  const onReview = () => new Promise(() => stop.abort(new Error("Enough.")));

  const run = research(QUESTION, against(web, undefined, { review: true, onReview, signal: stop.signal }));

  await expect(run).rejects.toThrow("Enough.");
});

test("a run that was given a retriever is not continued on another search unless that is named", async () => {
  await using web = await serveWeb(TIDES);
  const search = { name: "private", invoke: async () => "Tides are caused by the Moon." };
  const options = against(web, undefined, { review: true, runId: "r1" });
  await expect(research(QUESTION, { ...options, search })).rejects.toThrow("paused for review");

  using folder = makeFolder();
  const withoutIt = reviewed({ ...options, search: undefined, docs: [folder.path] }, {});
  await expect(withoutIt).rejects.toThrow(/given its "search" by a program/);

  expect((await reviewed(options, {})).report).toContain("gravity of the Moon");
});
