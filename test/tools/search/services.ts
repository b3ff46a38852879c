// Each search service's side of the conversation, as its documentation describes it.
import { expect } from "vitest";
import { createSearcher } from "../../../src/tools/search/searcher.js";
import { sendJson, serve } from "../../support/http.js";
import { testServices } from "../../support/services.js";

export const KEY = "sk-test-0123456789";
const PAGE = "https://tides.example/moon";
const title = "Tides";
const text = "The Moon pulls the sea.";
const date = "2025-03-04T10:00:00Z";

export const json = (body, status = 200, headers = {}) => ({ status, headers, body });
const tooFast = json({ message: "Too many requests" }, 429, { "retry-after": "0" });
const paramsOf = ({ url }) => Object.fromEntries(url.searchParams);
const bodyOf = ({ body }) => JSON.parse(body);
const bearer = ({ headers }) => headers.authorization?.replace("Bearer ", "");
const feed = (entries) =>
  `<feed xmlns="http://www.w3.org/2005/Atom" xmlns:arxiv="http://arxiv.org/schemas/atom"><id>q</id>${entries}</feed>`;
const ducks = (results) => `<html><body><div id="links" class="results">${results}</div></body></html>`;
const duck = (href, kind = "") =>
  `<div class="result web-result ${kind}"><h2><a href="${href}">Tides</a></h2>
   <a class="result__snippet">The <b>Moon</b> pulls the sea.</a></div>`;

const asChat = (request) => ({ ...bodyOf(request), q: bodyOf(request).messages[0].content });
/** What the model writes, which must never be taken for a result. */
const PROSE = "Done. See https://invented.example/page";

export const fromOpenAi = (urls, call = {}, more = {}) =>
  json({
    status: "completed",
    output: [
      { type: "reasoning", id: "rs_1", summary: [] },
      {
        type: "web_search_call",
        id: "ws_1",
        status: "completed",
        action: { type: "search", queries: ["tides"], sources: urls.map((url) => ({ type: "url", url })) },
        ...call,
      },
      { type: "message", role: "assistant", content: [{ type: "output_text", text: PROSE, annotations: [] }] },
    ],
    usage: { input_tokens: 8000, output_tokens: 200 },
    tool_usage: { web_search: { num_requests: 1 } },
    ...more,
  });
export const fromAnthropic = (content, usage = {}) =>
  json({
    type: "message",
    content: [
      { type: "server_tool_use", id: "srvtoolu_1", name: "web_search", input: { query: "tides" } },
      { type: "web_search_tool_result", tool_use_id: "srvtoolu_1", content },
      { type: "text", text: PROSE, citations: null },
    ],
    usage: { input_tokens: 8000, output_tokens: 200, server_tool_use: { web_search_requests: 1 }, ...usage },
  });
export const fromOpenRouter = (annotations, usage = {}) =>
  json({
    choices: [{ finish_reason: "stop", message: { role: "assistant", content: PROSE, annotations } }],
    usage: { prompt_tokens: 8000, completion_tokens: 200, cost: 0.006, ...usage },
  });

