import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createTlsServer } from "node:https";
import { createServer } from "node:net";
import { pathToFileURL } from "node:url";
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from "node:zlib";
import iconv from "iconv-lite";
import { describe, expect, test, vi } from "vitest";
import { LIMITS } from "../../../src/documents/limits.js";
import { makeFolder } from "../../support/folder.js";
import { needs } from "../../support/optional.js";
import { article, failure, fetcherWith, inTurn, redirect, reply, serveSite, status } from "./web.js";

/** Sends a head and some bytes, and never finishes. */
const stalling =
  (headers, start = "") =>
  (_, response) => {
    response.writeHead(200, headers).flushHeaders();
    response.write(start);
  };

async function outcomeOf(route, options = {}) {
  await using site = await serveSite({ "/a": route });
  return await (await fetcherWith(options)).read(site.url("/a")).catch((error) => error);
}

describe("reading", () => {
  test("a page is cited by the address that its redirects end at", async () => {
    const forwarding = `<meta http-equiv="Refresh" content="0; URL='/end?a=1&amp;b=2'">`;
    await using site = await serveSite({
      "/old": redirect("/moved#part", 301),
      "/moved": forwarding,
      "/end": article(),
    });
    const page = await (await fetcherWith()).read(site.url("/old"));
    expect(page.url).toBe(site.url("/end?a=1&b=2"));
    expect(page.document.markdown).toContain("Bay of Fundy");
  });

  test("a redirect whose path is raw UTF-8 is followed", async () => {
    const raw = (_, response) =>
      response.socket.end("HTTP/1.1 302 Found\r\nLocation: /潮\r\nConnection: close\r\n\r\n");
    await using site = await serveSite({ "/a": raw, "/%E6%BD%AE": article() });
    expect((await (await fetcherWith()).read(site.url("/a"))).url).toBe(site.url("/%E6%BD%AE"));
  });

  test("the User-Agent says who we are and how to reach the operator", async () => {
    await using site = await serveSite({ "/a": article() });
    await (await fetcherWith({ contact: "zoë@example.org" })).read(site.url("/a"));
    const agents = new Set(site.requests.map(({ headers }) => headers["user-agent"]));
    expect([...agents]).toEqual([expect.stringMatching(/^sourcebound\/\d[\w.-]+ \(zo%C3%AB@example.org\)$/)]);
  });

  test.each([
    ["gzip", gzipSync],
    ["br", brotliCompressSync],
    ["deflate", deflateSync],
    ["deflate", deflateRawSync],
  ])("a %s body is unpacked", async (encoding, pack) => {
    const page = await outcomeOf(reply(pack(article()), { "content-encoding": encoding }));
    expect(page.document.markdown).toContain("Bay of Fundy");
  });

  test("GBK bytes with the charset only in a meta tag are read correctly", async () => {
    const text = "潮汐是海水在月球和太阳引力作用下产生的周期性涨落现象。".repeat(6);
    const page = await outcomeOf(reply(iconv.encode(article(text, '<meta charset="gbk">'), "gbk")));
    expect(page.document.markdown).toContain(text);
  });

  test("a local file is never read, directly or by redirect", async () => {
    using folder = makeFolder({ "a.html": article() });
    const file = pathToFileURL(folder.file("a.html")).href;
    await expect((await fetcherWith()).read(file)).rejects.toMatchObject(failure("refused", /not an http/));
    expect(await outcomeOf(redirect(file))).toMatchObject(failure("refused", /not a web address/));
  });

  test("inspect tells what is there, also where HEAD is refused", async () => {
    const pdf = stalling({ "content-type": "application/pdf", "content-length": "9000" });
    await using site = await serveSite({ "/a": inTurn(status(405), pdf) });
    const { inspect } = await fetcherWith();
    const expected = { url: site.url("/a"), status: 200, contentType: "application/pdf", size: 9000 };
    expect(await inspect(site.url("/a"))).toEqual(expected);
    expect(await inspect(site.url("/gone"))).toMatchObject({ status: 404 });
  });
});

