import { describe, expect, test, vi } from "vitest";
import { withConnection } from "../../../src/tools/fetch/connections.js";
import { article, failure, fetcherWith, nextRun, redirect, serveSite } from "./web.js";

// No name is really looked up. Public sites are played by a loopback proxy, so their address is never connected to.
vi.mock("node:dns", () => ({
  lookup(name, _options, callback) {
    const address = name === "public.test" ? "93.184.215.14" : "127.0.0.1";
    process.nextTick(callback, null, [{ address, family: 4 }]);
  },
}));

const PRIVATE = failure("refused", /private address.*--allow-private/);

describe("with private access off", () => {
  test.each(["read", "download", "inspect"])("%s sends a loopback server nothing", async (method) => {
    await using site = await serveSite({ "/a": article() });
    const fetcher = await fetcherWith({ allowPrivate: false });
    await expect(fetcher[method](site.url("/a"))).rejects.toMatchObject(PRIVATE);
    expect(site.requests).toEqual([]);
  });

  test("a name is checked by the connection itself, after DNS", async () => {
    await using site = await serveSite({});
    const origin = site.origin.replace("127.0.0.1", "localhost");
    const connect = (dispatcher) => dispatcher.request({ origin, path: "/", method: "GET" });
    await expect(withConnection(origin, { allowPrivate: false, env: {} }, connect)).rejects.toMatchObject(PRIVATE);
    expect(site.requests).toEqual([]);
  });

  test.each(["127.0.0.1", "intranet.test"])("a public page's redirect to %s is not followed", async (host) => {
    await using inner = await serveSite({ "/a": article() });
    const away = redirect(inner.url("/a").replace("127.0.0.1", host));
    await using web = await serveSite({ "/robots.txt": away, "/a": away });
    const { read } = await fetcherWith({ allowPrivate: false }, { HTTP_PROXY: web.origin, NO_PROXY: "127.0.0.1" });
    await expect(read("http://public.test/a")).rejects.toMatchObject(PRIVATE);
    expect(web.requests.map(({ url }) => url.href)).toEqual(["http://public.test/robots.txt", "http://public.test/a"]);
    expect(inner.requests).toEqual([]);
  });

  test("a page that a run with private access stored is not served", async () => {
    await using web = await serveSite({ "public.test/a": redirect("http://intranet.test/b"), "/b": article() });
    const first = await fetcherWith({}, { HTTP_PROXY: web.origin });
    await first.read("http://public.test/a");
    await expect(nextRun(first, { allowPrivate: false }).read("http://public.test/a")).rejects.toMatchObject(PRIVATE);
  });
});

test.each([
  [{ blockDomain: ["blocked.test"] }, /a blocked domain/],
  [{ allowDomain: ["public.test"] }, /not among the allowed/],
])("under %j the domain gets no request, by redirect either", async (lists, reason) => {
  const away = redirect("http://www.blocked.test./a");
  await using web = await serveSite({ "/a": away, "/robots.txt": away });
  const { read } = await fetcherWith(lists, { HTTP_PROXY: web.origin });
  for (const address of ["http://blocked.test/a", "http://public.test/a"]) {
    await expect(read(address)).rejects.toMatchObject(failure("refused", reason));
  }
  expect(web.requests.map(({ url }) => url.host)).toEqual(["public.test", "public.test"]);
});

test("a password goes to its own origin only, and into no citation", async () => {
  await using other = await serveSite({ "/c": article() });
  await using site = await serveSite({ "/a": redirect("/b"), "/b": redirect(other.url("/c").replace("//", "//x:y@")) });
  const page = await (await fetcherWith()).read(site.url("/a").replace("//", "//ada:s%40cret@"));
  const sent = (server) => server.pageRequests().map(({ headers }) => headers.authorization);
  expect(sent(site)).toEqual(Array(2).fill(`Basic ${btoa("ada:s@cret")}`));
  expect(sent(other)).toEqual([undefined]);
  expect(page.url).toBe(other.url("/c"));
});
