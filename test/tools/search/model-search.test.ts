import { calcPrice } from "@pydantic/genai-prices";
import { describe, expect, test, vi } from "vitest";
import { loadSettings } from "../../../src/config/load-settings.js";
import { research } from "../../../src/index.js";
import { searchSources } from "../../../src/operations/search-sources.js";
import { chooseProviders } from "../../../src/tools/search/choose.js";
import { sendJson } from "../../support/http.js";
import { freshHome } from "../../support/services.js";
import { serveWeb, TIDES } from "../../support/web.js";
import { fromAnthropic, fromOpenAi, fromOpenRouter, json, KEY, SERVICES, searchWith } from "./services.js";

const KEYS = { OPENAI_API_KEY: "sk-openai", ANTHROPIC_API_KEY: "sk-ant", OPENROUTER_API_KEY: "sk-or" };
const KEYLESS = ["wikipedia", "duckduckgo"];
const PAGE = "https://tides.example/moon";

describe("which key is used", () => {
  const names = (options, env, hasOwnModel = false, question = "What causes tides?") =>
    chooseProviders(loadSettings(options, { env }), [], hasOwnModel)
      .providersFor(question)
      .map(({ name }) => name);

  test.each([
    [{}, "openai"],
    [{ model: "gpt-6.1-sol" }, "openai"],
    [{ model: "openai:gpt-6.1-sol" }, "openai"],
    [{ model: "ft:gpt-6-luna:acme::1" }, "openai"],
    [{ model: "anthropic:claude-sonnet-5-5" }, "anthropic"],
    [{ model: "openrouter:openai/gpt-6.1-sol" }, "openrouter"],
    [{ baseUrl: "https://api.anthropic.com/v1/" }, "anthropic"],
    [{ baseUrl: "https://openrouter.ai/api/v1", model: "anthropic:odd" }, "openrouter"],
  ])("with %j the search is %s's, and the keyless ones stand by", (options, name) => {
    expect(names(options, KEYS)).toEqual([name, "duckduckgo", "wikipedia"]);
  });

  test.each([
    [{ model: "none" }, KEYS],
    [{ model: "ollama:qwen3:8b" }, KEYS],
    [{ model: "google-genai:gemini-3.8-flash" }, KEYS],
    [{ model: "anthropic:claude-sonnet-5-5" }, { OPENAI_API_KEY: "sk-openai" }],
    [{ model: "anthropic:claude-sonnet-5-5" }, { ...KEYS, ANTHROPIC_BASE_URL: "https://gateway.test" }],
    [{ baseUrl: "http://127.0.0.1:11434/v1" }, KEYS],
    [{ baseUrl: "https://api.openai.com.gateway.test/v1" }, KEYS],
    [{ baseUrl: "https://generativelanguage.googleapis.com/v1beta/openai" }, KEYS],
    [{}, { ...KEYS, OPENAI_BASE_URL: "https://gateway.test/v1" }],
  ])("with %j and %j, no model provider is sent a query", (options, env) => {
    expect(names(options, env)).toEqual(KEYLESS);
  });

  test("nor is one beside a program's own model, a folder, or a search that is set up", () => {
    expect(names({}, KEYS, true)).toEqual(KEYLESS);
    expect(names({ docs: "." }, KEYS)).toEqual([]);
    expect(names({}, { ...KEYS, SERPER_API_KEY: "s" })).toEqual(["serper"]);
  });

  test("the scholarly providers that fit are asked beside it", () => {
    const choice = chooseProviders(loadSettings({}, { env: KEYS }), []);
    const question = "What do clinical studies say about creatine?";
    const asked = choice.providersFor(question).slice(0, choice.atOnce(question));
    expect(asked.map(({ name }) => name)).toEqual(["openai", "openalex", "europe-pmc"]);
  });

  test.each([
    [{ baseUrl: "https://gateway.test/v1" }, KEYS, "in use for another server"],
    [
      {},
      { ...KEYS, OPENAI_BASE_URL: "https://gateway.test/v1", SOURCEBOUND_API_KEY: "k" },
      "in use for another server",
    ],
    [{ model: "anthropic:claude-sonnet-5-5", apiKey: "sk-ant" }, {}, "Set OPENAI_API_KEY"],
    [{}, { ...KEYS, SOURCEBOUND_OPENAI_URL: "https://mirror.test/v1" }, "may name only this machine"],
  ])("naming OpenAI with %j and %j is refused", (options, env, message) => {
    expect(() => names({ ...options, search: "openai" }, env)).toThrow(message);
  });

  test("each provider that is named gets its own key, and never the model's", async () => {
    const replies = Object.fromEntries(
      ["openai", "anthropic", "openrouter"].map((name) => [name, SERVICES[name].results]),
    );
    await using web = await searchWith(replies, { baseUrl: "http://127.0.0.1:11434/v1", apiKey: "local" }, KEYS);

    await web.search();

    const keys = Object.values(web.servers).map(
      ({ requests: [{ headers }] }) => headers.authorization ?? headers["x-api-key"],
    );
    expect(keys).toEqual(["Bearer sk-openai", "sk-ant", "Bearer sk-or"]);
  });
});

