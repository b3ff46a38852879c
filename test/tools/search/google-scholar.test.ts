import { getGlobalDispatcher, MockAgent, setGlobalDispatcher } from "undici";
import { expect, onTestFinished, test } from "vitest";
import { KEY, SERVICES, searchWith } from "./services.js";

const paper = { title: "Tides", link: "https://tides.example/moon", snippet: "The Moon pulls the sea." };
const results = { status: 200, body: { organic_results: [{ title: "A bare citation", snippet: "…" }, paper] } };

/** The tool's address is fixed, so its requests are answered in the process and the network is disabled. */
function scholar(...replies) {
  const usual = getGlobalDispatcher();
  const agent = new MockAgent();
  agent.disableNetConnect();
  setGlobalDispatcher(agent);
  onTestFinished(() => setGlobalDispatcher(usual));
  for (const { status, body } of replies) {
    const query = { q: "tides", engine: "google_scholar", api_key: KEY };
    agent.get("https://serpapi.com").intercept({ path: "/search.json", query }).reply(status, body);
  }
  return searchWith({}, { search: "google-scholar" }, { SERPAPI_API_KEY: KEY });
}

test("gives the papers that have an address, at SerpAPI's price", async () => {
  await using web = await scholar(results);
  expect(await web.search()).toMatchObject({ hits: [{ url: paper.link, provider: "google-scholar" }], warnings: [] });
  expect(await web.usage()).toMatchObject({ searches: 1, usd: 0.025 });
});

test("an empty reply is no failure", async () => {
  await using web = await scholar(SERVICES.serpapi.empty);
  expect(await web.search()).toEqual({ hits: [], warnings: [] });
});

test.each([
  ["key", SERVICES.serpapi.badKey],
  ["credit", SERVICES.serpapi.spent],
])("a %s error is told apart", async (code, reply) => {
  await using web = await scholar(reply);
  await expect(web.search()).rejects.toMatchObject({ code });
});

test("a rate limit is waited out", async () => {
  await using web = await scholar({ status: 429, body: { error: "Hourly limit" } }, results);
  expect((await web.search()).hits).toHaveLength(1);
});

test("a malformed reply leaves a warning", async () => {
  await using web = await scholar({ status: 200, body: "<html>" });
  expect(await web.search()).toEqual({ hits: [], warnings: [expect.stringContaining("Google Scholar")] });
});
