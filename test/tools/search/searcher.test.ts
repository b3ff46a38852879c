import { describe, expect, onTestFinished, test, vi } from "vitest";
import { createBudgetGuard } from "../../../src/store/budget-guard.js";
import { probeProviders } from "../../../src/tools/search/probe.js";
import { createSearcher } from "../../../src/tools/search/searcher.js";
import { json, KEY, listing, SERVICES, searchWith } from "./services.js";

const { brave, exa, tavily, searxng, arxiv } = SERVICES;
const UNNAMED = { search: [] };
const down = json({ error: "search error" }, 500, { "retry-after": "0" });
const urlsOf = ({ hits }) => hits.map(({ url }) => url);
const doorFor = ({ store }, runId, usd = 1) =>
  createBudgetGuard({ journal: store.journal, runId, node: "search", limit: { usd, tokens: 0 } });

function skipAhead(ms) {
  const clock = vi.spyOn(Date, "now").mockReturnValue(Date.now() + ms);
  onTestFinished(() => clock.mockRestore());
}

describe("several providers", () => {
  test("their rankings are fused, and a page that both found comes first", async () => {
    const both = "https://www.tides.example/moon/?utm_source=x";
    await using web = await searchWith({ searxng: listing("https://a.example/", both), brave: brave.results });
    expect(urlsOf(await web.search())).toEqual([both, "https://a.example/"]);
  });

  test("of those not named, two are asked, and the next steps in for one that fails", async () => {
    const replies = { brave: [brave.results, down], exa: exa.results, tavily: tavily.results };
    await using web = await searchWith(replies, UNNAMED);

    await web.search();
    expect(web.sent("tavily")).toHaveLength(0);

    expect((await web.search("waves")).warnings).toEqual(["Brave failed (500): search error."]);
    expect(web.sent("tavily")).toHaveLength(1);
  });

  test("a failure never leads to a service that was not announced", async () => {
    const replies = { searxng: down, wikipedia: SERVICES.wikipedia.results, brave: brave.results };
    await using web = await searchWith(replies, { search: "searxng" });

    expect((await web.search()).hits).toEqual([]);
    expect(web.searcher.services("tides")).toEqual(["searxng"]);
    expect([...web.sent("wikipedia"), ...web.sent("brave")]).toEqual([]);
  });

  test("one with a bad key is dropped with one warning, even among searches under way", async () => {
    await using web = await searchWith({ brave: brave.badKey, searxng: searxng.results });

    const results = await Promise.all(["a1", "b2", "c3"].map((query) => web.search(query)));
    const asked = web.sent("brave").length;
    results.push(await web.search("d4"));

    expect(results.flatMap(({ warnings }) => warnings)).toEqual([expect.stringContaining("BRAVE_SEARCH_API_KEY")]);
    expect(results.flatMap(urlsOf)).toHaveLength(4);
    expect(web.sent("brave")).toHaveLength(asked);
  });

  test("one that keeps failing rests for a minute, unless it is the only one", async () => {
    await using pair = await searchWith({ brave: json("?"), searxng: searxng.results });
    await using lone = await searchWith({ brave: json("?") });
    for (const query of ["a1", "b2", "c3", "d4"]) await Promise.all([pair.search(query), lone.search(query)]);
    expect([pair.sent("brave").length, lone.sent("brave").length]).toEqual([3, 4]);

    skipAhead(61_000);
    await pair.search("e5");
    expect(pair.sent("brave")).toHaveLength(4);
  });
});

describe("money", () => {
  test("searches at once stay within the budget, and a free provider carries on", async () => {
    await using web = await searchWith({ brave: brave.results, searxng: searxng.results }, { budget: 0.012 });

    const results = await Promise.all(["a1", "b2", "c3", "d4"].map((query) => web.search(query)));

    expect(web.sent("brave")).toHaveLength(2);
    expect(results.flatMap(urlsOf)).toHaveLength(4);
    expect(results.flatMap(({ warnings }) => warnings)).toContain(
      "The budget left no room for some searches with brave.",
    );
    expect(await web.usage()).toMatchObject({ usd: 0.01, searches: 6 });
  });

  test("an attempt that may have been billed stays charged, and one that never connected does not", async () => {
    await using web = await searchWith({ brave: [down, brave.results] });
    await web.search();
    expect((await web.usage()).usd).toBe(0.01);

    await using gone = await searchWith({ brave: down });
    await gone.servers.brave[Symbol.asyncDispose]();
    expect((await gone.search()).warnings).toEqual([expect.stringContaining("gave no usable reply")]);
    expect((await gone.usage()).usd).toBe(0);
  });

  test("another run gets a cached search for nothing, under any key, until it is stale", async () => {
    await using web = await searchWith({ brave: brave.results }, { cacheTime: "1h" });
    const first = await web.search();
    const settings = { ...web.settings, env: { ...web.settings.env, BRAVE_SEARCH_API_KEY: "another-key" } };
    const again = (budgetGuard) =>
      createSearcher({ settings, store: web.store }).search("tides", { question: "", budgetGuard, limit: 10 });

    expect(await again(doorFor(web, "second", 0))).toEqual(first);
    expect(web.sent("brave")).toHaveLength(1);

    skipAhead(3_601_000);
    await again(doorFor(web, "third"));
    expect(web.sent("brave")).toHaveLength(2);
  });

  test("a resumed run gets the same hits without a request, though the cache is gone", async () => {
    await using web = await searchWith({ searxng: [listing("https://a.example/"), listing("https://b.example/")] });
    await web.search();
    const options = { question: "tides", budgetGuard: doorFor(web, "resumed"), limit: 10 };
    const before = await createSearcher(web).search("tides", options);

    await web.store.cache.prune(Date.now());

    expect(await createSearcher(web).search("tides", options)).toEqual(before);
    expect(await web.search()).toEqual(before);
    expect(web.sent("searxng")).toHaveLength(1);
  });

  test("no key reaches the journal or the cache", async () => {
    await using web = await searchWith({ serpapi: SERVICES.serpapi.results });
    const set = vi.spyOn(web.store.cache, "set");
    const budgetGuard = vi.fn(doorFor(web, "watched"));
    await web.search("tides", { budgetGuard });
    const stored = JSON.stringify([set.mock.calls[0], budgetGuard.mock.calls[0][0].identity]);
    expect(stored).toContain("tides");
    expect(stored).not.toContain(KEY);
  });
});

