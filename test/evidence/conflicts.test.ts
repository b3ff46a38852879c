import { describe, expect, test, vi } from "vitest";
import { findConflicts, markConflicts } from "../../src/evidence/conflicts/find-conflicts.js";
import { source } from "./sources.js";

/** A report quotes the first page. The others were only read. */
function between(pages: string[], titles = ["Town archive", "Evening Post", "Almanac"], options = {}) {
  const sources = pages.map((page, i) => source(page, i + 1, { title: titles[i] }));
  return findConflicts([{ evidence: [{ sourceId: 1, quote: pages[0] }] }], sources, options);
}

test.each([
  ["figure", "The Varn Bridge is 1,280 metres long.", "The Varn Bridge has a length of 1,410 m."],
  ["figure", "In 2020 Norhaven had 41,000 inhabitants.", "Norhaven had 52,000 inhabitants in 2020."],
  ["figure", "The Orva dam cost $4.6 million.", "According to the auditor, the Orva dam cost $7 million."],
  ["figure", "Global sea level rose 3.4 mm per year.", "Global sea level rose 4.5 mm per year."],
  ["figure", "Die Brücke bei Altdorf ist 740 Meter lang.", "Die Brücke bei Altdorf ist 810 Meter lang."],
  ["figure", "青川大桥全长1280米。", "青川大桥全长1410米。"],
  ["date", "The Orva dam was completed in 1962.", "The Orva dam was completed in 1965."],
  ["date", "Mira Holt was born on 3 May 1901.", "Mira Holt was born on 9 May 1901."],
  ["fact", "Quillbase supports Windows.", "Quillbase does not support Windows."],
  ["fact", "Lake Orva freezes in winter.", "Lake Orva does not freeze in winter."],
  ["fact", "Norhaven's exports rose in 2021.", "Norhaven's exports fell in 2021."],
])("a conflict of %s: %j and %j", async (kind, ...quotes) => {
  expect(await between(quotes)).toEqual([
    {
      kind,
      topic: expect.any(String),
      checkedBy: "rules",
      sides: quotes.map((quote, i) => ({ sourceId: i + 1, quote })),
    },
  ]);
});

test.each([
  ["years", "Norhaven had 41,000 inhabitants in 2010.", "Norhaven had 52,000 inhabitants in 2020."],
  ["one year unstated", "Norhaven has 52,000 inhabitants.", "Norhaven had 41,000 inhabitants in 2010."],
  ["units", "The Varn Bridge is 1,280 metres long.", "The Varn Bridge is 4,200 feet long."],
  ["currencies", "The Orva dam cost $5 million.", "The Orva dam cost €4 million."],
  ["subjects", "The Varn Bridge is 1,280 metres long.", "The Pell Bridge is 900 metres long."],
  ["measures", "The Varn Bridge is 1,280 metres long.", "The Varn Bridge is 30 metres wide."],
  ["a part and the whole", "Norhaven has a population of 52,000.", "Norhaven has an urban population of 30,000."],
  ["rounding", "Norhaven has 1.2 million inhabitants.", "Norhaven has 1,234,000 inhabitants."],
  ["a bound", "Norhaven has more than 40,000 inhabitants.", "Norhaven has 90,000 inhabitants."],
  ["events that recur", "Norhaven won the cup in 1998.", "Norhaven won the cup in 2004."],
  ["numbered things", "Apollo 11 landed on the Moon.", "Apollo 12 landed on the Moon."],
  ["parameters", "The default of work_mem is 4 MB.", "The default of wal_buffers is 16 MB."],
  ["unnamed subjects", "It is 80 m deep in summer.", "It is 35 m deep in summer."],
  ["a comparison turned round", "Orva is larger than Pell.", "Pell is smaller than Orva."],
  ["from and to", "Norhaven's tax rose to 12%.", "Norhaven's tax rose by 2%."],
  ["commands", "A session that ran LISTEN is busy.", "A session that ran UNLISTEN is busy."],
  [
    "a year in the sentence before",
    "The 2010 census is out. Orva has 900 homes.",
    "The 2020 census is out. Orva has 950 homes.",
  ],
  [
    "a place in the sentence before",
    "Ohio has its own law. The filing fee is $40.",
    "Utah differs. The filing fee is $25.",
  ],
  ["two groups", "The drug works in adults.", "The drug does not work in children."],
  ["two groups that begin alike", "The drug works in young adults.", "The drug does not work in young children."],
  ["a myth", "Bats are not blind.", "Myth: Bats are blind."],
  ["limits", "The maximum depth of Orva is 80 m.", "The minimum depth of Orva is 3 m."],
])("no conflict over %s", async (_, ...quotes) => {
  expect(await between(quotes)).toEqual([]);
});

