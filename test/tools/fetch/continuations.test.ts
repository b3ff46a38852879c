import { expect, test } from "vitest";
import { research } from "../../../src/index.js";
import { against, serveWeb } from "../../support/web.js";
import { withApis } from "../sites/apis.js";
import { article, failure, fetcherWith, PROSE, plain, redirect, reply, serveSite } from "./web.js";

const part = (text, next) => article(`${PROSE} ${text}`, next ? `<link rel="next" href="${next}">` : "");
const frameset = (src) => `<html><head><title>Wrapper</title></head><frameset><frame src="${src}"></frameset></html>`;
/** An article at `?page=N`. */
const paged = (pageFor) => (request, response) =>
  reply(pageFor(Number(request.url.searchParams.get("page") ?? 1)))(request, response);

test.each([frameset("/inner"), '<html><body><iframe src="/inner" width="100%" height="100%"></iframe></body></html>'])(
  "a page that is one frame is read as what the frame shows",
  async (wrapper) => {
    await using site = await serveSite({ "/": wrapper, "/inner": article() });
    const { url, document } = await (await fetcherWith()).read(site.url("/"));
    expect([url, document.markdown]).toEqual([site.url("/inner"), expect.stringContaining("rise and fall")]);
  },
);

test.each([
  ["http://blocked.test/", "refused", /in a frame.*blocked domain/],
  ["/secret", "refused", /in a frame.*robots\.txt/],
  ["/loop", "unreadable", /nest more than 3/],
])("a frame at %s is held to the usual rules", async (src, code, message) => {
  const web = { "/": frameset(src), "/loop": frameset("/"), "/robots.txt": plain("User-agent: *\nDisallow: /secret") };
  await using fetcher = await withApis({ web, options: { blockDomain: "blocked.test" } });

  await expect(fetcher.read("http://a.test/")).rejects.toMatchObject(failure(code, message));
  expect(fetcher.web.requests.filter(({ url }) => url.host !== "a.test" || url.pathname === "/secret")).toEqual([]);
});

test("a few words around a frame that cannot be read are kept, with a warning", async () => {
  const web = {
    "/": '<html><body><p>High tide is at noon.</p><iframe src="http://video.test/gone"></iframe></body></html>',
  };
  await using fetcher = await withApis({ web });
  const { document } = await fetcher.read("http://a.test/");
  expect(document).toMatchObject({
    markdown: "High tide is at noon.",
    warnings: [expect.stringContaining("not read")],
  });
});

test("an article is read to its last page, once, and the login goes along", async () => {
  await using site = await serveSite({ "/story": paged((n) => part(`Part ${Math.min(n, 3)}.`, `?page=${n + 1}`)) });

  const { url, document } = await (await fetcherWith()).read(site.url("/story").replace("//", "//ann:pw@"));

  expect(url).toBe(site.url("/story"));
  expect(document.markdown.match(/Part \d|page \d/g)).toEqual(["Part 1", "page 2", "Part 2", "page 3", "Part 3"]);
  expect(document.warnings).toEqual([]);
  expect(site.pageRequests().every(({ headers }) => headers.authorization)).toBe(true);
});

test("an endless article is read for ten pages, and says so", async () => {
  await using site = await serveSite({ "/story": paged((n) => part(`Part ${n}.`, `?page=${n + 1}`)) });
  const { document } = await (await fetcherWith()).read(site.url("/story"));
  expect(site.pageRequests()).toHaveLength(10);
  expect(document.warnings).toEqual([expect.stringContaining("goes on after page 10")]);
});

test.each([
  [undefined, "not found"],
  [redirect("http://other.test/ad"), "another site"],
])("a next page that cannot be used costs a warning, and the first is kept", async (second, reason) => {
  const web = { "/story": part("Part 1.", "/story/2"), "/story/2": second, "other.test/ad": part("Buy now.") };
  await using fetcher = await withApis({ web });

  const { document } = await fetcher.read("http://a.test/story");

  expect(document.markdown).toMatch(/Part 1\.$/);
  expect(document.warnings).toEqual([expect.stringContaining(reason)]);
});

test("a run quotes an article's second page, and says which page that is", async () => {
  await using web = await serveWeb({
    "/story": part("More on the range follows.", "/story/2"),
    "/story/2": {
      html: article("The tidal range at Genoa is 30 centimetres. Few harbours have less."),
      unlisted: true,
    },
  });

  const { sources, claims } = await research("What is the tidal range at Genoa?", against(web));

  expect(sources.map(({ url }) => url)).toEqual([web.url("/story")]);
  expect(claims.flatMap(({ evidence }) => evidence)).toContainEqual(
    expect.objectContaining({ page: 2, quote: expect.stringContaining("30 centimetres") }),
  );
});
