import { expect, test } from "vitest";
import { sendJson, serve } from "../../support/http.js";
import { json, SERVICES, searchWith } from "./services.js";

const since = new Date(Date.now() - 20 * 86_400_000).toISOString().slice(0, 10);
const startingWith = (text) => expect.stringMatching(new RegExp(`^${text}`));

async function firstRequest(name, options, query = "tides", more = {}) {
  await using web = await searchWith({ [name]: SERVICES[name].empty }, options);
  await web.search(query, more);
  return web.sent(name)[0];
}

test.each([
  ["searxng", { q: "tides site:noaa.gov", language: "ja", time_range: "month" }],
  ["brave", { q: "tides site:noaa.gov", search_lang: "jp", freshness: startingWith(`${since}to20`) }],
  ["tavily", { language: "ja", start_date: since, include_domains: ["noaa.gov"] }],
  ["exa", { startPublishedDate: startingWith(since), includeDomains: ["noaa.gov"], contents: { highlights: true } }],
  ["serpapi", { q: "tides site:noaa.gov", hl: "ja", tbs: "qdr:m" }],
  ["kagi", { filters: { after: since }, lens: { sites_included: ["noaa.gov"] } }],
  ["duckduckgo", { q: "tides site:noaa.gov", df: "m" }],
  ["arxiv", { search_query: startingWith(`all:tides AND submittedDate:\\[${since.replaceAll("-", "")}0000 TO `) }],
  ["openalex", { filter: `from_publication_date:${since}` }],
  ["semantic-scholar", { publicationDateOrYear: `${since}:` }],
  ["github", { q: `tides is:issue created:>=${since}` }],
  ["discourse", { q: `tides after:${since}` }],
])("%s is told the language, date and domains in its own terms", async (name, expected) => {
  const options = { since, allowDomain: ["noaa.gov"] };
  expect(await firstRequest(name, options, "tides", { language: "Japanese" })).toMatchObject(expected);
});

test("a date that no fixed period reaches is not passed on, since a year would hide results", async () => {
  expect(await firstRequest("searxng", { since: "2001" })).not.toHaveProperty("time_range");
});

test("Brave is not sent a language that it would refuse", async () => {
  expect(await firstRequest("brave", {}, "tides", { language: "sw" })).not.toHaveProperty("search_lang");
});

test.each([
  ["searxng", "!!g tides :fr <3 moon", { q: "g tides fr 3 moon" }],
  ["duckduckgo", "!w tides", { q: "w tides" }],
  ["wikipedia", "What causes insource:/tides/?", { srsearch: "causes insource tides" }],
  [
    "arxiv",
    'Is "self-attention" OR convolution*?',
    { search_query: startingWith('all:"self-attention" AND all:conv') },
  ],
  ["openalex", "Does creatine* improve memory?", { search: "creatine improve memory" }],
  ["semantic-scholar", "self-attention", { query: "self attention" }],
  ["ietf", "congestion in QUIC", { title__icontains: "QUIC", abstract__icontains: "congestion" }],
  ["ietf", "What does RFC 9110 say?", { name: "rfc9110" }],
])("%s gets %j as words, not as syntax", async (name, query, expected) => {
  expect(await firstRequest(name, {}, query)).toMatchObject(expected);
});

test("a provider that needs every word is asked again with fewer", async () => {
  await using web = await searchWith({ wikipedia: [SERVICES.wikipedia.empty, SERVICES.wikipedia.results] });
  const { hits } = await web.search("Why does the water in the Bay of Fundy rise so high?");
  expect(web.sent("wikipedia").map(({ srsearch }) => srsearch)).toEqual(["water Bay Fundy rise high", "Bay Fundy"]);
  expect(hits).toHaveLength(1);
});

test("Wikipedia is searched in the question's language, and odd titles make working addresses", async () => {
  await using edition = await searchWith({ wikipedia: json({ query: { search: [{ title: "Ebbe & Flut? 100%" }] } }) });
  const { origin, requestedPaths } = edition.servers.wikipedia;
  await using web = await searchWith(
    {},
    { search: "wikipedia" },
    { SOURCEBOUND_WIKIPEDIA_URL: `${origin}/{language}` },
  );

  const { hits } = await web.search("Gezeiten Ursache", { question: "Was ist die Ursache der Gezeiten?" });

  expect(requestedPaths()).toEqual(["/de/w/api.php"]);
  expect(hits[0].url).toBe(`${origin}/de/wiki/Ebbe_&_Flut%3F_100%25`);
});

