import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test, vi } from "vitest";
import { article, failure, fetcherWith, nextRun, plain, redirect, reply, serveSite, status } from "./web.js";

describe("robots.txt", () => {
  test("a forbidden page is never requested, by redirect either", async () => {
    const rules = "\uFEFFUser-agent: sourcebound\nDisallow: /private\n\nUser-agent: *\nDisallow: /";
    await using site = await serveSite({ "/robots.txt": plain(rules), "/a": article(), "/b": redirect("/private/b") });
    const { read, download } = await fetcherWith();
    await read(site.url("/a"));
    await expect(read(site.url("/b"))).rejects.toMatchObject(failure("refused", /robots.txt forbids/));
    await expect(download(site.url("/private/a.png"))).rejects.toThrow(/robots.txt forbids/);
    expect(site.requestedPaths()).toEqual(["/robots.txt", "/a", "/b"]);
  });

  test("a redirect to another site obeys that site's rules", async () => {
    await using other = await serveSite({ "/robots.txt": plain("User-agent: *\nDisallow: /") });
    await using site = await serveSite({ "/a": redirect(other.url("/a")) });
    await expect((await fetcherWith()).read(site.url("/a"))).rejects.toThrow(/robots.txt forbids/);
    expect(other.pagePaths()).toEqual([]);
  });

  test("the start of an overlong file still holds", async () => {
    await using site = await serveSite({
      "/robots.txt": plain(`User-agent: *\nDisallow: /\n${"# x\n".repeat(200_000)}`),
    });
    await expect((await fetcherWith()).read(site.url("/a"))).rejects.toThrow(/robots.txt forbids/);
  });

  test("a file that is withheld allows everything, and a server error allows nothing", async () => {
    await using withheld = await serveSite({ "/robots.txt": status(403), "/a": article() });
    await using broken = await serveSite({ "/robots.txt": status(500, { "retry-after": "0" }), "/a": article() });
    const { read } = await fetcherWith();
    await read(withheld.url("/a"));
    await expect(read(broken.url("/a"))).rejects.toThrow(/robots.txt \(HTTP 500\)/);
    expect(broken.pagePaths()).toEqual([]);
  });
});

describe("pace", () => {
  test.each([
    [1000, ""],
    [2500, "User-agent: *\nCrawl-delay: 2.5"],
    [1000, "User-agent: *\nCrawl-delay: 0.1"],
  ])("a page and its redirects take one turn of %i ms under %j", async (intervalMs, rules) => {
    await using site = await serveSite({ "/robots.txt": plain(rules), "/a": redirect("/b"), "/b": article() });
    const { read, store } = await fetcherWith({ hostDelay: 1000 });
    const book = vi.spyOn(store.pacer, "book");
    await read(site.url("/a"));
    expect(book.mock.calls).toEqual([[new URL(site.origin).host, intervalMs, expect.any(Number)]]);
  });

  test("a Retry-After holds back the host's other pages too", async () => {
    const events = [];
    function refuse(request, response) {
      setTimeout(() => events.push("pause nearly over"), 250);
      status(429, { "retry-after": "0.3" })(request, response);
    }
    function answer(request, response) {
      events.push(request.path);
      reply(article())(request, response);
    }
    await using site = await serveSite({ "/a": refuse, "/b": answer });
    const { read } = await fetcherWith();
    await expect(read(site.url("/a"))).rejects.toThrow(/429/);
    await read(site.url("/b"));
    expect(events).toEqual([...Array(3).fill("pause nearly over"), "/b"]);
  });

  test("a Crawl-delay of an hour skips the next page, in the next run too, instead of stalling", async () => {
    await using site = await serveSite({ "/robots.txt": plain("User-agent: *\nCrawl-delay: 3600"), "/a": article() });
    const first = await fetcherWith();
    await first.read(site.url("/a"));
    await expect(nextRun(first).read(site.url("/b"))).rejects.toMatchObject(failure("refused", /every 3600 s/));
  });
});

describe("a host that bears only so many requests at once", () => {
  async function readTwelve({ bears, refuse, hostDelay }) {
    const seen = { busy: 0, refused: 0 };
    async function page(request, response) {
      if (seen.busy >= bears) {
        seen.refused++;
        return refuse(request, response);
      }
      seen.busy++;
      await sleep(15);
      seen.busy--;
      reply(article())(request, response);
    }
    await using site = await serveSite({ "/a": page });
    // Two runs share the process's limit.
    const runs = [await fetcherWith({ hostDelay }), await fetcherWith({ hostDelay })];
    const pages = await Promise.all(Array.from({ length: 12 }, (_, n) => runs[n % 2].read(site.url(`/a?n=${n}`))));
    expect(new Set(pages.map(({ url }) => url)).size).toBe(12);
    return seen;
  }

  test("a paced run never sends more than two", async () => {
    expect(await readTwelve({ bears: 2, refuse: status(429), hostDelay: 1 })).toMatchObject({ refused: 0 });
  });

  test.each([
    ["429", 2, status(429)],
    ["503", 1, status(503)],
    ["403", 2, status(403)],
    ["hanging up", 2, (_, response) => response.destroy()],
  ])("an unpaced run reads every page of one that refuses by %s above %i", async (_, bears, refuse) => {
    await readTwelve({ bears, refuse, hostDelay: 0 });
  });
});
