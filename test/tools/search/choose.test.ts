import { expect, test } from "vitest";
import { loadSettings } from "../../../src/config/load-settings.js";
import { chooseProviders } from "../../../src/tools/search/choose.js";

const QUESTION = "What causes tides?";
const KEYS = { TAVILY_API_KEY: "t", BRAVE_SEARCH_API_KEY: "b", GITHUB_TOKEN: "g" };
const retriever = { name: "notes", invoke: async () => [] };

function providers(options, env = {}, question = QUESTION, custom = []) {
  return chooseProviders(loadSettings(options, { env }), custom).providersFor(question);
}
const names = (...args) => providers(...args).map(({ name }) => name);

test("with nothing named, the keys that are set are used, cheapest first, and nothing keyless", () => {
  expect(names({}, { ...KEYS, SEARXNG_URL: "http://127.0.0.1:8888" })).toEqual(["searxng", "brave", "tavily"]);
});

test.each([
  [QUESTION, []],
  ["How do I learn to sew by machine?", []],
  ["What do clinical studies say about creatine?", ["openalex", "europe-pmc"]],
  ["What are the side effects of statins?", ["europe-pmc"]],
  ["How do language models use long contexts?", ["openalex", "arxiv"]],
])("with no key, %j goes to the keyless providers that fit", (question, scholarly) => {
  expect(names({}, { TAVILY_API_KEY: " " }, question)).toEqual(["wikipedia", "duckduckgo", ...scholarly]);
});

test("Semantic Scholar joins only once its terms are accepted", () => {
  expect(names({ acceptSemanticScholarTerms: true }, {}, "Papers on tides")).toContain("semantic-scholar");
  expect(() => names({ search: "semantic-scholar" })).toThrow("accept-semantic-scholar-terms = true");
});

test("a keyless provider whose one site is ruled out is not sent the question", () => {
  expect(names({ blockDomain: "wikipedia.org" })).toEqual(["duckduckgo"]);
  expect(names({ allowDomain: "noaa.gov" })).toEqual(["duckduckgo"]);
  expect(names({ allowDomain: "de.wikipedia.org" })).toContain("wikipedia");
});

test.each([{ docs: "." }, { url: "https://a.example/" }])("%j alone never searches the web", (options) => {
  expect(names(options, KEYS)).toEqual([]);
  expect(names({ ...options, search: "Brave" }, KEYS)).toEqual(["brave"]);
});

test("a LangChain search replaces the defaults and joins what is named", () => {
  expect(names({}, KEYS, QUESTION, [retriever])).toEqual(["notes"]);
  expect(names({ search: "ietf" }, KEYS, QUESTION, [retriever])).toEqual(["notes", "ietf"]);
});

test.each([
  ["tavilly", "usage", "Did you mean tavily?"],
  ["constructor", "usage", "Choose from searxng, serper"],
  ["gemini", "usage", "a budget cannot be kept"],
  ["google", "usage", "closed to new customers"],
  ["bing", "usage", "closed in August 2025"],
  ["reddit", "usage", "ends in March 2027"],
  ["searxng", "usage", "Set SEARXNG_URL"],
  ["discourse", "usage", "needs a forum"],
  ["wikipedia:de", "usage", "takes nothing after a colon"],
  ["exa", "key", "Set EXA_API_KEY"],
  ["google-scholar", "key", "Set SERPAPI_API_KEY"],
])("--search %s is refused at once with the way out", (search, code, message) => {
  expect(() => names({ search })).toThrow(expect.objectContaining({ code, message: expect.stringContaining(message) }));
});

test("an address without a scheme and a key with a line break are refused at once", () => {
  expect(() => names({}, { SEARXNG_URL: "localhost:8888" })).toThrow("must start with http://");
  expect(() => names({}, { EXA_API_KEY: "abc\ndef" })).toThrow("EXA_API_KEY holds characters");
});

test("each service is paced to its own limit, a mirror like any host, and SearXNG never", () => {
  const paceOf = (search, env) => providers({ search, hostDelay: 10 }, env)[0].pace;
  expect(paceOf("arxiv")).toEqual({ key: "arxiv", intervalMs: 3000 });
  expect(paceOf("wikipedia").intervalMs).toBe(6000);
  expect(paceOf("arxiv", { SOURCEBOUND_ARXIV_URL: "http://127.0.0.1:1" }).intervalMs).toBe(10);
  expect(paceOf("searxng", { SEARXNG_URL: "http://127.0.0.1:1" })).toBeUndefined();
});