describe("a page that is skipped says why", () => {
  const stub = (title, body) => `<html><head><title>${title}</title></head><body>${body}</body></html>`;

  test.each([
    [/browser check/, stub("Just a moment...", "<h1>Checking your browser before accessing the site</h1>")],
    [
      /consent wall/,
      stub(
        "Before you continue",
        "<h1>Before you continue</h1><p>We use cookies and data to deliver our services.</p><button>Accept all</button><button>Reject all</button>",
      ),
    ],
    [/"not found" page/, stub("Page not found", "<h1>404</h1><p>Sorry, we could not find that page.</p>")],
    [/--render/, stub("App", '<div id="root"></div><script src="/app.js"></script>')],
  ])("a 200 that stands in for the page: %s", async (reason, html) => {
    expect((await outcomeOf(html)).message).toMatch(reason);
  });

  test.each([
    ["not-found", /HTTP 404/, status(404)],
    ["unavailable", /refused access/, status(403)],
    ["unavailable", /HTTP 302/, status(302)],
    ["rate-limit", /HTTP 429/, status(429, { "retry-after": "3600" })],
    ["unreadable", /redirects more than/, redirect("/a")],
    ["unreadable", /not the gzip data/, reply("plain", { "content-encoding": "gzip" })],
    ["unreadable", /video\/mp4/, stalling({ "content-type": "video/mp4" })],
    ["unreadable", /binary data/, stalling({ "content-type": "application/octet-stream" }, Buffer.alloc(2000, 2))],
    ["too-large", /limit of 50 MB/, stalling({ "content-length": String(LIMITS.downloadBytes + 1) })],
  ])("%s: %s", async (code, reason, route) => {
    expect(await outcomeOf(route)).toMatchObject(failure(code, reason));
  });

  test.each([
    ["an endless body", stalling({}, "x".repeat(5000))],
    ["a small body that unpacks to a large one", reply(gzipSync("x".repeat(500_000)), { "content-encoding": "gzip" })],
  ])("%s is stopped at the limit", async (_, route) => {
    await using site = await serveSite({ "/a": route });
    const download = (await fetcherWith()).download(site.url("/a"), { maxBytes: 4000 });
    await expect(download).rejects.toMatchObject(failure("too-large", /4,000 bytes/));
  });

  test("a slow 15 MB PDF is given up on at the time limit", async () => {
    const slow = stalling({ "content-type": "application/pdf", "content-length": "15000000" }, "%PDF-1.7\n");
    expect(await outcomeOf(slow, { fetchTimeout: 0.3 })).toMatchObject(failure("unavailable", /Timed out after 0.3 s/));
  });

  test.skipIf(!needs("openssl"))("a self-signed certificate is named", async () => {
    using folder = makeFolder();
    const make =
      "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -keyout key -out cert";
    execFileSync("openssl", make.split(" "), { cwd: folder.path, stdio: "ignore" });
    const [key, cert] = ["key", "cert"].map((name) => readFileSync(folder.file(name)));
    await using server = createTlsServer({ key, cert }, reply(article())).listen(0, "127.0.0.1");
    await once(server, "listening");
    const read = (await fetcherWith()).read(`https://127.0.0.1:${server.address().port}/a`);
    await expect(read).rejects.toMatchObject(failure("unavailable", /self-signed/));
  });

  test("a host that never answers is waited for once, not once a page", async () => {
    await using site = await serveSite({ "/robots.txt": () => {} });
    const { read } = await fetcherWith({ fetchTimeout: 0.3 });
    for (const path of ["/a", "/b"]) await expect(read(site.url(path))).rejects.toThrow(/Timed out/);
    expect(site.requests.length).toBeLessThan(2);
  });
});

describe("retries", () => {
  test.each([
    ["a 503", status(503, { "retry-after": "0" })],
    ["a 429", status(429, { "retry-after": "0" })],
    ["a broken connection", (_, response) => response.destroy()],
  ])("%s is tried again", async (_, first) => {
    expect((await outcomeOf(inTurn(first, reply(article())))).document.title).toBe("Tides");
  });

  test("three attempts are the most, and a 404 gets one", async () => {
    await using site = await serveSite({ "/down": status(500, { "retry-after": "0" }) });
    const { read } = await fetcherWith();
    for (const path of ["/down", "/gone"]) await expect(read(site.url(path))).rejects.toThrow(/HTTP/);
    expect(site.pagePaths()).toEqual(["/down", "/down", "/down", "/gone"]);
  });
});

describe("abort", () => {
  test("it ends a connection that is still being made", async () => {
    await using server = createServer().listen(0, "127.0.0.1");
    await once(server, "listening");
    const stop = new AbortController();
    const read = (await fetcherWith()).read(`https://127.0.0.1:${server.address().port}/`, { signal: stop.signal });
    const [socket] = await once(server, "connection");
    socket.on("error", () => {}).resume();
    stop.abort("enough");
    await expect(read).rejects.toBe("enough");
    await vi.waitUntil(() => socket.destroyed, 5000);
  });

  test("it ends a wait for the host's next turn", async () => {
    await using site = await serveSite({ "/a": article(), "/b": article() });
    const { read } = await fetcherWith({ hostDelay: 600_000 });
    await read(site.url("/a"));
    await expect(read(site.url("/b"), { signal: AbortSignal.timeout(50) })).rejects.toHaveProperty(
      "name",
      "TimeoutError",
    );
    expect(site.pagePaths()).toEqual(["/a"]);
  });

  test("one caller's abort does not cost another the page that they share", async () => {
    const stop = new AbortController();
    const abortFirst = (request, response) => {
      stop.abort();
      reply(article())(request, response);
    };
    await using site = await serveSite({ "/a": abortFirst });
    const { read } = await fetcherWith();
    const outcomes = await Promise.allSettled([read(site.url("/a"), { signal: stop.signal }), read(site.url("/a"))]);
    expect(outcomes.map((outcome) => outcome.status)).toEqual(["rejected", "fulfilled"]);
    expect(site.pagePaths()).toEqual(["/a"]);
  });
});
