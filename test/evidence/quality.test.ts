import { expect, test } from "vitest";
import { type RatedPage, type RatingOptions, rateSource } from "../../src/evidence/quality.js";

const OPTIONS = { raiseDomain: [], lowerDomain: [], timeSensitive: false, today: "2026-06-01" };
const rate = (page: Partial<RatedPage>, options: Partial<RatingOptions> = {}) =>
  rateSource({ url: "https://www.example.com/tides", title: "Tides", ...page }, { ...OPTIONS, ...options });
const ordinary = rate({}).quality;

test.each([
  [{ url: "https://www.noaa.gov/tides" }, "an official body"],
  [{ url: "https://www.rfc-editor.org/rfc/rfc9110" }, "a standard"],
  [{ url: "https://example.org/docs/15/wal.html" }, "documentation"],
  [{ url: "file:///notes/tides.md" }, "your own file"],
  [{ publication: { doi: "10.1000/x" } }, "a paper with a DOI"],
])("%j stands above an ordinary page as %s", (page, reason) => {
  expect(rate(page).quality).toBeGreaterThan(ordinary);
  expect(rate(page).qualityReasons).toContain(reason);
});

test.each([
  { title: "Top 10 tide clocks" },
  { markdown: "Buy now! We earn a commission." },
  { markdown: "This story originally appeared on another site." },
  { url: "https://www.reddit.com/r/docs/tides" },
  { url: "https://www.nature.com/articles/1", publication: { retracted: true } },
])("%j stands below an ordinary page", (page) => {
  expect(rate(page).quality).toBeLessThan(ordinary);
});

test("a host that only looks official is ordinary", () => {
  expect(rate({ url: "https://noaa.gov.example.com/" }).quality).toBe(ordinary);
});

test("age counts only when the answer changes with time", () => {
  const old = { publication: { published: "2018" } };
  expect(rate(old).quality).toBe(ordinary);
  expect(rate(old, { timeSensitive: true }).quality).toBeLessThan(ordinary);
});

test("a domain can be raised or lowered, and the closer match decides", () => {
  expect(rate({}, { lowerDomain: ["example.com"] }).quality).toBeLessThan(ordinary);
  expect(rate({}, { lowerDomain: ["example.com"], raiseDomain: ["www.example.com"] }).quality).toBeGreaterThan(
    ordinary,
  );
});

test("a domain's record moves its score gradually", () => {
  const after = (good: number, bad: number) => rate({}, { record: { good, bad } }).quality;
  expect([after(0, 40), after(0, 1), after(0, 0), after(1, 0), after(40, 0)]).toEqual([0.1, 0.45, 0.5, 0.55, 0.9]);
});
