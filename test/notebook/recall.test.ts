import { MemorySaver } from "@langchain/langgraph";
import { describe, expect, test } from "vitest";
import { createResearchGraph } from "../../src/index.js";
import { domainRecords } from "../../src/operations/feedback.js";
import { exportNotebook, importNotebook, listNotebooks, recall, showNotebook } from "../../src/operations/notebooks.js";
import { openStore } from "../../src/store/store.js";
import { makeFolder } from "../support/folder.js";
import { serveModel } from "../support/model.js";
import { briefIn, planOf } from "../support/scripted-model.js";
import { freshHome } from "../support/services.js";
import { article } from "../support/web.js";
import {
  CAUSES,
  changingPage,
  FUNDY,
  MOON,
  notebookFile,
  openWorld,
  PAGES,
  POWER,
  quotesOf,
  SIHWA,
  SPRING,
  WHEN,
  WHERE,
} from "./world.js";

/** Plans one sub-question for each question asked, and notes only sentences that answer one. */
const carefulModel = () =>
  serveModel({
    plan: ({ user }) => {
      const question = briefIn(user);
      return { ...planOf(...question.split("?").filter(Boolean)), question };
    },
    notes: ({ user }, usual) => {
      const asked = briefIn(user).match(/cause|happen|highest|largest/g);
      return { notes: usual.notes.filter(({ point }) => asked.some((word) => point.includes(word))) };
    },
  });

describe.each(["quotes", "a model"])("with %s, a related question", (analyst) => {
  test("makes at most half the searches and fetches of a cold run, and keeps its gold evidence", async () => {
    await using model = await carefulModel();
    await using world = await openWorld({ model: analyst === "quotes" ? undefined : model });
    const related = `${CAUSES} ${WHERE} ${POWER}`;
    const cold = await world.ask(related, { home: freshHome() });

    await world.ask(`${CAUSES} ${WHEN} ${WHERE}`, { maxSources: 6 });
    const warm = await world.ask(related);

    for (const run of [cold, warm]) expect(quotesOf(run)).toEqual(expect.arrayContaining([MOON, FUNDY, SIHWA]));
    expect(warm.searches.length).toBeLessThanOrEqual(cold.searches.length / 2);
    expect(warm.fetches.length).toBeLessThanOrEqual(cold.fetches.length / 2);
    expect(warm.searches.join()).toMatch(/power/);
    expect(warm.searches.join()).not.toMatch(/cause|range/);
  });
});

test("an answered question is not searched for, and the report says what was recalled and from when", async () => {
  await using world = await openWorld();
  await importNotebook(notebookFile({ url: world.web.url("/old"), markdown: MOON }), world.setup, { trust: true });
  const told = [];

  const run = await world.ask(CAUSES, { onProgress: (progress) => told.push(progress) });

  expect(world.web.requests).toEqual([]);
  expect(run.claims).toMatchObject([{ verdict: "supported", evidence: [{ quote: MOON }] }]);
  expect(run.sources).toMatchObject([{ recalledFrom: "sea", accessedAt: "2026-01-15T10:00:00.000Z" }]);
  expect(run.report).toContain("**Recalled:** 1 of 1 sources, from the notebook sea · read 2026-01-15");
  expect(told).toContainEqual(expect.objectContaining({ type: "source", recalled: true }));
  expect((await world.ask(CAUSES, { language: "de" })).report).toContain("1 von 1 Quellen, aus dem Notizbuch sea");
});

test("an unrelated question runs as it would without the notebook", async () => {
  await using world = await openWorld({ web: { search: (query) => [/power/.test(query) ? "/sihwa" : "/moon"] } });
  await world.ask(CAUSES);

  const [warm, cold] = [await world.ask(POWER), await world.ask(POWER, { notebook: undefined })];

  expect(warm.searches.toSorted()).toEqual(cold.searches.toSorted());
  expect(warm.claims).toEqual(cold.claims);
  expect(warm.report).not.toContain("Recalled");
});

