import { expect, test, vi } from "vitest";
import { createResearchGraph, research } from "../../src/index.js";
import { openStore } from "../../src/store/store.js";
import { keptWorld } from "../store/fixture-world.js";
import { makeFolder } from "../support/folder.js";
import { openMcp } from "../support/mcp.js";
import { serveModel } from "../support/model.js";
import { planOf } from "../support/scripted-model.js";
import { freshHome } from "../support/services.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";
const HIGHEST = "Where are the highest tides in the world?";
const FILES = { "moon.md": "Tides are caused by the Moon.", "pier.md": "The pier was rebuilt in 1987." };
const storedOf = async ({ home }, { runId }) => (await (await openStore({ home })).runs.get(runId)).settings;

test("a follow-up to a run on files keeps to them at every entrance, until it names a search", async () => {
  await using web = await serveWeb(TIDES);
  using folder = makeFolder(FILES);
  const { search, ...offline } = against(web, null, { docs: [folder.path] });
  const { home } = offline;
  const { runId: follow } = await research(QUESTION, offline);
  vi.stubEnv("SOURCEBOUND_SEARCH", "searxng");
  await using mcp = await openMcp({ ...offline, search });

  const pier = await research("When was the pier rebuilt?", { home, follow });
  await research(HIGHEST, { home, follow: pier.runId, docs: [] });
  await createResearchGraph({ ...offline, search }).invoke({ question: HIGHEST }, { context: { follow } });
  const { runId } = await mcp.call("research", { question: `${HIGHEST} See ${web.url("/fundy")}`, follow });

  expect(pier.report).toContain("1987");
  expect(await storedOf(offline, { runId })).toMatchObject({ follow });
  expect(web.requests).toEqual([]);
  expect((await research(HIGHEST, { home, follow: pier.runId, search })).report).toContain("16 metres");
});

test("a change keeps the model and caps, reads no named page again, and may change the length and language", async () => {
  await using web = await serveWeb(TIDES);
  const change = { change: true, subQuestions: [], language: "de", asksForLanguage: true };
  await using model = await serveModel({
    plan: ({ user }) => (user.includes("follows up") ? change : planOf("tides")),
  });
  const chosen = {
    budget: 0.4,
    effort: "quick",
    language: "en",
    words: 900,
    url: [web.url("/moon")],
    cacheTime: 0.001,
  };
  const options = against(web, model, chosen);
  const first = await research(QUESTION, options);
  web.requests.length = 0;

  const second = await research("shorter, in German", { home: options.home, follow: first.runId });

  expect(web.requests).toEqual([]);
  expect(second.manuscript).toMatchObject({ writtenBy: "scripted", language: "de" });
  expect(await storedOf(options, second)).toMatchObject({ budget: 0.4, effort: "quick", price: [1, 4] });
  expect(await storedOf(options, second)).not.toHaveProperty("words");
  // The earlier model's price says nothing of this one.
  await expect(research("shorter", { home: options.home, follow: first.runId, model: "dear" })).rejects.toThrow(
    /price of dear is unknown/,
  );
});

test("a program's own model and retriever must be passed again, and a refusal stores nothing", async () => {
  const { model, search } = keptWorld();
  const home = freshHome();
  const { runId: follow } = await research(QUESTION, { model, search, home });
  const store = await openStore({ home });

  await expect(research(HIGHEST, { home, follow, model })).rejects.toThrow(/given its "search" by a program/);
  await expect(research(HIGHEST, { home, follow, search })).rejects.toThrow(/given its "model" by a program/);
  await expect(research(HIGHEST, { home, follow: "unknown" })).rejects.toThrow("There is no run unknown");
  expect(await store.runs.list()).toHaveLength(1);

  const again = () => research(HIGHEST, { home, follow, model, search, runId: "later" });
  const later = await again();
  await store.deleteRuns([follow]);
  expect(await again()).toEqual(later);
});

test("the research tool takes an effort and a length, and inherits no budget above its operator's", async () => {
  await using web = await serveWeb(TIDES);
  const options = against(web);
  const { runId: follow } = await research(QUESTION, { ...options, budget: 50 });
  await using mcp = await openMcp(options);

  const reply = await mcp.call("research", { question: HIGHEST, follow, effort: "quick", words: 100 });

  expect(reply.header).toContain(`follows: ${follow}`);
  expect(await storedOf(options, reply)).toMatchObject({ budget: 1, effort: "quick", words: 100 });
  expect(await storedOf(options, reply)).not.toHaveProperty("depth");
  expect((await mcp.call("research", { question: HIGHEST, follow: "unknown" })).header).toContain("no such run");
});

test("the read tool takes a plain path within its folders, and says what to do with any other", async () => {
  using folder = makeFolder({ "docs/a/moon.md": FILES["moon.md"], "secret.md": "4711" });
  await using mcp = await openMcp({ home: freshHome(), model: "none", docs: [folder.file("docs")] });

  for (const url of ["a/moon.md", "docs/a/moon.md", folder.file("docs/a/moon.md")]) {
    expect((await mcp.call("read", { url })).fenced, url).toContain("caused by the Moon");
  }
  for (const url of ["../secret.md", folder.file("secret.md"), "missing.md"]) {
    expect((await mcp.call("read", { url })).text, url).toMatch(
      /^error: No file in the folders on offer has that path/,
    );
  }
});

test("a follow-up takes the password of its model's address from the environment, since none is stored", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  const { baseUrl, ...options } = against(web, model);
  vi.stubEnv("SOURCEBOUND_BASE_URL", baseUrl.replace("//", "//ada:hunter2@"));
  const { runId: follow } = await research(QUESTION, options);
  model.requests.length = 0;

  await research(HIGHEST, { home: options.home, follow });

  const sent = new Set(model.requests.map(({ headers }) => headers.authorization));
  expect(sent).toEqual(new Set([`Basic ${btoa("ada:hunter2")}`]));
});
