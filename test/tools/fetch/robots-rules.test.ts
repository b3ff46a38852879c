import { expect, test } from "vitest";
import { parseRobots } from "../../../src/tools/fetch/robots-rules.js";

const allows = (text, path) => parseRobots(text, "sourcebound").allows(new URL(`https://a.test${path}`));

test.each([
  ["/foo/bar/%62%61%7A", "/foo/bar/baz", false],
  ["/foo/bar/baz", "/foo/bar/%62%61%7a", false],
  ["/foo/ツ", "/foo/%e3%83%84", false],
  ["/foo/%E3%83%84", "/foo/ツ", false],
  ["/~me", "/%7Eme/page", false],
  ["/a[1]|b", "/a%5B1%5D%7Cb", false],
  ["/foo?baz=https://foo.bar", "/foo?baz=https%3A%2F%2Ffoo.bar", false],
  ["/foo?baz=https%3A%2F%2Ffoo.bar", "/foo?baz=https://foo.bar", false],
  ["/a/b", "/a%2Fb", true],
  ["/file-%2A.html", "/file-*.html", false],
  ["/file-%2A.html", "/file-1.html", true],
  ["/foo-%24", "/foo-$", false],
  ["/*.pdf$", "/a.pdf/b.pdf", false],
  ["/*.pdf$", "/a.pdf?x", true],
  ["/ab*b$", "/ab", true],
  ["/page$", "/pages", true],
  ["/*?", "/page?", false],
  ["/Private", "/private", true],
  ["/", "/robots.txt", true],
  ["", "/page", true],
  [`/${"*a".repeat(5000)}b`, `/${"a".repeat(7000)}`, true],
])("Disallow: %.40s leaves %.40s readable: %s", (pattern, path, isAllowed) => {
  expect(allows(`User-agent: *\nDisallow: ${pattern}`, path)).toBe(isAllowed);
});

test.each(["Sitemap: https://a.test/map.xml", "Crawl-delay: 2", "Host: a.test", "Clean-param: ref", "# note", ""])(
  "%j between two User-agent lines does not part them",
  (line) => {
    expect(allows(`User-agent: sourcebound\n${line}\nUser-agent: other\nDisallow: /page`, "/page")).toBe(false);
  },
);

test("our own groups are joined and replace those for everyone, even when they forbid nothing", () => {
  const text =
    "user-agent: SourceBound/1.0\rdisallow: /a\r\rUser-agent: *\rDisallow: /\rUser-agent : sourcebound\rDisallow:/b #c";
  expect(["/a", "/b", "/c"].map((path) => allows(text, path))).toEqual([false, false, true]);
  expect(allows("User-agent: sourcebound\nDisallow:\nUser-agent: *\nDisallow: /", "/a")).toBe(true);
  expect(allows("Disallow: /\nUser-agent: sourcebound-images\nDisallow: /", "/a")).toBe(true);
});

test("the longest rule wins however it is spelt, and Allow wins a tie", () => {
  expect(allows("User-agent: *\nAllow: /%61%62\nDisallow: /abc", "/abc")).toBe(false);
  expect(allows("User-agent: *\nDisallow: /abc\nAllow: /abc", "/abc")).toBe(true);
});

test("another robot's Crawl-delay is not ours", () => {
  const text = "User-agent: slow\nCrawl-delay: 60\nUser-agent: *\nCrawl-delay: 1.5\nUser-agent: other\nCrawl-delay: 9";
  expect(parseRobots(text, "sourcebound").crawlDelayMs).toBe(1500);
});
