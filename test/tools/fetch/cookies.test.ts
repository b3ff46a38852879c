import { expect, test } from "vitest";
import { withApis } from "../sites/apis.js";
import { article, fetcherWith, reply, serveSite, status } from "./web.js";

const gate = (cookie, otherwise) => (request, response) =>
  (request.headers.cookie === cookie ? reply(article()) : otherwise)(request, response);
const setting = (cookies, location) => status(302, { location, "set-cookie": cookies });

test("cookies last for one chain of redirects, and no longer", async () => {
  await using site = await serveSite({
    "/page": gate("a=1; b=2", status(302, { location: "/consent" })),
    "/consent": setting(
      ["a=1; Expires=Wed, 01 Jan 2200 00:00:00 GMT", "b=2; HttpOnly", "c=3; Path=/else", "="],
      "/page",
    ),
    "/other": article(),
  });
  const fetcher = await fetcherWith();

  expect((await fetcher.read(site.url("/page"))).document.markdown).toContain("rise and fall");
  await fetcher.read(site.url("/other"));

  expect(site.pageRequests().map(({ headers }) => headers.cookie)).toEqual([
    undefined,
    undefined,
    "a=1; b=2",
    undefined,
  ]);
});

test("a cookie reaches the hosts of its domain, and no other site", async () => {
  const web = {
    "www.paper.test/page": gate("seen=1", setting("own=1; Max-Age=0", "http://id.paper.test/in")),
    "id.paper.test/in": setting(
      ["seen=1; Domain=paper.test", "host=1", "x=1; Domain=ads.test", "y=1; Domain=test"],
      "http://ads.test/count",
    ),
    "ads.test/count": status(302, { location: "http://www.paper.test/page" }),
  };
  await using fetcher = await withApis({ web });

  await fetcher.read("http://www.paper.test/page");

  expect(fetcher.web.pageRequests().map(({ headers }) => headers.cookie)).toEqual([
    undefined,
    undefined,
    undefined,
    "seen=1",
  ]);
});

test("a page that reloads itself to get its cookie back is loaded once more", async () => {
  const reload = reply('<meta http-equiv="refresh" content="0; url=/page">', { "set-cookie": "a=1" });
  await using site = await serveSite({ "/page": gate("a=1", reload) });
  expect((await (await fetcherWith()).read(site.url("/page"))).document.markdown).toContain("rise and fall");
});
