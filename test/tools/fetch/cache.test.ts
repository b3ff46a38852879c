import { expect, test } from "vitest";
import { article, failure, fetcherWith, inTurn, nextRun, PROSE, redirect, reply, serveSite, status } from "./web.js";

const EXPIRED = { cacheTime: 0 };

test("a warm run downloads nothing: no page, variant, picture or known failure", async () => {
  await using site = await serveSite({ "/a": article(), "/a.png": reply("PNG", { "content-type": "image/png" }) });
  const run = async (fetcher, path) => [
    await fetcher.read(site.url(path)),
    await fetcher.download(site.url("/a.png")),
    await fetcher.read(site.url("/gone")).catch(({ code, message }) => ({ code, message })),
  ];
  const first = await fetcherWith();
  const cold = await run(first, "/a");
  site.requests.length = 0;
  expect(await run(nextRun(first), "/a/?utm_source=feed#top")).toEqual(cold);
  expect(site.requests).toEqual([]);
});

test("an expired page is revalidated, and downloaded again only when it has changed", async () => {
  const validators = { etag: '"1"', "last-modified": "Mon, 01 Jan 2024 00:00:00 GMT" };
  const versions = inTurn(reply(article(), validators), status(304), reply(article(`${PROSE} Revised.`)));
  await using site = await serveSite({ "/old": redirect("/a"), "/a": versions });
  const first = await fetcherWith();
  const { document } = await first.read(site.url("/old"));

  expect((await nextRun(first, EXPIRED).read(site.url("/old"))).document).toEqual(document);
  const [toOld, toPage] = site.pageRequests().slice(2);
  expect(toOld.headers).not.toHaveProperty("if-none-match");
  expect(toPage.headers).toMatchObject({ "if-none-match": '"1"', "if-modified-since": validators["last-modified"] });

  expect((await nextRun(first, EXPIRED).read(site.url("/old"))).document.markdown).toContain("Revised.");
});

test("`fresh` passes a stored page or failure by", async () => {
  await using site = await serveSite({ "/a": inTurn(status(404), reply(article()), reply(article(`${PROSE} New.`))) });
  const { read } = await fetcherWith();
  await expect(read(site.url("/a"))).rejects.toThrow(/404/);
  await read(site.url("/a"), { fresh: true });
  await read(site.url("/a"), { fresh: true });
  expect((await read(site.url("/a"))).document.markdown).toContain("New.");
});

test("a passing failure is not remembered", async () => {
  await using site = await serveSite({ "/a": inTurn(status(403), reply(article())) });
  const { read } = await fetcherWith();
  await expect(read(site.url("/a"))).rejects.toThrow(/403/);
  expect((await read(site.url("/a"))).document.title).toBe("Tides");
});

test.each([{ blockDomain: ["hop.test"] }, { allowDomain: ["start.test", "end.test"] }])(
  "a stored page obeys a later run's %j along its redirects",
  async (lists) => {
    await using web = await serveSite({
      "start.test/a": redirect("http://hop.test/a"),
      "hop.test/a": redirect("http://end.test/a"),
      "end.test/a": article(),
    });
    const first = await fetcherWith({}, { HTTP_PROXY: web.origin });
    await first.read("http://start.test/a");
    await expect(nextRun(first, lists).read("http://start.test/a")).rejects.toMatchObject(
      failure("refused", /hop.test/),
    );
  },
);

test("a page that a password opened is not kept for those without it", async () => {
  const guarded = (request, response) =>
    (request.headers.authorization ? reply(article()) : status(401))(request, response);
  await using site = await serveSite({ "/a": guarded });
  const { read } = await fetcherWith();
  await read(site.url("/a").replace("//", "//ada:secret@"));
  await expect(read(site.url("/a"))).rejects.toThrow(/needs a login/);
});
