import { expect, onTestFinished, test, vi } from "vitest";
import { standaloneContext } from "../../../src/graph/runtime/standalone-context.js";
import { findCandidates } from "../../../src/nodes/shared/find-candidates.js";
import { hadOnlyEncyclopedia } from "../../../src/tools/search/encyclopedia.js";
import { json, listing, SERVICES, searchWith } from "./services.js";

const { wikipedia, duckduckgo } = SERVICES;
const UNHURRIED = { hostDelay: 6000 };
const stateWith = (subQuestions) => ({
  map: { question: "tides", subQuestions },
  queries: subQuestions.flatMap(({ queries }) => queries),
  round: 1,
  ...Object.fromEntries(
    ["gaps", "links", "candidates", "readings", "sources", "visitedUrls"].map((name) => [name, []]),
  ),
});

async function candidatesFor({ settings }, subQuestions) {
  const { context } = await standaloneContext({ settings }, { node: "search" });
  return findCandidates(stateWith(subQuestions), context);
}

test("without a contact, Wikipedia gets ten of twelve queries, and each sub-question's best among them", async () => {
  await using web = await searchWith({ wikipedia: wikipedia.results, searxng: listing() }, UNHURRIED);
  const subQuestions = ["a", "b", "c", "d"].map((name) => ({
    queries: [1, 2, 3].map((rank) => `${name}${name}${rank}`),
  }));

  await candidatesFor(web, subQuestions);

  const sent = web.sent("wikipedia").map(({ srsearch }) => srsearch);
  expect(sent.toSorted()).toEqual(["aa1", "aa2", "aa3", "bb1", "bb2", "bb3", "cc1", "cc2", "dd1", "dd2"]);
});

test("it gets no more until the minute is over", async () => {
  await using web = await searchWith({ wikipedia: wikipedia.results, searxng: listing() }, UNHURRIED);
  const start = Date.now();
  const now = vi.spyOn(Date, "now");
  onTestFinished(() => now.mockRestore());
  const sentBy = async (seconds) => {
    now.mockReturnValue(start + seconds * 1000);
    await Promise.all(Array.from({ length: 12 }, (_, i) => web.search(`q${seconds}x${i}`)));
    return web.sent("wikipedia").length;
  };

  expect([await sentBy(0), await sentBy(30), await sentBy(44), await sentBy(62)]).toEqual([10, 10, 10, 20]);
});

test.each([
  ["Чому виникають припливи?", "припливи", "uk"],
  ["علت جزر و مد چیست؟", "جزر و مد", "fa"],
  ["Почему бывают приливы?", "прилив на Луне", "ru"],
  ["Чому виникають припливи?", "what causes the tides", "en"],
  ["прилив", "прилив", undefined],
])("for the question %j, the query %j is searched in %s", async (question, query, language) => {
  await using web = await searchWith({ searxng: listing() });
  await web.search(query, { question });
  expect(web.sent("searxng")[0].language).toBe(language);
});

test.each([
  [true, json('<form id="challenge-form">', 202)],
  [false, duckduckgo.results],
])("what a run stores tells whether it had only an encyclopedia (%s)", async (expected, reply) => {
  await using web = await searchWith({ wikipedia: wikipedia.results, duckduckgo: reply });

  const found = JSON.parse(JSON.stringify(await candidatesFor(web, [{ queries: ["tides"] }])));

  expect(hadOnlyEncyclopedia([...found, { url: "https://linked.example/" }])).toBe(expected);
  expect(hadOnlyEncyclopedia([])).toBe(false);
});
