import { describe, expect, test, vi } from "vitest";
import { article, json, nextRun, PROSE, plain, status } from "../fetch/web.js";
import { withApis } from "./apis.js";

// No name is really looked up, and this address is never connected to: pages come from a loopback proxy.
vi.mock("node:dns", () => ({
  lookup: (_name, _options, callback) => process.nextTick(callback, null, [{ address: "93.184.215.14", family: 4 }]),
}));

const TIDE = json({ parse: { title: "Tide & time", text: `<p>${PROSE} See the <a href="/wiki/Moon">Moon</a>.</p>` } });

describe("Wikipedia", () => {
  test("an article comes from the API, under the title that it redirects to", async () => {
    await using run = await withApis({ api: { "/w/api.php": TIDE } });
    const { url, document } = await run.read("http://de.m.wikipedia.org/wiki/Gezeit%C3%A4");
    expect(run.api.requests[0].url.searchParams.get("page")).toBe("Gezeitä");
    expect(url).toBe("https://de.wikipedia.org/wiki/Tide_&_time");
    expect(document).toMatchObject({
      title: "Tide & time",
      markdown: expect.stringContaining("Bay of Fundy"),
      links: [{ url: "https://de.wikipedia.org/wiki/Moon" }],
      metadata: { container: "Wikipedia", language: "de" },
    });
    expect(run.web.requests).toEqual([]);
  });

  test("an old revision is read as the plain page", async () => {
    await using run = await withApis({ web: { "/wiki/Tide": article() } });
    await run.read("http://en.wikipedia.org/wiki/Tide?oldid=1");
    expect(run.api.requests).toEqual([]);
  });
});

test("a mirror that the operator set may be private, and lie outside the allowed domains", async () => {
  const options = { allowPrivate: false, allowDomain: "wikipedia.org" };
  await using run = await withApis({ api: { "/w/api.php": TIDE }, options });
  const page = await run.read("http://en.wikipedia.org/wiki/Tide");
  expect(await nextRun(run).read("http://en.wikipedia.org/wiki/Tide")).toEqual(page);
  expect(run.api.requests).toHaveLength(1);
});

test("a blocked site is not read through its API either", async () => {
  await using run = await withApis({ api: { "/w/api.php": TIDE }, options: { blockDomain: "wikipedia.org" } });
  await expect(run.read("http://en.wikipedia.org/wiki/Tide")).rejects.toThrow(/blocked/);
  expect(run.api.requests).toEqual([]);
});

const PAPER_ID = "a".repeat(40);

describe.each([
  ["is throttled", status(429, { "retry-after": "3600" })],
  ["talks nonsense", json({ error: { code: "odd" } })],
])("when the API %s, the plain page is read", (_, answer) => {
  test.each([
    ["http://en.wikipedia.org/wiki/Tide", "/w/api.php"],
    ["http://arxiv.org/abs/2401.00001", "/api/query"],
    ["http://doi.org/10.1000/tide", "/works/10.1000/tide"],
    [`http://www.semanticscholar.org/paper/${PAPER_ID}`, `/graph/v1/paper/${PAPER_ID}`],
    ["http://github.com/ada/tides", "/repos/ada/tides"],
    ["http://www.rfc-editor.org/rfc/rfc9110", "/rfc/rfc9110.json"],
    ["http://pypi.org/project/tides", "/v3/systems/pypi/packages/tides"],
  ])("%s", async (address, apiPath) => {
    const routes = { api: { [apiPath]: answer }, web: { [new URL(address).pathname]: article() } };
    await using run = await withApis({ ...routes, options: { acceptSemanticScholarTerms: true } });
    const { url, document } = await run.read(address);
    expect(run.api.requestedPaths()).toContain(apiPath);
    expect(url).toBe(address);
    expect(document.markdown).toContain("Bay of Fundy");
    expect(document.warnings).toEqual([expect.stringContaining("the plain page was read")]);
  });
});

describe("Discourse", () => {
  const said = (id, more) => ({ id, username: `user${id}`, created_at: "2025-03-04T10:00:00Z", cooked: "", ...more });
  const topic = {
    title: "Tide tables",
    slug: "tide-tables",
    posts_count: 4,
    created_at: "2025-03-04T10:00:00Z",
    post_stream: { posts: [said(1, { raw: "How are they **made**?" })], stream: [1, 2, 3] },
  };

  test("a topic is read whole, beyond the posts of the first reply", async () => {
    const later = [said(2, { raw: "By harmonics.", accepted_answer: true }), said(3, { cooked: "<p>Thanks.</p>" })];
    const web = { "/t/12.json": json(topic), "/t/12/posts.json": json({ post_stream: { posts: later } }) };
    await using run = await withApis({ web });
    const { url, document } = await run.read("http://forum.test/t/old-name/12/3");
    expect(url).toBe("http://forum.test/t/tide-tables/12");
    expect(document.markdown).toMatch(
      /\*\*made\*\*.*## user2 \(accepted answer\), 2025-03-04\n\nBy harmonics.*Thanks/s,
    );
    expect(document).toMatchObject({ metadata: { authors: ["user1"] }, warnings: ["3 of 4 posts were read."] });
    expect(run.web.requests.at(-1).url.searchParams.getAll("post_ids[]")).toEqual(["2", "3"]);
  });

  test("a site that only looks like a forum is read as a page, with no warning", async () => {
    await using run = await withApis({ web: { "/t/tides/12": article() } });
    expect((await run.read("http://blog.test/t/tides/12")).document).toMatchObject({ title: "Tides", warnings: [] });
  });

  test("its robots.txt holds", async () => {
    const web = { "/robots.txt": plain("User-agent: *\nDisallow: /t/"), "/t/12.json": json(topic) };
    await using run = await withApis({ web });
    await expect(run.read("http://forum.test/t/tide-tables/12")).rejects.toThrow(/robots.txt/);
    expect(run.web.pagePaths()).toEqual([]);
  });
});

test("a GitHub token does not open a private repository unless private access is on", async () => {
  const api = {
    "/repos/ada/tides": json({ full_name: "ada/tides", private: true }),
    "/repos/ada/tides/contents/plan.md": plain("# The plan"),
  };
  await using run = await withApis({ api, options: { allowPrivate: false }, env: { GITHUB_TOKEN: "t" } });
  const address = "http://github.com/ada/tides/blob/main/plan.md";
  await expect(run.read(address)).rejects.toThrow(/404/);
  expect(run.api.requestedPaths()).toEqual(["/repos/ada/tides"]);
  expect((await nextRun(run, { allowPrivate: true }).read(address)).document.markdown).toBe("# The plan");
});
