// Any error but a SourceboundError stops a run, so nothing from outside may cause one.
import fc from "fast-check";
import { beforeEach, expect, test, vi } from "vitest";
import { SourceboundError } from "../../../src/common/errors.js";
import { clock } from "../../../src/common/retry.js";
import { siteOf, urlKey } from "../../../src/text/url.js";
import { followRedirects } from "../../../src/tools/fetch/redirects.js";
import { parseRobots } from "../../../src/tools/fetch/robots-rules.js";
import { article, json, plain, reply, status } from "../fetch/web.js";
import { SERVICES, searchWith, serviceNamed } from "../search/services.js";
import { withApis } from "./apis.js";

// The suite takes a small sample. FUZZ_SCALE=30, with any FUZZ_SEED, looks further.
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const SCALE = Number(process.env.FUZZ_SCALE ?? 1);
const runs = (count) => ({ seed: SEED, numRuns: count * SCALE, endOnFailure: true });

const PIECES = [
  "%",
  "%ff",
  "%00",
  "%ED%A0%80",
  "%2e%2e",
  "\ud800",
  "\0",
  "\n",
  " ",
  "..",
  "/",
  "//",
  "\\",
  "?",
  "#",
  "@",
  ":",
  "[",
  "*",
  "$",
  "é",
  "<!--",
  "```",
  "__proto__",
  "http://",
  "9".repeat(400),
  "a",
];
const oddText = fc.array(fc.constantFrom(...PIECES), { maxLength: 4 }).map((pieces) => pieces.join(""));
const oddValue = fc.oneof(
  { arbitrary: oddText, weight: 4 },
  fc.constantFrom(null, undefined, -1, 1e308, true, [], [null], {}),
);
const spliced = (texts) =>
  fc.tuple(fc.constantFrom(...texts), fc.nat(60), oddText).map(([text, back, odd]) => {
    const at = Math.max(0, text.length - back);
    return text.slice(0, at) + odd + text.slice(at);
  });

/** The value with a few of its parts replaced, so that most of it still passes its schema. */
function damaged(value) {
  if (typeof value !== "object" || value === null)
    return fc.oneof({ arbitrary: fc.constant(value), weight: 5 }, oddValue);
  const entries = Object.entries(value).map(([name, inner]) => [name, damaged(inner)]);
  const same = Array.isArray(value)
    ? fc.tuple(...entries.map(([, inner]) => inner))
    : fc.record(Object.fromEntries(entries));
  return fc.oneof({ arbitrary: same, weight: 30 }, oddValue);
}

const expected = (error) => {
  if (!(error instanceof SourceboundError)) throw error;
};

beforeEach(() => {
  const sleep = vi.spyOn(clock, "sleep").mockResolvedValue();
  return () => sleep.mockRestore();
});

const WHEN = "2025-03-04T10:00:00Z";
const POST = { id: 1, username: "ann", created_at: WHEN, cooked: "<p>Text</p>", user: { login: "ann" }, body: "Text" };
const RELEASE = { versionKey: { version: "1.0", name: "a" }, isDefault: true, publishedAt: WHEN };
/** Each reader's address, and one reply that holds what any of its calls looks for. */
const READERS = {
  "http://en.wikipedia.org/wiki/Tide": { parse: { title: "Tide", text: "<p>Tides follow the Moon.</p>" } },
  "http://arxiv.org/abs/2503.00001v2": { feed: SERVICES.arxiv.results.body },
  "http://doi.org/10.1000/tide": {
    message: {
      DOI: "10.1000/tide",
      title: ["T"],
      abstract: "A",
      issued: { "date-parts": [[2025]] },
      resource: { primary: { URL: "http://paper.test/a" } },
      "updated-by": [{ type: "retraction" }],
    },
  },
  [`http://semanticscholar.org/paper/${"a".repeat(40)}`]: {
    title: "T",
    abstract: "A",
    externalIds: { DOI: "10.1000/a" },
    openAccessPdf: { url: "http://paper.test/a" },
  },
  "http://europepmc.org/article/MED/123": {
    resultList: {
      result: [
        { id: "1", source: "MED", title: "T", abstractText: "A", doi: "10.1000/a", pmcid: "PMC1", isOpenAccess: "Y" },
      ],
    },
  },
  "http://github.com/ann/tide": { full_name: "ann/tide", default_branch: "main", description: "D", pushed_at: WHEN },
  "http://github.com/ann/tide/issues/1": { ...POST, title: "T", state: "open", comments: 1 },
  "http://github.com/ann/tide/blob/main/a.md": { text: "T" },
  "http://rfc-editor.org/rfc/rfc9309": {
    title: "T",
    authors: ["A"],
    pub_date: "May 2022",
    doi: "10.1/a",
    obsoleted_by: ["RFC1"],
  },
  "http://npmjs.com/package/tide": {
    versions: [RELEASE],
    ...RELEASE,
    links: [{ label: "SOURCE_REPO", url: "a" }],
    nodes: [RELEASE],
  },
  "http://forum.test/t/tide/7": {
    title: "T",
    slug: "tide",
    posts_count: 2,
    created_at: WHEN,
    post_stream: { posts: [POST], stream: [1, 2] },
  },
};

