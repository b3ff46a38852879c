import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { isPermitted, siteOf, urlKey } from "../../src/text/url.js";

describe("urlKey", () => {
  test.each([
    ["https://example.org/a", "http://user:secret@WWW.Example.org.:80/a/#part"],
    ["https://example.org/a?a=1&b=2", "https://example.org:443/a?b=2&utm_source=x&a=1&fbclid=y"],
    ["https://example.org/~me/caf%C3%A9_(x)", "https://example.org/%7eme/café_%28x%29"],
    ["https://arxiv.org/abs/1706.03762", "http://export.arxiv.org/pdf/1706.03762v5.pdf"],
    ["https://arxiv.org/abs/1706.03762", "https://doi.org/10.48550/arXiv.1706.03762"],
    ["https://arxiv.org/abs/hep-th/9901001", "https://arxiv.org/html/hep-th/9901001v2"],
    ["https://doi.org/10.1000/abc", "http://dx.doi.org/10.1000%2FABC"],
    ["https://github.com/owner/name", "https://www.github.com/Owner/Name.git?tab=readme-ov-file"],
    ["https://github.com/o/n/blob/main/A.md", "https://raw.githubusercontent.com/o/n/refs/heads/main/A.md"],
    ["https://github.com/o/n/issues/7", "https://github.com/o/n/pull/7#issuecomment-1"],
    ["https://youtube.com/watch?v=aB_c", "https://youtu.be/aB_c?t=30"],
    ["https://youtube.com/watch?v=aB_c", "https://m.youtube.com/shorts/aB_c"],
    ["https://de.wikipedia.org/wiki/Tide", "https://de.m.wikipedia.org/wiki/Tide"],
    ["file:///notes/a.md", "file:///notes/a.md#top"],
  ])("%s is the key of %s", (key, variant) => {
    expect(urlKey(variant)).toBe(key);
  });

  test.each([
    ["http://example.org:8080/a", "http://example.org/a"],
    ["https://example.org/A", "https://example.org/a"],
    ["https://example.org/a%2Fb", "https://example.org/a/b"],
    ["https://example.org/?id=1", "https://example.org/?id=2"],
    ["https://example.org/?ref=v1", "https://example.org/?ref=v2"],
    ["https://example.org/?q=node/1", "https://example.org/?q=node/2"],
    ["https://example.org/?name=%E9", "https://example.org/?name=%E8"],
    ["https://github.com/o/n/blob/v1/a", "https://github.com/o/n/blob/v2/a"],
    ["retriever://wiki/a#1", "retriever://wiki/a#2"],
  ])("%s and %s are different pages", (one, other) => {
    expect(urlKey(one)).toBeDefined();
    expect(urlKey(one)).not.toBe(urlKey(other));
  });

  test.each([
    "javascript:alert(1)",
    "ftp://example.org/a",
    "example.org",
    "https://www.google.co.uk/search?q=tides",
    "https://duckduckgo.com/?q=tides",
    "https://search.yahoo.com/search?p=tides",
    "https://www.youtube.com/results?search_query=tides",
    "https://shop.example.org/en/search/?query=tides",
  ])("%s can be no source", (address) => {
    expect(urlKey(address)).toBeUndefined();
  });

  test("a key is its own key", () => {
    const address = fc.webUrl({ withQueryParameters: true, withFragments: true });
    fc.assert(
      fc.property(address, (url) => {
        const key = urlKey(url);
        expect(key && urlKey(key)).toBe(key);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

test.each([
  ["https://news.bbc.co.uk/a", "bbc.co.uk"],
  ["https://ada.github.io/a", "ada.github.io"],
  ["http://192.0.2.1:8080/a", "192.0.2.1:8080"],
  ["file:///notes/a.md#top", "file:///notes/a.md"],
])("the site of %s is %s", (address, site) => {
  expect(siteOf(address)).toBe(site);
});

test("domain lists cover subdomains but not look-alikes, and a block beats an allowance", () => {
  const lists = { allowDomain: ["example.org"], blockDomain: ["ads.example.org"] };
  const permitted = (address) => isPermitted(address, lists);
  expect(["https://docs.example.org./a", "file:///a.md"].map(permitted)).toEqual([true, true]);
  const refused = ["https://notexample.org", "https://example.org@other.test", " https://x.ads.example.org"];
  expect(refused.filter(permitted)).toEqual([]);
});