test("a question that differs only in its year is not taken for answered", async () => {
  const surge = (year, height) =>
    `In ${year} the highest storm surge measured at the old harbour tide gauge reached ${height} metres.`;
  const asked = (year) => `What did the highest storm surge measured at the old harbour tide gauge reach in ${year}?`;
  const pages = { "/2019": changingPage("Winter", surge(2019, 3)), "/2020": changingPage("Floods", surge(2020, 4)) };
  // The scripted model finds no gap in anything.
  await using model = await serveModel();
  await using world = await openWorld({
    pages,
    model,
    web: { search: (query) => [`/${/\d+/.exec(query) ?? "none"}`] },
  });
  await world.ask(asked(2019));

  expect(quotesOf(await world.ask(asked(2020)))).toContain(surge(2020, 4));
});

test("a question asked again recalls the pages that it reached only by way of others", async () => {
  const founder = "Ingrid Solheim was born in Bergen in 1921.";
  const pages = {
    "/lab": changingPage("Tidewatch Laboratory", "The Tidewatch Laboratory was founded by Ingrid Solheim."),
    "/solheim": changingPage("Ingrid Solheim", founder),
  };
  await using world = await openWorld({
    pages,
    web: { search: (query) => [/Solheim/.test(query) ? "/solheim" : "/lab"] },
  });
  const question = "In which city was the founder of the Tidewatch Laboratory born?";
  expect(quotesOf(await world.ask(question))).toContain(founder);

  const again = await world.ask(question, { depth: 1 });

  expect(quotesOf(again)).toContain(founder);
  expect(again.fetches).toEqual([]);
});

test("recalling uses up no round, and the plan is reviewed once", async () => {
  await using world = await openWorld();
  await world.ask(CAUSES);
  const stages = [];
  const onReview = ({ stage }) => stages.push(stage) && {};

  const run = await world.ask(`${CAUSES} ${POWER}`, { depth: 1, review: true, onReview });

  expect(quotesOf(run)).toEqual(expect.arrayContaining([MOON, SIHWA]));
  expect(stages).toEqual(["plan"]);
});

test("each question on a thread recalls afresh", async () => {
  await using world = await openWorld();
  const graph = createResearchGraph({ ...world.options, notebook: "sea", checkpointer: new MemorySaver() });
  const recalledFor = async (question) => {
    const { sources } = await graph.invoke({ question }, { configurable: { thread_id: "t" } });
    return sources.every(({ recalledFrom }) => recalledFrom === "sea");
  };
  const recalled = [];
  for (const question of [CAUSES, "What are ocean tides caused by?", CAUSES])
    recalled.push(await recalledFor(question));
  expect(recalled).toEqual([false, true, true]);
});

describe("for a question that changes with time", () => {
  const LATEST = "What is the latest Tidewatch release?";
  const release = (version) => `The latest Tidewatch release is version ${version}, which anyone can download.`;

  test("a stale page is read again, newer ones are searched for, and the old claim is gone", async () => {
    const page = changingPage("Tidewatch", release("1.2"));
    await using world = await openWorld({ pages: { "/releases": page } });
    await world.ask(LATEST);
    page.text = release("2.0");

    const run = await world.ask(LATEST);

    expect(quotesOf(run)).toEqual([release("2.0")]);
    expect(run.sources[0].recalledFrom).toBeUndefined();
    expect(run.searches).toContain(LATEST);
    expect(JSON.stringify(await recall("sea", LATEST, world.setup))).not.toContain("version 1.2");
  });

  test("a fresh page is recalled", async () => {
    await using world = await openWorld({ pages: { "/releases": changingPage("Tidewatch", release("1.2")) } });
    await world.ask(LATEST);
    const run = await world.ask(LATEST, { cacheTime: "1d" });
    expect([run.sources[0].recalledFrom, run.searches, run.fetches]).toEqual(["sea", [], []]);
  });
});

test("a file is recalled while it is unchanged or out of reach, and read again once it has changed", async () => {
  using folder = makeFolder({ "moon.md": `# The sea\n\n${MOON}` });
  await using world = await openWorld({ pages: {} });
  const local = { docs: [folder.path], search: [] };
  await world.ask(CAUSES, local);
  expect((await world.ask(CAUSES, local)).sources[0].recalledFrom).toBe("sea");

  const changed = "Ocean tides are caused by the Moon and, to a smaller degree, by the Sun.";
  folder.write("moon.md", `# The sea\n\n${changed}`);
  expect(quotesOf(await world.ask(CAUSES))).toEqual([MOON]);
  expect(quotesOf(await world.ask(CAUSES, local))).toEqual([changed]);
});

