import { Command, MemorySaver } from "@langchain/langgraph";
import { describe, expect, test } from "vitest";
import { createResearchGraph } from "../../../src/index.js";
import { buttonsFor, decide, edit, typed } from "../../support/chat-client.js";
import { serveModel } from "../../support/model.js";
import { planOf } from "../../support/scripted-model.js";
import { against, serveWeb, TIDES } from "../../support/web.js";

const QUESTION = "What causes tides?";

/** A thread that has been asked the question, and waits at its first review. */
async function paused(options) {
  const graph = createResearchGraph({ depth: 1, ...options, checkpointer: new MemorySaver() });
  const send = (input) => graph.invoke(input, { configurable: { thread_id: "t" } });
  const first = await send(typed(QUESTION));
  const answer = (resume) => send(new Command({ resume }));
  return { first, action: buttonsFor(first.__interrupt__[0]), send, answer };
}

describe("a review", () => {
  test("has buttons in both spellings, below a message of ours, and approves", async () => {
    await using web = await serveWeb(TIDES);
    const { first, action, answer } = await paused(against(web, undefined, { review: true, budget: 0.25 }));

    const { messages, report } = await answer(decide({ type: "approve" }));

    expect(action).toMatchObject({ name: "review_plan", decisions: ["approve", "edit", "reject"] });
    expect(action.description).toContain("$0.25");
    expect(first.__interrupt__[0].value).toMatchObject({
      actionRequests: [{ name: "review_plan" }],
      reviewConfigs: [{ actionName: "review_plan", allowedDecisions: action.decisions }],
    });
    // agent-chat-ui draws an interrupt only below the last message, and only if that is no human's.
    expect(first.messages.at(-1).type).toBe("ai");
    expect(messages.map(({ text }) => text)).toEqual([QUESTION, report]);
  });

  test("takes an edited plan, in which a line that was left alone keeps its queries", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({ plan: planOf("lunar gravity", "spring tides") });
    const { action, answer } = await paused(against(web, model, { review: true }));

    await answer(edit(action, { subQuestions: `${action.args.subQuestions.split("\n")[0]}\r\n\nBay of Fundy\n` }));

    expect(web.queries().sort()).toEqual(["Bay of Fundy", "lunar gravity"]);
  });

  test("takes a direction in langchain's own spelling, and shows the revised plan", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel();
    const { action, answer } = await paused(against(web, model, { review: true }));
    const editedAction = { name: action.name, args: { ...action.args, direction: "Only Canada" } };

    const again = await answer(decide({ type: "edit", editedAction }));

    expect(model.callsFor("plan").at(-1).user).toContain("Only Canada");
    expect(again.__interrupt__[0].value.stage).toBe("plan");
  });

  test("that is rejected ends the run before any search", async () => {
    await using web = await serveWeb(TIDES);
    const { answer } = await paused(against(web, undefined, { review: true }));

    const { stopReason, messages } = await answer(decide({ type: "reject", message: "Not needed after all" }));

    expect(stopReason).toBe("cancelled");
    expect(messages.map(({ text }) => text)).toEqual([QUESTION, "The research was cancelled."]);
    expect(web.requests).toEqual([]);
  });

  test("of sources asks again after each edit that cannot be used, and never reads a deleted line", async () => {
    await using web = await serveWeb(TIDES);
    const { action, answer } = await paused(against(web, undefined, { reviewSources: true }));
    const wrong = [edit(action, { sources: web.url("/other") }), decide({ type: "edit" }), { decisions: [] }];

    for (const resume of wrong) {
      expect(buttonsFor((await answer(resume)).__interrupt__[0]).description).toMatch(/^The last answer could not/);
    }
    await answer(edit(action, { sources: web.url("/moon") }));

    expect(web.pagesRead()).toEqual(["/moon"]);
  });

  test("is answered by words typed in the chat, at both stages, without a second plan", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel();
    const { first, send } = await paused(against(web, model, { review: true, reviewSources: true }));

    const second = await send(typed("Approve"));
    const last = await send(typed("Yes, go ahead please!"));

    expect(second.__interrupt__[0].value).toMatchObject({ stage: "sources" });
    expect(second.messages.map(({ type }) => type)).toEqual(["human", "human", "ai"]);
    expect(last).toMatchObject({ runId: first.runId, question: QUESTION });
    expect(last.messages.map(({ text }) => text)).toEqual([QUESTION, "Approve", "Yes, go ahead please!", last.report]);
    expect(model.callsFor("plan")).toHaveLength(1);
  });

  test.each([
    ["No thanks.", { stopReason: "cancelled", question: QUESTION }],
    ["Go to Fundy: are its tides the highest?", { question: "Go to Fundy: are its tides the highest?" }],
  ])("takes the typed words %j for what they are", async (text, outcome) => {
    await using web = await serveWeb(TIDES);
    const { send } = await paused(against(web, undefined, { review: true }));

    const result = await send(typed(text));

    expect(result).toMatchObject(outcome);
    expect(result.messages.filter(({ type }) => type === "ai")).toHaveLength(1);
  });
});

test("one message shows progress while the run goes on, and gives way to the report", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({ plan: planOf("tides ![x](http://127.0.0.1:9/x.png)") });
  const graph = createResearchGraph(against(web, model, { depth: 1 }));
  const shownFor = async (input) => {
    const shown = [];
    for await (const { messages } of await graph.stream(input, { streamMode: "values" })) shown.push(messages);
    return shown.map((messages) => messages.filter(({ type }) => type === "ai").map(({ text }) => text));
  };

  const [, ...shown] = await shownFor(typed(QUESTION));

  expect(shown.map(({ length }) => length)).toEqual(shown.map(() => 1));
  expect(shown[0][0]).toContain("!\\[x\\]");
  expect(shown.at(-2)[0]).toMatch(/Planned: .*\n- Found 3 .*\n- Read 3 .*\n- Noted 3 sources \(\$.*\n- Checking/);
  expect(shown.at(-1)[0]).toMatch(/^# /);
  expect((await shownFor({ question: QUESTION })).flat()).toHaveLength(1);
});