test.each([
  ["Lake Orva – Atlas", "Lake Pell – Atlas"],
  ["Survey 2010", "Survey 2020"],
])("like sentences under the titles %j and %j are about different things", async (...titles) => {
  const quotes = ["The mean water depth is 80 m.", "The mean water depth is 35 m."];
  expect(await between(quotes, titles)).toEqual([]);
  expect(await between(quotes, [titles[0], titles[0]])).toHaveLength(1);
});

test("a named parameter whose default differs is a conflict", async () => {
  expect(await between(["The default of work_mem is 4 MB.", "The default of work_mem is 8 MB."])).toHaveLength(1);
});

test("three sources on one figure make one conflict, and a source has none with itself", async () => {
  const quotes = [80, 95, 60].map((depth) => `Lake Orva is ${depth} m deep.`);
  expect(await between(quotes)).toMatchObject([{ topic: "Lake Orva is … deep", sides: { length: 3 } }]);
  expect(await between([quotes.join(" ")])).toEqual([]);
});

test("a conflict is found deep in a page that no claim cites, and the claim on either side is marked", async () => {
  const pages = ["Lake Orva is 80 m deep.", `${"Boats are for hire. ".repeat(200)}Lake Orva is 95 m deep.`];
  const claims = [pages[0], "Boats are for hire.", "Lake Orva is 95 m deep."].map((quote, i) => ({
    evidence: [{ sourceId: i === 0 ? 1 : 2, quote }],
  }));

  expect(markConflicts(claims, await between(pages)).map(({ conflicts }) => conflicts)).toEqual([[0], undefined, [0]]);
});

describe("in other words", () => {
  const pages = ["The Orva plant is still running.", "The Orva plant was shut for good."];
  const plain = ["Lake Orva is 80 m deep.", "Lake Orva is 95 m deep."];

  test("rules find nothing, and a model raises it under its own topic", async () => {
    expect(await between(pages)).toEqual([]);
    expect(await between(pages, undefined, { arbiter: async () => [{ topic: "Whether it runs" }] })).toMatchObject([
      { topic: "Whether it runs", checkedBy: "model", sides: { length: 2 } },
    ]);
  });

  test("a model dismisses what rules would raise, and rules stand in where it did not look", async () => {
    expect(await between(plain, undefined, { arbiter: async () => [false] })).toEqual([]);
    expect(await between(plain, undefined, { arbiter: async () => [] })).toMatchObject([{ checkedBy: "rules" }]);
  });

  test("a checker raises only what is a contradiction both ways round, and dismisses the rest", async () => {
    const finding = (test) => ({ checker: async (premise) => ({ entails: 0, contradicts: test(premise) ? 1 : 0 }) });

    expect(await between(pages, undefined, finding(Boolean))).toMatchObject([{ checkedBy: "checker" }]);
    expect(
      await between(
        pages,
        undefined,
        finding((premise) => premise === pages[0]),
      ),
    ).toEqual([]);
    expect(
      await between(
        plain,
        undefined,
        finding(() => false),
      ),
    ).toEqual([]);
  });

  test("no model is asked about sources that agree", async () => {
    const arbiter = vi.fn();
    await between(["Lake Orva is 80 m deep.", "At 80 metres deep, Lake Orva never freezes."], undefined, { arbiter });
    expect(arbiter).not.toHaveBeenCalled();
  });
});