/** `sent` gives a request's parameters, among which `queryField` holds the query. */
export const SERVICES = {
  searxng: {
    addressVariable: "SEARXNG_URL",
    path: "/search",
    results: json({ results: [{ url: PAGE, title, content: text, publishedDate: null }], unresponsive_engines: [] }),
    empty: json({ results: [], unresponsive_engines: [] }),
  },
  brave: {
    keyVariable: "BRAVE_SEARCH_API_KEY",
    keyOf: ({ headers }) => headers["x-subscription-token"],
    path: "/res/v1/web/search",
    usd: 0.005,
    results: json({ type: "search", web: { results: [{ url: PAGE, title, description: text, page_age: date }] } }),
    empty: json({ type: "search", query: { original: "tides" } }),
    badKey: json({ type: "ErrorResponse", error: { code: "SUBSCRIPTION_TOKEN_INVALID" } }, 422),
    spent: json({ type: "ErrorResponse", error: { code: "QUOTA_LIMITED" } }, 429),
    tooFast: json({ error: { code: "RATE_LIMITED" } }, 429, { "x-ratelimit-reset": "0, 1419704" }),
  },
  tavily: {
    keyVariable: "TAVILY_API_KEY",
    sent: bodyOf,
    queryField: "query",
    path: "/search",
    usd: 0.008,
    results: json({ results: [{ url: PAGE, title, content: text, score: 0.9 }] }),
    empty: json({ results: [] }),
    badKey: json({ detail: { error: "Unauthorized: missing or invalid API key." } }, 401),
    spent: json({ detail: { error: "This request exceeds your plan's set usage limit." } }, 432),
  },
  exa: {
    keyVariable: "EXA_API_KEY",
    keyOf: ({ headers }) => headers["x-api-key"],
    sent: bodyOf,
    queryField: "query",
    path: "/search",
    usd: 0.004,
    results: json({ results: [{ url: PAGE, title, highlights: [text] }], costDollars: { total: 0.004 } }),
    empty: json({ results: [] }),
    badKey: json({ error: "Invalid API key" }, 401),
    spent: json({ error: "No more credits", tag: "NO_MORE_CREDITS" }, 402),
  },
  serpapi: {
    keyVariable: "SERPAPI_API_KEY",
    keyOf: (request) => paramsOf(request).api_key,
    path: "/search.json",
    usd: 0.025,
    results: json({
      search_metadata: { status: "Success" },
      organic_results: [
        { link: "https://www.google.com/goto?url=CAESg", title: "Wrapped" },
        { link: PAGE, title, snippet: text, date: "3 days ago" },
      ],
    }),
    empty: json({ search_metadata: { status: "Success" }, error: "Google hasn't returned any results." }),
    badKey: json({ error: "Invalid API key." }, 401),
    spent: json({ error: "Your account has run out of searches." }, 429),
  },
  serper: {
    keyVariable: "SERPER_API_KEY",
    keyOf: ({ headers }) => headers["x-api-key"],
    sent: bodyOf,
    path: "/search",
    usd: 0.001,
    results: json({ searchParameters: {}, organic: [{ link: PAGE, title, snippet: text, position: 1 }], credits: 1 }),
    empty: json({ searchParameters: {}, organic: [], credits: 1 }),
    badKey: json({ message: "Unauthorized.", statusCode: 403 }, 403),
    spent: json({ message: "Not enough credits", statusCode: 400 }, 400),
  },
  openai: {
    keyVariable: "OPENAI_API_KEY",
    sent: bodyOf,
    queryField: "input",
    path: "/responses",
    usd: expect.closeTo(0.0111, 6),
    results: fromOpenAi([PAGE], { results: [{ type: "text_result", url: PAGE, title, snippet: text }] }),
    empty: fromOpenAi([]),
    badKey: json({ error: { message: "Incorrect API key provided.", code: "invalid_api_key" } }, 401),
    spent: json({ error: { message: "You exceeded your current quota.", type: "insufficient_quota" } }, 429),
  },
  anthropic: {
    keyVariable: "ANTHROPIC_API_KEY",
    keyOf: ({ headers }) => headers["x-api-key"],
    sent: asChat,
    path: "/messages",
    usd: expect.closeTo(0.0111, 6),
    snippet: "",
    results: fromAnthropic([{ type: "web_search_result", url: PAGE, title, encrypted_content: "Eq", page_age: null }]),
    empty: fromAnthropic([]),
    badKey: json({ type: "error", error: { type: "authentication_error", message: "invalid x-api-key" } }, 401),
    spent: json({ type: "error", error: { message: "Your credit balance is too low to access the API." } }, 400),
  },
  openrouter: {
    keyVariable: "OPENROUTER_API_KEY",
    sent: asChat,
    path: "/chat/completions",
    usd: 0.006,
    results: fromOpenRouter([{ type: "url_citation", url_citation: { url: PAGE, title, content: text } }]),
    empty: fromOpenRouter(undefined),
    badKey: json({ error: { code: 401, message: "User not found." } }, 401),
    spent: json({ error: { code: 402, message: "Insufficient credits." } }, 402),
    tooFast: json({ error: { code: 402, metadata: { error_type: "in_flight_budget_exhausted" } } }, 402, {
      "retry-after": "0",
    }),
  },
  "europe-pmc": {
    queryField: "query",
    path: "/search",
    url: () => "https://europepmc.org/article/MED/123",
    results: json({
      hitCount: 1,
      resultList: { result: [{ id: "123", source: "MED", title, abstractText: "The <i>Moon</i> pulls the sea." }] },
    }),
    empty: json({ version: "6.9", hitCount: 0, resultList: { result: [] } }),
  },
  kagi: {
    keyVariable: "KAGI_API_KEY",
    sent: bodyOf,
    queryField: "query",
    path: "/api/v1/search",
    usd: 0.012,
    results: json({ meta: {}, data: { search: [{ url: PAGE, title, snippet: text, time: date }] } }),
    empty: json({ meta: {}, data: {} }),
    badKey: json({ errors: [{ code: "general.unauthorized" }] }, 401),
    spent: json({ error: [{ code: "limit", message: "Usage limit reached" }] }, 429),
  },
  intranet: {
    options: (origin) => ({
      endpoint: { intranet: { url: `${origin}/find`, env: "INTRANET_KEY", price: 0.002 } },
    }),
    keyVariable: "INTRANET_KEY",
    path: "/find",
    usd: 0.002,
    results: json({ results: [{ url: PAGE, title, snippet: text }] }),
    empty: json({ results: [] }),
    badKey: json({}, 401),
    spent: json({}, 402),
  },
  wikipedia: {
    queryField: "srsearch",
    path: "/w/api.php",
    url: (origin) => `${origin}/wiki/Tides`,
    results: json({
      query: { search: [{ title, snippet: 'The <span class="searchmatch">Moon</span> pulls the sea.' }] },
    }),
    empty: json({ query: { search: [] } }),
    tooFast: json({ error: { code: "ratelimited" } }, 200, { "retry-after": "0" }),
  },
  duckduckgo: {
    sent: ({ body }) => Object.fromEntries(new URLSearchParams(body)),
    path: "/html/",
    results: json(
      ducks(
        duck("https://ads.example/", "result--ad") +
          duck("https://duckduckgo.com/y.js?ad_domain=ads.example") +
          duck(`//duckduckgo.com/l/?uddg=${encodeURIComponent(PAGE)}&amp;rut=1`),
      ),
    ),
    empty: json(ducks('<div class="no-results">No results.</div>')),
    // Its rate limit is a block, which has a test of its own.
    tooFast: undefined,
  },
  arxiv: {
    queryField: "search_query",
    path: "/api/query",
    url: () => "https://arxiv.org/abs/2503.00001",
    results: json(
      feed(`<entry><id>http://arxiv.org/abs/2503.00001v2</id><title>Tides</title><published>${date}</published>
        <summary> The Moon\n pulls the sea. </summary><author><name>A. Writer</name></author>
        <arxiv:doi>10.1000/TIDE</arxiv:doi></entry>`),
    ),
    empty: json(feed("")),
    tooFast: json("Rate exceeded.", 406, { "retry-after": "0" }),
  },
  openalex: {
    keyVariable: "OPENALEX_API_KEY",
    queryField: "search",
    path: "/works",
    usd: 0.001,
    results: json({
      results: [
        {
          id: "https://openalex.org/W1",
          doi: "https://doi.org/10.1000/TIDE",
          title,
          publication_date: "2025-03-04",
          is_retracted: true,
          authorships: [{ author: { display_name: "A. Writer" } }],
          best_oa_location: { landing_page_url: PAGE, pdf_url: null },
          abstract_inverted_index: { "sea.": [4], The: [0], pulls: [2], Moon: [1], the: [3] },
        },
      ],
    }),
    empty: json({ meta: { count: 0 }, results: [] }),
    badKey: json({ error: "Invalid API key" }, 401),
    spent: json({ error: "Rate limit exceeded", dailyRemainingUsd: 0 }, 429, { "retry-after": "30000" }),
  },
  "semantic-scholar": {
    options: () => ({ acceptSemanticScholarTerms: true }),
    keyVariable: "SEMANTIC_SCHOLAR_API_KEY",
    keyOf: ({ headers }) => headers["x-api-key"],
    queryField: "query",
    path: "/graph/v1/paper/search",
    results: json({ total: 1, data: [{ url: PAGE, title, abstract: text, year: 2025, openAccessPdf: { url: "" } }] }),
    empty: json({ total: 0, offset: 0 }),
    badKey: json({ message: "Forbidden" }, 403),
  },
  github: {
    keyVariable: "GITHUB_TOKEN",
    path: "/search/issues",
    results: json({ total_count: 1, items: [{ html_url: PAGE, title, body: text, created_at: date }] }),
    empty: json({ total_count: 0, items: [] }),
    badKey: json({ message: "Bad credentials" }, 401),
    tooFast: json({ message: "API rate limit exceeded" }, 403, {
      "x-ratelimit-remaining": "0",
      "x-ratelimit-reset": "1",
    }),
  },
  ietf: {
    queryField: "title__icontains",
    path: "/api/v1/doc/document/",
    url: () => "https://www.rfc-editor.org/rfc/rfc9999",
    title: "RFC 9999: Tides",
    results: json({ meta: { total_count: 1 }, objects: [{ name: "rfc9999", title, abstract: text }] }),
    empty: json({ meta: { total_count: 0 }, objects: [] }),
  },
  discourse: {
    path: "/search.json",
    url: (origin) => `${origin}/t/tides/7`,
    results: json({ posts: [{ topic_id: 7, blurb: text }], topics: [{ id: 7, slug: "tides", title }] }),
    empty: json({ posts: [], grouped_search_result: { error: null } }),
    tooFast: json({ posts: [], grouped_search_result: { error: "Slow down" } }, 200, { "retry-after": "0" }),
  },
};