describe("what it costs", () => {
  test("every request limits the searches and the output, and passes the domain lists on", async () => {
    const replies = Object.fromEntries(
      ["openai", "anthropic", "openrouter"].map((name) => [name, SERVICES[name].results]),
    );
    await using web = await searchWith(replies, { allowDomain: "tides.example", blockDomain: "ads.tides.example" });

    await web.search("tides", { limit: 40 });

    const allowed = { allowed_domains: ["tides.example"] };
    expect(web.sent("openai")).toMatchObject([
      { max_tool_calls: 1, max_output_tokens: 1000, store: false, tools: [{ filters: allowed }] },
    ]);
    expect(web.sent("anthropic")[0].tools).toEqual([
      { type: "web_search_20250305", name: "web_search", max_uses: 1, ...allowed },
    ]);
    expect(web.sent("openrouter")).toMatchObject([{ max_tokens: 1000, plugins: [{ engine: "exa", max_results: 10 }] }]);
  });

  test.each([
    ["openai", 8000, fromOpenAi([PAGE])],
    ["anthropic", 8000, SERVICES.anthropic.results],
    ["anthropic", 150_000, fromAnthropic([], { input_tokens: 100, cache_creation_input_tokens: 149_900 })],
  ])("%s is charged no less than its list price for %i tokens", async (name, input_tokens, reply) => {
    await using web = await searchWith({ [name]: reply });
    await web.search();

    const usage = { input_tokens, cache_write_tokens: input_tokens, output_tokens: 200 };
    const listed = calcPrice(usage, web.sent(name)[0].model, { providerId: name });
    expect((await web.usage()).usd).toBeCloseTo(listed.total_price + listed.model.prices.web_searches_kcount / 1000, 6);
  });

  test("OpenRouter's bill includes what the user's own provider key was charged", async () => {
    const usage = { cost: 0.005, is_byok: true, cost_details: { upstream_inference_cost: 0.002 } };
    await using web = await searchWith({ openrouter: fromOpenRouter([], usage) });
    await web.search();
    expect((await web.usage()).usd).toBeCloseTo(0.007, 6);
  });

  test("a search whose worst case does not fit the budget is not sent", async () => {
    await using web = await searchWith({ openai: SERVICES.openai.results }, { budget: 0.03 });
    expect((await web.search()).warnings).toEqual(["The budget left no room for some searches with openai."]);
    expect(web.sent("openai")).toEqual([]);
  });

  test("a provider that bills more than its worst case is charged in full, and not asked again", async () => {
    await using web = await searchWith({
      openai: fromOpenAi([PAGE], {}, { tool_usage: { web_search: { num_requests: 9 } } }),
    });

    expect((await web.search()).hits).toHaveLength(1);
    expect((await web.search("waves")).warnings).toEqual([expect.stringContaining("over its limit")]);

    expect(web.sent("openai")).toHaveLength(1);
    expect((await web.usage()).usd).toBeCloseTo(0.0911, 6);
  });
});

