import { expect, test } from "vitest";
import { findConflicts } from "../../src/evidence/conflicts.js";

function between(quotes: string[], titles = ["Town archive", "Evening Post", "Almanac"]) {
  return findConflicts(
    quotes.map((quote, i) => ({ sourceId: i + 1, quote, url: `https://s${i}.example/`, title: titles[i] })),
  );
}

test.each([
  ["figure", "The Varn Bridge is 1,280 metres long.", "The Varn Bridge has a length of 1,410 m."],
  ["figure", "In 2020 Norhaven had 41,000 inhabitants.", "The population of Norhaven was 52,000 in 2020."],
  ["figure", "The Orva dam cost $4.6 million.", "According to the auditor, the Orva dam cost $7 million."],
  ["figure", "Global sea level rose 3.4 mm per year.", "Global sea level rose 4.5 mm per year."],
  ["figure", "Die Brücke bei Altdorf ist 740 Meter lang.", "Die Brücke bei Altdorf ist 810 Meter lang."],
  ["figure", "青川大桥全长1280米。", "青川大桥全长1410米。"],
  ["date", "The Orva dam was completed in 1962.", "The Orva dam was finished in 1965."],
  ["date", "Mira Holt was born on 3 May 1901.", "Mira Holt was born on 9 May 1901."],
  ["fact", "Lake Orva freezes in winter.", "Lake Orva does not freeze in winter."],
  ["fact", "Norhaven's exports rose in 2021.", "Norhaven's exports fell in 2021."],
])("a conflict of %s: %j and %j", (kind, ...quotes) => {
  expect(between(quotes)).toEqual([
    { kind, topic: expect.any(String), sides: quotes.map((quote, i) => ({ sourceId: i + 1, quote })) },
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
  ["limits", "The maximum depth of Orva is 80 m.", "The minimum depth of Orva is 3 m."],
])("no conflict over %s", (_, ...quotes) => {
  expect(between(quotes)).toEqual([]);
});

test.each([
  ["Lake Orva – Atlas", "Lake Pell – Atlas"],
  ["Survey 2010", "Survey 2020"],
])("like sentences under the titles %j and %j are about different things", (...titles) => {
  const quotes = ["The mean water depth is 80 m.", "The mean water depth is 35 m."];
  expect(between(quotes, titles)).toEqual([]);
  expect(between(quotes, [titles[0], titles[0]])).toHaveLength(1);
});

test("a named parameter whose default differs is a conflict", () => {
  expect(between(["The default of work_mem is 4 MB.", "The default of work_mem is 8 MB."])).toHaveLength(1);
});

test("three sources on one figure make one conflict, and a source has none with itself", () => {
  const quotes = [80, 95, 60].map((depth) => `Lake Orva is ${depth} m deep.`);
  expect(between(quotes)).toMatchObject([{ topic: "Lake Orva is … deep", sides: { length: 3 } }]);
  expect(between([quotes.join(" ")])).toEqual([]);
});
