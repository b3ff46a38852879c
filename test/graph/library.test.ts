import { readFileSync } from "node:fs";
import { BM25Retriever } from "@langchain/community/retrievers/bm25";
import { Document } from "@langchain/core/documents";
import { SimpleChatModel } from "@langchain/core/language_models/chat_models";
import { Annotation, END, MemorySaver, MessagesAnnotation, START, StateGraph } from "@langchain/langgraph";
import { describe, expect, test, vi } from "vitest";
import { checkClaim, createResearchGraph, graph, research } from "../../src/index.js";
import { makeFolder } from "../support/folder.js";
import { serveModel } from "../support/model.js";
import { briefIn, gap, replyTo, taskOf } from "../support/scripted-model.js";
import { freshHome } from "../support/services.js";
import { against, harbours, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";
const FILES = {
  "tides.md": "# Tides\n\nTides are caused by the Moon.",
  "bread.md": "# Bread\n\nBread rises because yeast makes gas.",
};

describe("the exported graph", () => {
  test("is set up from the environment, and takes a question or messages with no thread", async () => {
    using folder = makeFolder(FILES);
    vi.stubEnv("SOURCEBOUND_DOCS", folder.path);

    const asked = await graph.invoke({ question: QUESTION });
    const chatted = await graph.invoke({ messages: [{ role: "user", content: QUESTION }] });

    expect(asked.report).toContain("caused by the Moon");
    expect(asked).not.toHaveProperty("readings");
    expect(chatted.messages.map(({ type, text }) => [type, text])).toEqual([
      ["human", QUESTION],
      ["ai", chatted.report],
    ]);
    expect(chatted.runId).not.toBe(asked.runId);
  });

  test("refuses an empty question", async () => {
    await expect(graph.invoke({ question: " " })).rejects.toThrow("The question is empty.");
    await expect(graph.invoke({})).rejects.toThrow("The question is empty.");
  });
});

test("a caller may set run options under the operator's ceilings, and nothing else", async () => {
  await using web = await serveWeb(harbours(8));
  await using other = await serveModel();
  using secrets = makeFolder({ "secret.md": "The tides reach a secret height." });
  const operated = createResearchGraph(against(web, undefined, { ceiling: { maxSources: 3 } }));
  const sly = { ...other.options, docs: [secrets.path], maxSources: 100, depth: 1 };

  const capped = await operated.invoke(
    { question: "What height do the tides reach?" },
    { context: sly, configurable: sly },
  );
  const modest = await operated.invoke(
    { question: "What height do the tides reach?" },
    { configurable: { maxSources: 2, depth: 1 } },
  );

  expect([capped.sources.length, modest.sources.length]).toEqual([3, 2]);
  expect(capped.report).not.toContain("secret");
  expect(other.requests).toEqual([]);
});

test("a stream gives typed progress, and a chat client only the report", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  const chunks = { custom: [], messages: [] };

  const stream = await createResearchGraph(against(web, model, { depth: 1 })).stream(
    { question: QUESTION },
    { streamMode: ["custom", "messages"] },
  );
  for await (const [mode, chunk] of stream) chunks[mode].push(chunk);

  const ofType = (type) => chunks.custom.filter((progress) => progress.type === type);
  expect(chunks.custom[0]).toMatchObject({ type: "start", search: [expect.stringMatching(/searxng/i)] });
  expect(ofType("step").map(({ node }) => node)).toEqual([
    "plan",
    "search",
    "fetch",
    "extract",
    "gap-check",
    "chunk-report",
    "merge",
    "verify",
  ]);
  expect(ofType("source")).toHaveLength(3);
  expect(ofType("usage").at(-1).usage.usd).toBeCloseTo(model.bill.usd, 9);
  const replies = chunks.messages.map(([message]) => message).filter(({ type }) => type === "ai");
  expect(replies.map(({ text }) => text[0])).toEqual(["#"]);
});

test("a signal stops the run and its call to the model", async () => {
  await using web = await serveWeb(TIDES);
  const stop = new AbortController();
  const intercept = ({ task }) => task === "notes" && (stop.abort(new Error("Enough.")) ?? "hang");
  await using model = await serveModel({}, { intercept });

  await expect(research(QUESTION, { ...against(web, model), signal: stop.signal })).rejects.toThrow("Enough.");

  await vi.waitFor(() => expect(model.load.now).toBe(0), 20_000);
  expect(model.callsFor("gaps")).toEqual([]);
});

test("as a subgraph it goes deeper than its parent's recursion limit allows", async () => {
  await using web = await serveWeb(harbours(8), { search: (query) => [`/harbour-${/\d+/.exec(query)?.[0] ?? 1}`] });
  let round = 1;
  await using model = await serveModel({ gaps: () => gap("more", `harbour ${++round}`) });
  const parent = new StateGraph(Annotation.Root({ ...MessagesAnnotation.spec, sources: Annotation() }))
    .addNode("research", createResearchGraph(against(web, model, { depth: 7 })))
    .addEdge(START, "research")
    .addEdge("research", END)
    .compile();

  const { sources, messages } = await parent.invoke({ messages: [{ role: "user", content: QUESTION }] });

  expect(sources).toHaveLength(7);
  expect(messages).toHaveLength(2);
});

