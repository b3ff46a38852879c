import fc from "fast-check";
import { expect, test } from "vitest";
import { urlKey } from "../../../src/text/url.js";
import { fuse, rankHits } from "../../../src/tools/search/rank.js";

const hit = (place, more = {}) => ({ url: `https://${place}`, title: "", snippet: "", provider: "test", ...more });
const placesOf = (hits) => hits.map(({ url }) => url.replace("https://", ""));
const even = { quality: () => 0.5 };
const ranked = (hits, options = even) => placesOf(rankHits([{ query: "spring tides", hits }], options));
const sites = (count) => Array.from({ length: count }, (_, i) => hit(`site${i}.org`));

test("fusing keeps the first address and all that is known of the page", () => {
  const first = hit("www.a.org/x/", { title: "A", publication: { doi: "10.1/a", retracted: false } });
  const second = hit("a.org/x#top", { snippet: "Longer", publication: { published: "2020", retracted: true } });
  expect(fuse([[first], [second]])).toEqual([
    { ...first, snippet: "Longer", publication: { doi: "10.1/a", published: "2020", retracted: true } },
  ]);
});

test("a provider gains nothing by listing a page twice", () => {
  expect(placesOf(fuse([[hit("a.org"), hit("b.org"), hit("b.org")]]))).toEqual(["a.org", "b.org"]);
});

test("every query's best hit comes before a page that they all rank second", () => {
  const rankings = ["a", "b", "c", "d"].map((query) => ({ query, hits: [hit(`${query}.org`), hit("shared.org")] }));
  const hits = rankHits([{ query: "e", hits: [hit("e.org"), hit("second.org")] }, ...rankings], even);
  expect(placesOf(hits)).toEqual(["e.org", "a.org", "b.org", "c.org", "d.org", "shared.org", "second.org"]);
  expect(hits[5].foundBy).toEqual(["a", "b", "c", "d"]);
});

test("matching words and quality lift a hit, but do not overturn the provider's order", () => {
  const hits = sites(10).with(9, hit("match.org", { title: "Tides in spring" }));
  const place = ranked(hits).indexOf("match.org");
  expect(place).toBeGreaterThan(0);
  expect(place).toBeLessThan(4);
  expect(ranked(sites(3), { quality: ({ url }) => (url.includes("site1") ? 0.9 : 0.3) })[0]).toBe("site1.org");
});

test("one site does not crowd out the others, and by itself keeps its order", () => {
  const pages = Array.from({ length: 8 }, (_, i) => hit(`w${i}.big.org`));
  expect(ranked(pages)).toEqual(placesOf(pages));
  const place = ranked([...pages, hit("small.org")]).indexOf("small.org");
  expect(place).toBeGreaterThan(1);
  expect(place).toBeLessThan(6);
});

test("any rankings give each page once, in the same order every time", () => {
  const page = fc.tuple(fc.constantFrom("a.org", "www.a.org", "b.org"), fc.nat(5), fc.lorem());
  const hits = fc.array(page.map(([host, path, title]) => hit(`${host}/${path}`, { title })));
  const property = fc.property(fc.array(fc.record({ query: fc.lorem(), hits })), (rankings) => {
    const result = rankHits(rankings, even);
    const wanted = new Set(rankings.flatMap((ranking) => ranking.hits.map(({ url }) => urlKey(url))));
    expect(result.map(({ url }) => urlKey(url)).sort()).toEqual([...wanted].sort());
    expect(rankHits(structuredClone(rankings), even)).toEqual(result);
  });
  fc.assert(property, { seed: 1 });
});

test("the page on a thing that the query names comes before pages that only mention it", () => {
  const hits = sites(6).with(5, hit("named.org", { title: "Orva Bridge (Norway)" }));
  const mention = hit("mention.org", { title: "Traffic on the Orva Bridge", snippet: "Who built the Orva Bridge" });
  expect(placesOf(rankHits([{ query: "Who built the Orva Bridge?", hits: [mention, ...hits] }], even))[0]).toBe(
    "named.org",
  );
});
