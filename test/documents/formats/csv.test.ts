import fc from "fast-check";
import { expect, test } from "vitest";
import { readDocument } from "../../../src/documents/read-document.js";
import { readBlocks } from "../../../src/text/blocks.js";

const read = (text) => readDocument(text, { contentType: "text/csv" });
const TABLE = "| port | range | note |\n| --- | --- | --- |\n| Brest | 7,5 | calm, wide |\n| Kiel | 0,2 | flat |";

test.each([
  ["commas", 'port,range,note\nBrest,"7,5","calm, wide"\nKiel,"0,2",flat'],
  ["semicolons", "port;range;note\nBrest;7,5;calm, wide\nKiel;0,2;flat"],
  ["tabs", "port\trange\tnote\nBrest\t7,5\tcalm, wide\nKiel\t0,2\tflat"],
  ["a sep= line", "sep=:\nport:range:note\nBrest:7,5:calm, wide\nKiel:0,2:flat"],
  ["padding", 'port , range, note\nBrest, "7,5" , "calm,\nwide"\nKiel, "0,2", flat'],
  ["empty rows and columns", ";;;;\n;port;range;note;\n\n;Brest;7,5;calm, wide;\n;;;;\n;Kiel;0,2;flat;\n"],
  ["a code fence", "```csv\nport;range;note\nBrest;7,5;calm, wide\nKiel;0,2;flat\n```\n"],
])("a table with %s", async (_, text) => {
  expect((await read(text)).markdown).toBe(TABLE);
});

test("a title and remarks above the header are not taken for it", async () => {
  const text = "Tides, by port;;\nIn metres\n\nport;range;note\nBrest;7,5;calm, wide\nKiel;0,2;flat";
  expect(await read(text)).toMatchObject({
    title: "Tides, by port",
    markdown: `Tides, by port\n\nIn metres\n\n${TABLE}`,
  });
});

test("a header of two rows becomes one, and an empty corner is no title", async () => {
  expect((await read(",2023,,2024,\nport,low,high,low,high\nKiel,1,2,3,4")).markdown).toMatch(
    /^\| port \| 2023 low \| 2023 high \| 2024 low \| 2024 high \|/,
  );
  expect((await read(",range\nKiel,1\nBrest,7")).markdown).toMatch(/^\| {2}\| range \|/);
});

test("a quote that never closes is named, except where tabs need no quoting", async () => {
  await expect(read('a,b\n1,2\n3,"four\n5,6')).rejects.toThrow("Row 3 of the CSV opens a quotation mark");
  expect((await read('a\tb\n1\t"two\n3\t4')).markdown).toContain('| 1 | "two |\n| 3 | 4 |');
});

test("whatever the cells hold, a reader sees just that", async () => {
  const cell = fc
    .string({ unit: fc.constantFrom(...'a1 ,;"|*_`[]()<>&#\\\n'), maxLength: 8 })
    .map((text) => `x${text}x`);
  const rows = fc.array(fc.tuple(cell, cell, cell), { minLength: 2 });
  const property = fc.asyncProperty(rows, fc.constantFrom(",", ";", "\t"), async (table, delimiter) => {
    const text = table.map((row) => row.map((value) => `"${value.replaceAll('"', '""')}"`).join(delimiter)).join("\n");
    const shown = readBlocks((await read(text)).markdown).map((block) => block.text);
    expect(shown).toEqual(table.map((row) => row.join(" | ").replace(/\s+/g, " ")));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
