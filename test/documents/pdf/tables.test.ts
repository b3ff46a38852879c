import { concatTransformationMatrix } from "pdf-lib";
import { expect, test } from "vitest";
import { countPairs, scoreOf } from "../../../eval/tables/score.js";
import { markdownOf, prose } from "./markdown-of.js";

const PORTS = [
  ["Port", "Range (m)", "Gauges"],
  ["Avonmouth", "12.3", "4"],
  ["Saint Malo", "10.7", ""],
  ["Dover", "5.9", "11"],
];
const PORTS_TABLE = `| Port | Range (m) | Gauges |
| --- | --- | --- |
| Avonmouth | 12.3 | 4 |
| Saint Malo | 10.7 |  |
| Dover | 5.9 | 11 |`;

test.each([true, false])("a table between paragraphs is rebuilt (ruled: %s)", async (ruled) => {
  const markdown = await markdownOf(({ text, table }) => {
    text(prose("Above"), { y: 250, width: 400 });
    table(PORTS, { ruled });
    text(prose("Below"), { y: 385, width: 400 });
  });
  expect(markdown).toBe(["<!-- page 1 -->", prose("Above"), PORTS_TABLE, prose("Below")].join("\n\n"));
});

test.each([true, false])("a table set sideways on its page is rebuilt (ruled: %s)", async (ruled) => {
  const markdown = await markdownOf(({ page, table }) => {
    page.pushOperators(concatTransformationMatrix(0, 1, -1, 0, 700, 0));
    table(PORTS, { ruled });
  });
  expect(markdown).toContain(PORTS_TABLE);
});

test("a table in one column takes nothing from the column beside it", async () => {
  const markdown = await markdownOf(({ text, table }) => {
    text(prose("Left"), { y: 230, width: 220 });
    table(PORTS, { columnWidth: 75 });
    text(`${prose("Right")} ${prose("Next")}`, { x: 320, y: 230, width: 220 });
  });
  expect(markdown).toContain(`${PORTS_TABLE}\n\n${prose("Right")}`);
});

test("a table that fills several pages loses no row to the running headers", async () => {
  const pages = [1, 2, 3].map((page) => ({ table }) => {
    const rows = Array.from({ length: 30 }, (_, row) => [`${100 * page + row}`, "12.5", "4"]);
    table([PORTS[0], ...rows], { y: 30, rowHeight: 24 });
  });
  const markdown = await markdownOf(...pages);
  expect(markdown.match(/^\| \d+ \| 12.5 \| 4 \|$/gm)).toHaveLength(90);
  expect(markdown.match(/^\| Port \|/gm)).toHaveLength(3);
});

test("wrapped cells are joined, and a bar in a cell is no border", async () => {
  const rows = [
    ["Term", "Meaning"],
    ["Ebb | fall", "The sea going\nout again"],
  ];
  const markdown = await markdownOf(({ table }) => table(rows, { ruled: true, rowHeight: 30 }));
  expect(markdown).toContain("| Ebb \\| fall | The sea going out again |");
});

test("records that share one ruled row are parted", async () => {
  const rows = [PORTS[0], ["Dover\nLeith", "5.9\n4.8", "11\n2"]];
  const markdown = await markdownOf(({ table }) => table(rows, { ruled: true, rowHeight: 30 }));
  expect(markdown).toContain("| Dover | 5.9 | 11 |\n| Leith | 4.8 | 2 |");
});

test("without rules, a heading of two lines and a wrapped label are each one cell", async () => {
  const rows = [
    ["", "Mean", "Gauges"],
    ["Port", "range", "in use"],
    ["Newcastle", "", ""],
    ["upon Tyne", "4.3", "1"],
    ...PORTS.slice(1),
  ];
  const markdown = await markdownOf(({ table }) => table(rows, { rowHeight: 12 }));
  expect(markdown).toContain(
    "| Port | Mean range | Gauges in use |\n| --- | --- | --- |\n| Newcastle upon Tyne | 4.3 | 1 |",
  );
});

test.each([
  ["a list with hanging numbers", ["1.", "2.", "3.", "4."].map((number) => [number, "Read the gauge at noon"]), 30],
  [
    "contents",
    ["Ebb", "Flood", "Neap", "Spring"].map((name, page) => [`${name} ${". ".repeat(30)}`, `${page + 3}`]),
    220,
  ],
  ["numbered formulas", [1, 2, 3].map((number) => [`h = a + ${number}b`, `(${number})`]), 300],
  ["a bibliography", ["Doo21", "Lap75", "New87", "Whe33"].map((key) => [`[${key}]`, "A. Writer.", "On tides."]), 90],
  ["a framed note", [["Mind the tide."]], 200, true],
])("%s is no table", async (_, rows, columnWidth, ruled = false) => {
  const markdown = await markdownOf(({ table }) => table(rows, { columnWidth, ruled }));
  expect(markdown).toContain(rows[0][0].match(/\w+/)[0]);
  expect(markdown).not.toContain("|");
});

test("the table score is 1 for the true grid and falls with a lost row", () => {
  expect(scoreOf([countPairs([PORTS], PORTS_TABLE)]).f1).toBe(1);
  expect(countPairs([PORTS], PORTS_TABLE.replace(/\n.*$/, ""))).toEqual({ wanted: 15, got: 10, shared: 10 });
});