export function serviceNamed(name) {
  const addressVariable = `SOURCEBOUND_${name.toUpperCase().replace("-", "_")}_URL`;
  const usual = { addressVariable, sent: paramsOf, queryField: "q", keyOf: bearer, usd: 0, url: () => PAGE, title };
  return { ...usual, snippet: text, tooFast, ...SERVICES[name] };
}

/** A SearXNG reply that lists these addresses. */
export const listing = (...urls) => json({ results: urls.map((url) => ({ url, title: url })) });

/**
 * A searcher whose providers are all on loopback. `replies` maps a provider to a reply, to a function from the request
 * to one, or to a list of which the last repeats. They are named in that order unless `options.search` says otherwise.
 */
export async function searchWith(replies, options = {}, variables = {}) {
  const servers = {};
  const env = {};
  const given = { search: Object.keys(replies) };
  for (const [name, script] of Object.entries(replies)) {
    const service = serviceNamed(name);
    servers[name] = await serve(async (request, response) => {
      const next = [script].flat().slice(0, servers[name].requests.length).at(-1);
      const { status, headers, body } = typeof next === "function" ? await next(request) : next;
      if (typeof body === "string") response.writeHead(status, headers).end(body);
      else sendJson(response, body, status, headers);
    });
    env[service.addressVariable] = servers[name].origin;
    if (service.keyVariable) env[service.keyVariable] = KEY;
    Object.assign(given, service.options?.(servers[name].origin));
  }
  const { settings, store, budgetGuard } = await testServices({ ...given, ...options }, { ...env, ...variables });
  const searcher = createSearcher({ settings, store });
  return {
    settings,
    store,
    servers,
    searcher,
    search: (query = "tides", more = {}) =>
      searcher.search(query, { question: query, budgetGuard, limit: 10, ...more }),
    sent: (name) => servers[name].requests.map(serviceNamed(name).sent),
    usage: () => store.journal.usage("test"),
    [Symbol.asyncDispose]: () => Promise.all(Object.values(servers).map((server) => server[Symbol.asyncDispose]())),
  };
}