describe("as the default", () => {
  const withStandby = (openai, options) =>
    searchWith(
      { openai, duckduckgo: SERVICES.duckduckgo.results, wikipedia: SERVICES.wikipedia.results },
      { search: [], ...options },
    );

  test("it takes a third of the budget, and then the keyless providers step in", async () => {
    await using web = await withStandby(SERVICES.openai.results, { budget: 0.09 });

    const providers = [];
    for (const query of ["a1", "b2", "c3", "d4"]) providers.push((await web.search(query)).hits[0].provider);

    expect(providers).toEqual(["openai", "openai", "openai", "duckduckgo"]);
    expect(web.sent("wikipedia")).toEqual([]);
  });

  test.each([400, 403, 404])("an account that may not search (%i) is told why, once", async (status) => {
    await using web = await withStandby(
      json({ error: { message: "Web search is not enabled for this project." } }, status),
    );

    const results = [await web.search(), await web.search("waves")];

    expect(results.flatMap(({ warnings }) => warnings)).toEqual([
      expect.stringContaining("not enabled for this project"),
    ]);
    expect(results.map(({ hits }) => hits[0].provider)).toEqual(["duckduckgo", "duckduckgo"]);
    expect(await web.usage()).toMatchObject({ usd: 0 });
  });

  async function serveOpenAi() {
    const intercept = ({ path }, response) => {
      if (path !== "/v1/responses") return false;
      sendJson(response, fromOpenAi([web.url("/moon?utm_source=openai")]).body);
      return true;
    };
    const web = await serveWeb(TIDES, { intercept });
    const env = { OPENAI_API_KEY: KEY, SOURCEBOUND_OPENAI_URL: web.url("/v1") };
    for (const name of ["WIKIPEDIA", "DUCKDUCKGO"]) env[`SOURCEBOUND_${name}_URL`] = web.origin;
    return { ...web, env, options: { allowPrivate: true, hostDelay: 0, home: freshHome() } };
  }

  test("the search tool has it too, though it loads no model", async () => {
    await using web = await serveOpenAi();
    const { sources } = await searchSources(
      { settings: loadSettings(web.options, { env: web.env }) },
      { queries: ["tides"] },
    );
    expect(sources).toMatchObject([{ url: web.url("/moon"), text: expect.stringContaining("gravity of the Moon") }]);
  });

  test("a run reads the pages itself, and cites nothing that the search's model wrote", async () => {
    await using web = await serveOpenAi();
    for (const [name, value] of Object.entries(web.env)) vi.stubEnv(name, value);

    const result = await research("What causes tides?", { ...web.options, model: "none", search: ["openai"] });

    expect(result.sources.map(({ url }) => url)).toEqual([web.url("/moon")]);
    expect(JSON.stringify(result)).not.toContain("invented.example");
    expect(result.usage.usd).toBeCloseTo(0.0111 * result.usage.searches, 6);
  });
});

test.each([
  ["openai", fromOpenAi([], { status: "failed" }), "failed on its side"],
  ["anthropic", fromAnthropic({ type: "web_search_tool_result_error", error_code: "unavailable" }), "(unavailable)"],
  ["openrouter", json({ error: { code: 502, message: "No provider answered" } }), "No provider answered"],
])("a failure inside a 200 from %s is not taken for an empty search", async (name, reply, message) => {
  await using web = await searchWith({ [name]: reply });
  expect(await web.search()).toEqual({ hits: [], warnings: [expect.stringContaining(message)] });
});