describe("a second question on a thread", () => {
  test.each([
    ["a question", (question) => ({ question })],
    ["a message", (content) => ({ messages: [{ role: "user", content }] })],
  ])("given as %s starts afresh", async (_, input) => {
    using folder = makeFolder(FILES);
    const threaded = createResearchGraph({ docs: [folder.path], home: freshHome(), checkpointer: new MemorySaver() });
    const thread = { configurable: { thread_id: "t" } };

    const first = await threaded.invoke(input(QUESTION), thread);
    const second = await threaded.invoke(input("Why does bread rise?"), thread);
    const third = await threaded.invoke(input("Who composed the opera Carmen?"), thread);

    expect(second.runId).not.toBe(first.runId);
    expect(second.sources).toMatchObject([{ id: 1, title: "Bread" }]);
    expect(second.report).not.toContain("Moon");
    expect(third).toMatchObject({ report: "", claims: [], stopReason: "no-evidence" });
    expect(third.messages).toHaveLength(6);
  });

  test("is the one researched, though the first was left at its review", async () => {
    using folder = makeFolder(FILES);
    const threaded = createResearchGraph({ docs: [folder.path], home: freshHome(), checkpointer: new MemorySaver() });
    const thread = { configurable: { thread_id: "t" } };

    await threaded.invoke({ question: QUESTION }, { ...thread, context: { review: true } });
    const second = await threaded.invoke({ messages: [{ role: "user", content: "Why does bread rise?" }] }, thread);

    expect(second).toMatchObject({ question: "Why does bread rise?", sources: [{ title: "Bread" }] });
  });

  test("is rewritten to stand alone, has its own usage, and reads earlier pages from the cache", async () => {
    await using web = await serveWeb(TIDES);
    const standalone = "Where are the tides highest?";
    const plan = ({ user }, usual) =>
      user.includes(`Asked: ${QUESTION}`)
        ? { ...usual, summary: standalone, subQuestions: [{ text: standalone, queries: ["highest tides"] }] }
        : usual;
    await using model = await serveModel({ plan });
    const threaded = createResearchGraph({ ...against(web, model, { depth: 1 }), checkpointer: new MemorySaver() });
    const thread = { configurable: { thread_id: "t" } };

    const first = await threaded.invoke({ question: QUESTION }, thread);
    const second = await threaded.invoke({ question: "And where are they highest?" }, thread);

    expect(briefIn(model.callsFor("notes").at(-1).user)).toBe(standalone);
    expect(first.usage.usd + second.usage.usd).toBeCloseTo(model.bill.usd, 9);
    expect(web.pagesRead()).toHaveLength(3);
  });
});

test("any LangChain chat model and retriever plug in", async () => {
  class Scripted extends SimpleChatModel {
    _llmType() {
      return "scripted";
    }
    _call = ([system, user]) => replyTo({ task: taskOf(system.text), user: user.text });
  }
  const documents = ["Tides are caused by the Moon.", "Bread needs yeast."].map(
    (pageContent) => new Document({ pageContent }),
  );

  const result = await research(QUESTION, {
    model: new Scripted({}),
    search: BM25Retriever.fromDocuments(documents, { k: 2 }),
    home: freshHome(),
  });

  expect(result.manuscript.writtenBy).toBe("Scripted");
  expect(result.claims).toMatchObject([{ text: "Tides are caused by the Moon.", verdict: "supported" }]);
  expect(result.usage.usd).toBeNull();
});

test("research writes `out`, and refuses a wrong option by name", async () => {
  using folder = makeFolder(FILES);

  await research(QUESTION, { docs: [folder.path], home: freshHome(), out: folder.file("report.html") });

  expect(readFileSync(folder.file("report.html"), "utf8")).toMatch(/^<!doctype html/i);
  await expect(research(QUESTION, { budgte: 1 })).rejects.toThrow('Did you mean "budget"?');
});

test("an `out` of no known format is refused before anything is spent", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  using folder = makeFolder();

  const run = research(QUESTION, against(web, model, { out: folder.file("report.odp") }));

  await expect(run).rejects.toThrow(/No format is known/);
  expect(model.requests).toEqual([]);
});

test("notes taken for one caller are not handed to another", async () => {
  await using web = await serveWeb({ "/moon": TIDES["/moon"] });
  await using model = await serveModel();
  const shared = createResearchGraph(against(web, model, { depth: 1 }));

  for (const identity of ["ann", "ann", "bob"]) {
    await shared.invoke({ question: QUESTION }, { configurable: { langgraph_auth_user: { identity } } });
  }

  expect(model.callsFor("notes")).toHaveLength(2);
});

test("a run that is stopped between steps takes the caps that it is resumed with", async () => {
  await using web = await serveWeb(harbours(8));
  const threaded = createResearchGraph({ ...against(web, undefined, { depth: 1 }), checkpointer: new MemorySaver() });
  const thread = { configurable: { thread_id: "t" } };

  await threaded.invoke({ question: "What height do the tides reach?" }, { ...thread, interruptBefore: ["search"] });
  const { sources } = await threaded.invoke(null, { ...thread, context: { maxSources: 2 } });

  expect(sources).toHaveLength(2);
});

test("checkClaim uses rules alone, whatever the environment holds, unless it is given a model", async () => {
  await using model = await serveModel();
  vi.stubEnv("OPENAI_BASE_URL", model.options.baseUrl);
  vi.stubEnv("OPENAI_API_KEY", "k");
  const source = "Sales rose by 12% in May. Costs were flat.";

  expect(await checkClaim("Costs were flat.", source)).toMatchObject({ verdict: "supported", checkedBy: "quote" });
  expect((await checkClaim("Sales rose by 21% in May.", source)).verdict).not.toBe("supported");
  expect(model.requests).toEqual([]);
  expect(await checkClaim("May brought more sales.", source, model.options)).toMatchObject({
    verdict: "supported",
    checkedBy: "model",
  });
});