test.each([
  ["a blocked domain", { blockDomain: ["127.0.0.1"] }, {}],
  ["a page older than --since", { since: "2020" }, { published: "2019-03" }],
  ["retracted work", {}, { retracted: true }],
])("%s is not recalled", async (_, options, source) => {
  await using world = await openWorld({ pages: {} });
  const file = notebookFile({ url: world.web.url("/old"), markdown: MOON, ...source });
  await importNotebook(file, world.setup, { trust: true });
  expect((await world.ask(CAUSES, options)).stopReason).toBe("no-evidence");
});

test("recall gives claims with their quotes and dates, and passages that no report used, without the network", async () => {
  const moon = article(
    "The Moon and the sea",
    MOON,
    "</p><h2>Timing</h2><p>Most coasts see high water twice in every lunar day.",
  );
  await using world = await openWorld({ pages: { ...PAGES, "/moon": moon } });
  const first = await world.ask(`${CAUSES} ${WHEN}`);
  const requests = world.web.requests.length;

  const { claims } = await recall("sea", "spring tides at full moon", world.setup, { limit: 1 });
  const { quotes } = await recall("sea", "How often do coasts see high water?", world.setup);

  const { url, accessedAt } = first.sources.find((source) => source.url.endsWith("/spring"));
  expect(claims).toMatchObject([
    { runId: first.runId, evidence: [{ quote: SPRING, url, accessedAt, imported: false }] },
  ]);
  expect(first.claims[claims[0].number - 1].text).toBe(claims[0].text);
  expect(quotes[0].quote).toBe("Most coasts see high water twice in every lunar day.");
  expect(await recall("sea", "How is cheese made?", world.setup)).toEqual({ claims: [], quotes: [] });
  expect(world.web.requests).toHaveLength(requests);
});

test("pruning every run and the cache takes nothing from a notebook", async () => {
  await using world = await openWorld();
  await world.ask(CAUSES);
  const before = await exportNotebook("sea", world.setup);
  const store = await openStore(world.setup.settings);

  expect(await store.pruneRuns(Date.now() + 1000)).toBe(1);
  await store.cache.prune(Date.now() + 1000);

  expect(await exportNotebook("sea", world.setup)).toBe(before);
  const run = await world.ask(CAUSES);
  expect(quotesOf(run)).toContain(MOON);
  expect(run.fetches).toEqual([]);
});

test("a run that is cut off just after adding to the notebook adds nothing more when resumed", async () => {
  await using world = await openWorld({ pages: { "/moon": PAGES["/moon"] } });
  const { notebooks } = await openStore(world.setup.settings);
  const { add } = notebooks;
  notebooks.add = (...contents) => add(...contents).then(() => Promise.reject(new Error("Cut off")));
  await expect(world.ask(CAUSES, { runId: "once" })).rejects.toThrow("Cut off");
  const before = [await exportNotebook("sea", world.setup), await domainRecords(world.setup)];

  notebooks.add = add;
  expect((await world.ask(CAUSES, { runId: "once" })).report).toContain("gravity");

  expect([await exportNotebook("sea", world.setup), await domainRecords(world.setup)]).toEqual(before);
  expect(await listNotebooks(world.setup)).toMatchObject([{ runCount: 1, sourceCount: 1 }]);
  expect(before[1]).toMatchObject([{ runs: 1 }]);
});

test("trusting one's own export does not vouch for the pages that were imported into it", async () => {
  await using world = await openWorld();
  const { setup } = world;
  await importNotebook(notebookFile({ url: world.web.url("/old"), markdown: "Whales sing." }), setup);
  await world.ask(WHERE);

  await importNotebook(await exportNotebook("sea", setup), setup, { name: "copy", trust: true });

  const { runs, sources } = await showNotebook("copy", setup);
  expect(runs.map(({ imported }) => imported)).toEqual([true, false]);
  expect(sources.filter(({ imported }) => imported)).toMatchObject([{ url: world.web.url("/old") }]);
});
