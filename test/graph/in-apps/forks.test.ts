import { HumanMessage } from "@langchain/core/messages";
import { Command, MemorySaver } from "@langchain/langgraph";
import { describe, expect, test } from "vitest";
import { createResearchGraph } from "../../../src/index.js";
import { typed } from "../../support/chat-client.js";
import { refuse, serveModel } from "../../support/model.js";
import { against, serveWeb, TIDES } from "../../support/web.js";

const QUESTION = "What causes tides?";
const OTHER = "How high is the range in the Bay of Fundy?";
const thread = { configurable: { thread_id: "t" } };
const threaded = (options) => createResearchGraph({ depth: 1, ...options, checkpointer: new MemorySaver() });

async function checkpointBefore(graph, node) {
  for await (const { next, config } of graph.getStateHistory(thread)) if (next.includes(node)) return config;
}

test.each(["plan", "search", "chunk-report", "verify"])(
  "each fork from before %s is a run of its own, billed for its past and its own calls",
  async (node) => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel();
    const graph = threaded(against(web, model));
    const original = await graph.invoke({ question: QUESTION }, thread);
    const checkpoint = await checkpointBefore(graph, node);
    const paid = model.calls.length;

    const forks = [await graph.invoke(null, checkpoint), await graph.invoke(null, checkpoint)];

    expect(new Set([original, ...forks].map(({ runId }) => runId)).size).toBe(3);
    expect(forks[1].usage).toEqual(forks[0].usage);
    expect(forks[0].usage.byNode.plan).toEqual(original.usage.byNode.plan);
    expect(forks[0].usage.byNode.verify).toEqual(original.usage.byNode.verify);
    expect(model.calls.length).toBeGreaterThan(paid);
    expect(forks[1].claims).toEqual(original.claims);
  },
);

test("other answers to one review do not add to each other's bill", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  const graph = threaded(against(web, model, { review: true }));
  await graph.invoke({ question: QUESTION }, thread);
  const { config: review } = await graph.getState(thread);
  const planning = model.bill.usd;

  for (const text of ["Moon gravity", "Fundy", "Spring Sun"]) {
    const before = model.bill.usd;
    const { usage } = await graph.invoke(new Command({ resume: { subQuestions: [{ text }] } }), review);

    expect(web.queries().at(-1)).toBe(text);
    expect(usage.usd).toBeCloseTo(planning + model.bill.usd - before, 9);
  }
});

test("a run that failed is no fork when it is taken up, even at a named checkpoint", async () => {
  await using web = await serveWeb(TIDES);
  let hasCredit = false;
  const intercept = ({ task }) => task === "gaps" && !hasCredit && refuse(402, { message: "Insufficient credits" });
  await using model = await serveModel({}, { intercept });
  const graph = threaded(against(web, model, { depth: 2 }));
  await expect(graph.invoke({ question: QUESTION }, thread)).rejects.toThrow();
  const { config, values } = await graph.getState(thread);
  hasCredit = true;

  const { runId, usage } = await graph.invoke(null, config);

  expect(runId).toBe(values.runId);
  expect(usage.usd).toBeCloseTo(model.bill.usd, 9);
});

describe("an edited question", () => {
  test.each(["plan", "merge", "the end"])("before %s is researched afresh", async (node) => {
    await using web = await serveWeb(TIDES);
    const graph = threaded(against(web));
    const original = await graph.invoke({ question: QUESTION }, thread);

    const edited = await graph.updateState((await checkpointBefore(graph, node)) ?? thread, { question: OTHER });
    const { question, report, runId } = await graph.invoke(null, edited);

    expect(question).toBe(OTHER);
    expect(report.split("\n")[0]).toContain("Fundy");
    expect(runId).not.toBe(original.runId);
  });

  test("is also one whose message was edited", async () => {
    await using web = await serveWeb(TIDES);
    const graph = threaded(against(web));
    const { messages } = await graph.invoke(typed(QUESTION), thread);
    const reworded = new HumanMessage({ id: messages[0].id, content: OTHER });

    const edited = await graph.updateState(await checkpointBefore(graph, "fetch"), { messages: [reworded] });
    const result = await graph.invoke(null, edited);

    expect(result.question).toBe(OTHER);
    expect(result.messages.map(({ text }) => text)).toEqual([OTHER, result.report]);
  });

  test("is refused where it comes with the answer to the old question's review", async () => {
    await using web = await serveWeb(TIDES);
    const graph = threaded(against(web, undefined, { review: true }));
    await graph.invoke({ question: QUESTION }, thread);

    const resumed = graph.invoke(new Command({ resume: "approve", update: { question: OTHER } }), thread);

    await expect(resumed).rejects.toThrow("The question was changed");
    expect(web.requests).toEqual([]);
  });
});
