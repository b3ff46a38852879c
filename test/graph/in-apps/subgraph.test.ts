import { AIMessage, HumanMessage } from "@langchain/core/messages";
import { Annotation, MemorySaver, MessagesAnnotation, START, StateGraph } from "@langchain/langgraph";
import { createSupervisor } from "@langchain/langgraph-supervisor";
import { ChatOpenAI } from "@langchain/openai";
import { describe, expect, test } from "vitest";
import { createResearchGraph } from "../../../src/index.js";
import { typed } from "../../support/chat-client.js";
import { makeFolder } from "../../support/folder.js";
import { serveModel } from "../../support/model.js";
import { gap } from "../../support/scripted-model.js";
import { freshHome } from "../../support/services.js";
import { serveToolCaller } from "../../support/tool-caller.js";
import { against, harbours, serveWeb, TIDES } from "../../support/web.js";

const QUESTION = "What causes tides?";
const BREAD = "Why does bread rise?";
const FILES = {
  "tides.md": "# Tides\n\nTides are caused by the Moon.",
  "bread.md": "# Bread\n\nBread rises because yeast makes gas.",
};
const State = Annotation.Root({ ...MessagesAnnotation.spec, question: Annotation(), sources: Annotation() });
const parentOf = (graph, options) =>
  new StateGraph(State).addNode("research", graph).addEdge(START, "research").compile(options);

test("createSupervisor hands over the last question, and gets the report back under the agent's name", async () => {
  using folder = makeFolder(FILES);
  const handOver = () => ["transfer_to_librarian", {}];
  await using caller = await serveToolCaller([handOver]);
  const llm = new ChatOpenAI({ model: "boss", apiKey: "none", configuration: { baseURL: caller.url("/v1") } });
  const librarian = createResearchGraph({ name: "librarian", docs: [folder.path], home: freshHome() });
  const app = createSupervisor({ agents: [librarian], llm }).compile();

  const { messages } = await app.invoke({
    messages: [new HumanMessage(BREAD), new AIMessage("Yeast."), new HumanMessage(QUESTION)],
  });

  const reports = messages.filter(({ name, text }) => name === "librarian" && text.startsWith("#"));
  expect(reports.map(({ text }) => text)).toEqual([expect.stringContaining("caused by the Moon")]);
  expect(messages.filter(({ type }) => type === "human").map(({ text }) => text)).toEqual([BREAD, QUESTION]);
});

test("after another agent has spoken, the last human message outranks the parent's old question", async () => {
  using folder = makeFolder(FILES);
  const app = parentOf(createResearchGraph({ docs: [folder.path], home: freshHome() }), {
    checkpointer: new MemorySaver(),
  });
  const thread = { configurable: { thread_id: "t" } };
  const passedOn = (text) => ({ messages: [new HumanMessage(text), new AIMessage("I will have that looked up.")] });

  await app.invoke(passedOn(QUESTION), thread);
  const second = await app.invoke(passedOn(BREAD), thread);
  const third = await app.invoke({ question: QUESTION }, thread);

  expect(second).toMatchObject({ question: BREAD, sources: [{ title: "Bread" }] });
  expect(second.messages.map(({ type }) => type)).toEqual(["human", "ai", "ai", "human", "ai", "ai"]);
  expect(third).toMatchObject({ question: QUESTION, sources: [{ title: "Tides" }] });
});

test("a copy made by withConfig keeps its options, and goes deeper than its parent's recursion limit", async () => {
  await using web = await serveWeb(harbours(8), { search: (query) => [`/harbour-${/\d+/.exec(query)?.[0] ?? 1}`] });
  let round = 1;
  await using model = await serveModel({ gaps: () => gap("more", `harbour ${++round}`) });
  const graph = createResearchGraph(against(web, model));
  const copy = graph.withConfig({ configurable: { depth: 7 } }).withConfig({ tags: ["team"] });

  const { sources } = await parentOf(copy).invoke({ question: QUESTION });

  expect(sources).toHaveLength(7);
  expect(Object.hasOwn(graph, "stream")).toBe(false);
});

test("a chat client of the parent is streamed progress, which stays out of the parent's conversation", async () => {
  await using web = await serveWeb(TIDES);
  const options = { streamMode: ["messages", "values"], subgraphs: true };
  const streamed = [];
  let conversation;

  for await (const [path, mode, chunk] of await parentOf(createResearchGraph(against(web))).stream(
    typed(QUESTION),
    options,
  )) {
    if (mode === "messages") streamed.push(chunk[0]);
    else if (path.length === 0) conversation = chunk.messages;
  }

  const progress = streamed.filter(({ id }) => id.startsWith("sourcebound-progress-"));
  expect(progress.map(({ text }) => text).join("")).toMatch(/^\*\*Researching…\*\*\n\n- Planned: .*\n- Found 3 pages/);
  expect(new Set(progress.map(({ id }) => id)).size).toBe(1);
  expect(conversation.map(({ text }) => text[0])).toEqual(["W", "#"]);
});

test('"approve" typed to a parent shows the review again, and is never researched', async () => {
  await using web = await serveWeb(TIDES);
  const app = parentOf(createResearchGraph(against(web, undefined, { review: true })), {
    checkpointer: new MemorySaver(),
  });
  const thread = { configurable: { thread_id: "t" } };

  await app.invoke(typed(QUESTION), thread);
  const again = await app.invoke(typed("approve"), thread);

  expect(again.__interrupt__[0].value).toMatchObject({ question: QUESTION, problem: expect.stringMatching(/Resume/) });
});

describe("config that is not ours", () => {
  const theirs = { url: "postgres://app:secret@db/app", depth: "deep", model: "their-model", language: { id: 1 } };
  const ask = { question: "What height do the tides reach?" };

  test.each([
    ["configurable", (graph) => graph.invoke(ask, { configurable: { ...theirs, maxSources: 2 } })],
    ["a parent's context", (graph) => parentOf(graph).invoke(ask, { context: { ...theirs, maxSources: 2 } })],
    ["a cleared form", (graph) => graph.invoke(ask, { context: { since: "", url: [""], words: null, maxSources: 2 } })],
  ])("is left alone in %s, and what is ours applies", async (_, invoke) => {
    await using web = await serveWeb(harbours(4));

    expect((await invoke(createResearchGraph(against(web)))).sources).toHaveLength(2);
  });

  test("a limit that was passed over is named in a warning, and one in the graph's own context is refused", async () => {
    await using web = await serveWeb(TIDES);
    const graph = createResearchGraph(against(web));

    const { warnings } = await graph.invoke(ask, { configurable: { ...theirs, budget: "secret" } });

    expect(warnings.filter((warning) => warning.includes("config"))).toEqual([expect.stringMatching(/^"budget"/)]);
    expect(warnings.join()).not.toContain("secret");
    await expect(graph.invoke(ask, { context: { budget: "lots" } })).rejects.toThrow('"budget" must be');
  });
});