test.each([json("", 202), json("", 429), json('<form id="challenge-form"><div class="anomaly-modal__title">')])(
  "DuckDuckGo is left alone after a challenge (%#)",
  async (challenge) => {
    await using web = await searchWith({ duckduckgo: challenge });
    expect((await web.search()).warnings).toEqual([expect.stringContaining("challenge")]);
    expect(await web.search("waves")).toEqual({ hits: [], warnings: [] });
    expect(web.sent("duckduckgo")).toHaveLength(1);
  },
);

test("a result that talks of challenges is not one", async () => {
  const page = SERVICES.duckduckgo.results.body.replaceAll("pulls", 'captcha id="challenge-form" anomaly-modal');
  await using web = await searchWith({ duckduckgo: json(page) });
  expect((await web.search()).hits).toHaveLength(1);
});

test("arXiv's error entry is never taken for a paper", async () => {
  const error = "<feed><entry><id>http://arxiv.org/api/errors#bad</id><title>Error</title></entry></feed>";
  await using web = await searchWith({ arxiv: json(error) });
  expect(await web.search()).toEqual({ hits: [], warnings: ["arXiv could not read a query."] });
});

test.each([
  ["arxiv", { kind: "preprint", arxivId: "2503.00001" }],
  ["openalex", { kind: "article", retracted: true }],
])("%s passes on what a bibliography needs", async (name, expected) => {
  await using web = await searchWith({ [name]: SERVICES[name].results });
  const common = { doi: "10.1000/tide", authors: ["A. Writer"], published: "2025-03-04" };
  expect((await web.search()).hits[0].publication).toEqual({ ...common, ...expected });
});

test("SearXNG with failing engines and no results is an outage, not an empty web", async () => {
  await using web = await searchWith({ searxng: json({ results: [], unresponsive_engines: [["google", "CAPTCHA"]] }) });
  expect((await web.search()).warnings).toEqual([expect.stringContaining("google: CAPTCHA")]);
});

test("a login in SEARXNG_URL is sent as a header and never shown", async () => {
  await using instance = await searchWith({ searxng: json("Forbidden", 403) });
  const { origin, requests } = instance.servers.searxng;
  await using web = await searchWith({}, {}, { SEARXNG_URL: `${origin.replace("//", "//ann:p%40ss@")}/search/` });

  const { warnings } = await web.search();

  expect(requests).toMatchObject([{ path: "/search", headers: { authorization: `Basic ${btoa("ann:p@ss")}` } }]);
  expect(warnings).toEqual([
    `SearXNG at ${origin} refused JSON (403). Add "json" to search.formats in its settings.yml.`,
  ]);
});

test("GitHub and Discourse take a place to search after a colon", async () => {
  await using forum = await searchWith({ discourse: SERVICES.discourse.results });
  const search = ["github:nodejs/undici", `discourse:${forum.servers.discourse.origin}`];
  await using web = await searchWith({ github: SERVICES.github.results }, { search });

  expect((await web.search()).hits).toHaveLength(2);
  expect(web.sent("github")[0].q).toBe("tides is:issue repo:nodejs/undici");
});

test.each([
  ["/search?q=<query>&categories=it", "/search"],
  ["/searx/search/?q=%s&categories=it&format=html#top", "/searx/search"],
  ["/searx/?categories=it", "/searx/search"],
])("SEARXNG_URL=…%s keeps its path and parameters", async (given, path) => {
  await using site = await serve((_, response) => sendJson(response, { results: [] }));
  await using web = await searchWith({}, {}, { SEARXNG_URL: site.url(given) });

  await web.search();

  expect(site.requestedPaths()).toEqual([path]);
  expect(Object.fromEntries(site.requests[0].url.searchParams)).toEqual({
    q: "tides",
    format: "json",
    categories: "it",
  });
});

test("Europe PMC is told the date, and its passing failure inside a 200 is tried again", async () => {
  const busy = json({ errCode: 503, errMsg: "Search service is temporarily unavailable." }, 200, {
    "retry-after": "0",
  });
  await using web = await searchWith({ "europe-pmc": [busy, SERVICES["europe-pmc"].results] }, { since: "2024" });

  expect((await web.search("statins AND TITLE:(myopathy)")).hits).toHaveLength(1);
  expect(web.sent("europe-pmc")[1].query).toBe("(statins TITLE myopathy) AND FIRST_PDATE:[2024-01-01 TO 2999-12-31]");
});
