import { expect, test } from "vitest";
import { setupFrom } from "../../src/graph/runtime/options.js";
import { searchSources } from "../../src/operations/search-sources.js";
import { makeFolder } from "../support/folder.js";
import { openMcp } from "../support/mcp.js";
import { refuse, serveModel } from "../support/model.js";
import { doubting } from "../support/scripted-model.js";
import { against, article, harbours, serveWeb, TIDES } from "../support/web.js";

const paragraphs = (count, write) => Array.from({ length: count }, (_, i) => write(i));
const queries = ["what causes tides"];

test("one budget is shared out by relevance, whatever the search engine's order", async () => {
  const pages = {
    "/boats": article(
      "Boats",
      ...paragraphs(150, (i) => `Boat B${i}x lies at berth ${i} of the marina, whatever the turbine.`),
    ),
    "/power": article(
      "Power",
      ...paragraphs(150, (i) => `Tidal turbine T${i}x has blades that sweep ${i} metres of water.`),
    ),
  };
  await using web = await serveWeb(pages, { search: () => ["/boats", "/power"] });

  const { sources } = await searchSources(setupFrom(against(web)), {
    queries: ["tidal turbine blades"],
    maxCharacters: 5000,
  });

  const [first, second] = sources.map(({ text }) => text.length);
  expect(sources).toMatchObject([
    { id: 1, title: "Power", relevance: 1, isCut: true },
    { id: 2, title: "Boats" },
  ]);
  expect(first).toBeGreaterThan(2 * second);
  expect(second).toBeGreaterThan(300);
  expect(first + second).toBeLessThanOrEqual(5000);
  expect(first + second).toBeGreaterThan(3500);
});

test.each([1000, 4000, 12_000])("a whole reply keeps close to a budget of %d characters", async (maxCharacters) => {
  const page = (n) =>
    article(`Port ${n}`, ...paragraphs(40, (i) => `Tides at P${n}x${i} reach ${n * i} cm by buoy B${i}x${n}.`));
  await using web = await serveWeb(Object.fromEntries(paragraphs(25, (n) => [`/port-${n}`, page(n)])));
  await using mcp = await openMcp(against(web));

  const { text } = await mcp.call("search", { queries: ["tides"], maxSources: 20, maxCharacters });

  expect(text.length).toBeGreaterThan(maxCharacters * 0.6);
  expect(text.length).toBeLessThan(maxCharacters * 1.02 + 300);
});

test("several queries are merged, a dead page is replaced, and the rest are snippets that were never fetched", async () => {
  const dead = { html: article("Fundy", "Fundy Fundy range"), respond: (_, response) => response.writeHead(404).end() };
  await using web = await serveWeb({ ...TIDES, ...harbours(3), "/dead": dead });
  await using mcp = await openMcp(against(web));

  const { header, fenced } = await mcp.call("search", { queries: ["Fundy range", "spring tides"], maxSources: 2 });

  expect(header).toMatch(/^found: 2 sources read, \d further results/);
  expect(header).toContain(web.url("/fundy"));
  expect(header).toContain(web.url("/sun"));
  expect(fenced).toContain(`- Harbour 3 <${web.url("/harbour-3")}>`);
  expect(fenced).toMatch(/\/dead: .*404/);
  expect(web.pagesRead()).not.toContain("/harbour-3");
});

test("with no sources asked for, no page is fetched", async () => {
  await using web = await serveWeb(TIDES);
  await using mcp = await openMcp(against(web));

  expect((await mcp.call("search", { queries, maxSources: 0 })).header).toMatch(/^found: 0 sources read, 3 further/);
  expect(web.pagesRead()).toEqual([]);
});

test("a summary cites only real sources, names its doubtful statements, and is on the bill", async () => {
  await using web = await serveWeb(TIDES);
  const summary = "Tides are caused mainly by the gravity of the Moon [1][9]. Whales steer the oceans [2].";
  await using model = await serveModel({ summary, judge: doubting(/Whales/) });
  const setup = setupFrom(against(web, model));

  await searchSources(setup, { queries });
  const callsWithout = model.calls.length;
  const result = await searchSources(setup, { queries, summarize: true });

  expect(callsWithout).toBe(0);
  expect(result.summary.text).not.toContain("[9]");
  expect(result.summary.claims.map(({ verdict }) => verdict)).toEqual(["supported", "unsupported"]);
  expect(result.usage.usd).toBeCloseTo(model.bill.usd, 9);
});

test.each([
  ["refuses the key", { intercept: () => refuse(401, { message: "Bad key" }) }, {}, /refused the operator's key/],
  ["rejects the request", { intercept: () => refuse(400, { message: "Not today" }) }, {}, /Not today/],
  ["would pass the budget", {}, { budget: 0.000001 }, /budget/],
  ["is not set up", {}, { model: "none" }, /No model is set up/],
])("when the model %s, the sources come with the reason", async (_, behaviour, options, reason) => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, behaviour);
  await using mcp = await openMcp(against(web, model, options));

  const { header, fenced, isError } = await mcp.call("search", { queries, summarize: true });

  expect(isError).toBe(false);
  expect(header).toMatch(/3 sources read[\s\S]*There is no summary/);
  expect(fenced).toMatch(reason);
  expect(model.bill.usd).toBe(0);
});

test("an empty search says what to try", async () => {
  await using web = await serveWeb(TIDES);
  await using mcp = await openMcp(against(web));

  expect((await mcp.call("search", { queries: ["zebras"] })).header).toContain("next: Search again");
});

test("a file of the operator's folders is found, read and checked, and no other file is", async () => {
  using folder = makeFolder({ "docs/tides.md": "# Tides\n\nThe Moon causes tides.", "diary.md": "The code is 1234." });
  await using mcp = await openMcp({ docs: [folder.file("docs")], model: "none" });
  const outside = `file://${folder.file("diary.md")}`;

  const url = /source \[1\]: (\S+)/.exec((await mcp.call("search", { queries })).header)[1];
  const report = `The Moon causes tides ([notes](${url})). The code is 1234 ([diary](${outside})).`;
  const claims = [
    { text: "The Moon causes tides.", urls: [url] },
    { text: "The code is 9999.", urls: [outside] },
  ];

  expect((await mcp.call("read", { url })).fenced).toContain("The Moon causes tides.");
  expect(await mcp.call("read", { url: outside })).toMatchObject({ isError: true });
  expect((await mcp.call("check_claims", { claims })).text).toMatch(/^claims: 1 supported, 1 unchecked(?![\s\S]*1234)/);
  expect((await mcp.call("check_claims", { report })).fenced).not.toMatch(/^\d\. supported.*1234/m);
});