describe("pacing", () => {
  test("a turn that another process booked is respected", async () => {
    await using web = await searchWith({ arxiv: arxiv.results }, { hostDelay: 1000 });
    await web.store.pacer.book("arxiv", 3_600_000, 0);
    expect((await web.search()).warnings).toEqual(["Some searches skipped arxiv, to keep within its rate limit."]);
    expect(web.sent("arxiv")).toEqual([]);
  });

  test("searches that were turned away come back in a queue, at the pace asked for", async () => {
    await using web = await searchWith({ tavily: [json({}, 429, { "retry-after": "0.02" }), tavily.results] });
    const book = vi.spyOn(web.store.pacer, "book");
    await web.search();
    expect(book.mock.calls.map(([key, intervalMs]) => [key, intervalMs]).at(-1)).toEqual(["tavily", 20]);
  });

  test("an abort ends a search that is under way", async () => {
    const controller = new AbortController();
    await using web = await searchWith({ searxng: () => new Promise(() => controller.abort()) });
    await expect(web.search("tides", { signal: controller.signal })).rejects.toMatchObject({ name: "AbortError" });
  });
});

describe("whatever the provider sends", () => {
  const reply = listing("https://spam.example/a", "https://WWW.spam.example./b", "https://notspam.example/c");

  test("blocked domains are left out, before the limit is counted", async () => {
    await using web = await searchWith({ searxng: reply }, { blockDomain: "spam.example" });
    expect(urlsOf(await web.search("tides", { limit: 1 }))).toEqual(["https://notspam.example/c"]);
  });

  test("an allow list that leaves nothing says so", async () => {
    await using web = await searchWith({ searxng: reply }, { allowDomain: "noaa.gov" });
    expect(await web.search()).toEqual({
      hits: [],
      warnings: [expect.stringContaining("allowed and blocked domains")],
    });
  });

  test("results known to be too old are left out", async () => {
    const dates = ["2019-05-01T00:00:00", "Mar 4, 2025", "Tue, 01 Jul 2025 08:00:00 GMT", "2025", "last spring"];
    const results = dates.map((publishedDate, i) => ({ url: `https://a.example/${i}`, publishedDate }));
    await using web = await searchWith({ searxng: json({ results }) }, { since: "2025-06" });
    expect(urlsOf(await web.search()).map((url) => url.at(-1))).toEqual(["2", "3", "4"]);
  });

  test("only web pages pass, and one odd result costs only itself", async () => {
    const { body } = listing(
      "file:///notes.txt",
      "javascript:void(0)",
      "retriever:x/1",
      "https://www.google.com/search?q=a",
    );
    const good = { url: "https://a.example/", title: "Vec<T> &amp; <b>more</b>\n" };
    await using web = await searchWith({ searxng: json({ results: [...body.results, null, { url: 7 }, good] }) });
    expect((await web.search()).hits).toMatchObject([{ url: good.url, title: "Vec<T> & more" }]);
  });
});

test("a probe asks every provider afresh and reports each by itself", async () => {
  await using web = await searchWith({ searxng: searxng.results, exa: exa.spent });
  const settings = { ...web.settings, search: ["searxng", "exa", "kagi"] };

  await probeProviders(settings);

  expect(await probeProviders(settings)).toEqual([
    { name: "searxng", ok: true, message: "Answered a test query with 1 result." },
    { name: "exa", ok: false, message: expect.stringContaining("out of credit") },
    { name: "kagi", ok: false, message: "Kagi needs a key. Set KAGI_API_KEY." },
  ]);
  expect(web.sent("searxng")).toHaveLength(2);
});
