// Debian's searx is SearXNG's parent and speaks the same JSON. Its one engine here is an index on loopback.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { SearxngSearch } from "@langchain/community/tools/searxng_search";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { probeProviders } from "../../../src/tools/search/probe.js";
import { createSearcher } from "../../../src/tools/search/searcher.js";
import { makeFolder } from "../../support/folder.js";
import { sendJson, serve } from "../../support/http.js";
import { needs } from "../../support/optional.js";
import { testServices } from "../../support/services.js";

const program = needs("searx-run");
const PAGES = [
  { url: "https://tides.example/moon", title: "Tides & the Moon", text: "Tides follow the Moon." },
  { url: "https://sea.example/潮汐", title: "潮汐", text: "Tides in Chinese." },
];

function settingsFor(port, indexUrl) {
  const files = "/usr/share/python3-searx";
  const engine = { name: "local", engine: "json_engine", shortcut: "lo", categories: "general", enable_http: true };
  const paths = { results_query: "pages", url_query: "url", title_query: "title", content_query: "text" };
  return {
    general: { debug: false, instance_name: "test" },
    brand: {},
    search: { safe_search: 0, autocomplete: "", default_lang: "", ban_time_on_fail: 0, max_ban_time_on_fail: 0 },
    server: { port, bind_address: "127.0.0.1", secret_key: "test", base_url: false, http_protocol_version: "1.0" },
    ui: { static_path: `${files}/static`, templates_path: `${files}/templates`, default_theme: "oscar" },
    outgoing: { request_timeout: 20 },
    engines: [{ ...engine, ...paths, search_url: `${indexUrl}?q={query}` }],
    locales: { en: "English" },
    doi_resolvers: { local: indexUrl },
    default_doi_resolver: "local",
  };
}

async function freePort() {
  await using server = await serve(() => {});
  return Number(new URL(server.origin).port);
}

describe.skipIf(!program)("a real searx", () => {
  let index;
  let folder;
  let searx;
  let origin;

  beforeAll(async () => {
    index = await serve(({ url }, response) => {
      const query = url.searchParams.get("q");
      if (query === "broken") response.end("not JSON");
      else sendJson(response, { pages: query.includes("tides") ? PAGES : [] });
    });
    const port = await freePort();
    origin = `http://127.0.0.1:${port}`;
    // JSON is YAML.
    folder = makeFolder({ "settings.yml": JSON.stringify(settingsFor(port, index.url())) });
    const env = { ...process.env, SEARX_SETTINGS_PATH: folder.file("settings.yml") };
    searx = spawn(program, { env, stdio: "ignore" });
    await vi.waitFor(() => fetch(`${origin}/robots.txt`), { timeout: 50_000, interval: 100 });
  });

  afterAll(async () => {
    if (searx?.kill()) await once(searx, "exit");
    folder?.[Symbol.dispose]();
    await index?.[Symbol.asyncDispose]();
  });

  async function search(query, custom) {
    const { settings, store, budgetGuard } = await testServices({}, { SEARXNG_URL: origin });
    return createSearcher({ settings, store, custom }).search(query, { question: query, budgetGuard, limit: 10 });
  }

  const hits = PAGES.map(({ url, title, text }) => ({ url, title, snippet: text }));

  test("gives its engine's results", async () => {
    expect(await search("What causes tides?")).toMatchObject({ hits, warnings: [] });
  });

  test("gives the same through LangChain's tool", async () => {
    expect(await search("tides", [new SearxngSearch({ apiBase: origin })])).toMatchObject({ hits, warnings: [] });
  });

  test("is never given a command by a query", async () => {
    expect(await search("!lo :fr <3 tides")).toMatchObject({ hits });
    expect(index.requests.at(-1).url.searchParams.get("q")).toBe("lo fr 3 tides");
  });

  test("finds nothing without complaint, and passes the probe", async () => {
    expect(await search("unheard of")).toEqual({ hits: [], warnings: [] });
    const { settings } = await testServices({}, { SEARXNG_URL: origin });
    expect(await probeProviders(settings)).toMatchObject([{ name: "searxng", ok: true }]);
  });

  test("reports a failing engine by name", async () => {
    expect((await search("broken")).warnings).toEqual([expect.stringContaining("engines were failing (local: ")]);
  });
});
