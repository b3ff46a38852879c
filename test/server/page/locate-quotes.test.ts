import { expect, test } from "vitest";
import { locateQuotes } from "../../../src/server/page/client/report/locate-quotes.js";

const BLOCKS = [
  { text: "Port | Range", page: 1 },
  { text: "The 𠮷 tide is high. It falls at noon.", page: 1 },
  { text: "Genoa | 0.3 metres", page: 2 },
  { text: "It falls at noon.", page: 2 },
];

test.each([
  ["nowhere if it is not there", "The tide is low.", 1, []],
  ["within a block", "𠮷 tide  is high!", 1, ["1: 𠮷 tide is high"]],
  ["across blocks", "at noon. Genoa", 1, ["1: at noon", "2: Genoa"]],
  ["on its own page", "It falls at noon.", 2, ["3: It falls at noon"]],
  ["in parts that stand apart", "Port | Range\nGenoa | 0.3 metres", 2, ["0: Port | Range", "2: Genoa | 0.3 metres"]],
])("a quote is marked %s", (_, quote, page, expected) => {
  const marks = locateQuotes(BLOCKS, [quote], page);

  expect(marks.map(({ block, start, end }) => `${block}: ${BLOCKS[block].text.slice(start, end)}`)).toEqual(expected);
});