/** Every API and every host is a loopback server that answers as `answer.with` says. */
async function serveEverything() {
  const answer = { with: status(404) };
  const routes = new Proxy({}, { get: (_, key) => (key.endsWith("/robots.txt") ? status(404) : answer.with) });
  const fetcher = await withApis({
    api: routes,
    web: routes,
    options: { acceptSemanticScholarTerms: true, contact: "a@a.test" },
  });
  const read = (url, handler) => {
    answer.with = handler;
    return fetcher.read(url, { fresh: true });
  };
  return { read, [Symbol.asyncDispose]: fetcher[Symbol.asyncDispose] };
}
const sending = (body) => (typeof body?.feed === "string" ? plain(body.feed) : json(body ?? null));

test.each(Object.entries(READERS))("%s survives odd replies and odd addresses", async (address, sound) => {
  await using web = await serveEverything();
  expect((await web.read(address, sending(sound))).document.warnings.join()).not.toContain("plain page");

  const read = async (url, body) => void (await web.read(url, sending(body)).catch(expected));
  await fc.assert(
    fc.asyncProperty(damaged(sound), (body) => read(address, body)),
    runs(5),
  );
  // Only the path is damaged, so that the request still goes to the stand-in.
  const { origin, pathname } = new URL(address);
  await fc.assert(
    fc.asyncProperty(spliced([pathname.slice(1)]), (path) => read(`${origin}/${path}`, sound)),
    runs(2),
  );
});

test.each([
  ["http://en.wikipedia.org/wiki/Tide", { parse: { title: "\ud800", text: "<p>Tides follow the Moon.</p>" } }],
  ["http://forum.test/t/tide/7", { ...READERS["http://forum.test/t/tide/7"], slug: "\ud800" }],
])("half a character in a name from %s is read as a replacement", async (address, body) => {
  await using web = await serveEverything();
  expect((await web.read(address, json(body))).url).toContain("%EF%BF%BD");
});

test("a page survives odd headers and odd links to its next part", async () => {
  await using web = await serveEverything();
  const header = oddText.map((text) => text.replace(/[^ -~é]/g, "ÿ"));
  const names = ["content-type", "content-encoding", "content-disposition", "etag", "set-cookie", "retry-after"];
  const property = fc.asyncProperty(fc.constantFrom(...names), header, oddText, async (name, value, link) => {
    const head = `<link rel="next" href="/page?page=2${link}"><meta name="citation_doi" content="10.1000/${link}">`;
    await web.read("http://a.test/page", reply(article(undefined, head), { [name]: value })).catch(expected);
  });
  await fc.assert(property, runs(8));
});

test.each(Object.keys(SERVICES).filter((name) => typeof SERVICES[name].results.body === "object"))(
  "%s survives odd results",
  async (name) => {
    const { results } = serviceNamed(name);
    let body;
    await using web = await searchWith({ [name]: () => ({ ...results, body: body ?? null }) }, { budget: 1000 });
    let count = 0;
    const property = fc.asyncProperty(damaged(results.body), oddText, async (odd, text) => {
      body = odd;
      await web.search(`tides${count++} ${text}`, { language: text }).catch(expected);
    });
    await fc.assert(property, runs(4));
  },
);

test("keys and robots.txt rules take any address", () => {
  const line = fc.tuple(fc.constantFrom("User-agent: *", "Disallow: /", "Allow:", "Crawl-delay: ", ""), oddText);
  const property = fc.property(spliced(Object.keys(READERS)), fc.array(line), (address, lines) => {
    expect(siteOf(urlKey(address) ?? address)).toBeTypeOf("string");
    const rules = parseRobots(lines.map((parts) => parts.join("")).join("\n"), "sourcebound");
    expect(rules.allows(URL.parse(address) ?? new URL("http://a.test"))).toBeTypeOf("boolean");
    expect(rules.crawlDelayMs).toBeGreaterThanOrEqual(0);
  });
  fc.assert(property, runs(300));
});

test("redirects take any target and any cookie", async () => {
  const asHeader = (text) => text.replace(/[^ -~]/g, "ÿ");
  const targets = fc.oneof(oddText, spliced(["http://a.test:80/b"]));
  const property = fc.asyncProperty(
    targets,
    spliced(["a=1; Domain=a.test; Max-Age=9"]),
    fc.boolean(),
    async (target, cookie, isPage) => {
      const headers = new Headers({
        location: asHeader(target),
        "set-cookie": asHeader(cookie),
        "content-type": "text/html",
      });
      const bytes = Buffer.from(`<meta http-equiv="refresh" content="0;url=${target}">`);
      const step = async ({ url }) => ({ url: url.origin + url.pathname, status: isPage ? 200 : 302, headers, bytes });
      await followRedirects({ url: new URL("http://a.test/"), headers: {} }, step).catch(expected);
    },
  );
  await fc.assert(property, runs(60));
});
