import fc from "fast-check";
import { expect, test } from "vitest";
import { readDocument } from "../../../src/documents/read-document.js";
import { plainText } from "../../../src/text/inline.js";

const read = (text) => readDocument(text, { contentType: "application/json" });

test("records become a table, and numbers stay as they were written", async () => {
  const ports = '[{"id": 12345678901234567890, "at": {"sea": "Baltic"}}, {"id": 1.10, "tags": ["a", "b"]}]';
  expect(await read(`{"ports": ${ports}, "title": "Tides"}`)).toMatchObject({
    title: "Tides",
    markdown: [
      "- title: Tides\n\n## ports\n\n| id | at.sea | tags |\n| --- | --- | --- |",
      "| 12345678901234567890 | Baltic |  |\n| 1.10 |  | a, b |",
    ].join("\n"),
  });
});

test("comments and trailing commas are forgiven, but not within text", async () => {
  expect((await read('// note\n{"a": "x//y,]", /* b */ "c": NaN,\n}')).markdown).toBe("- a: x//y,\\]\n- c: NaN");
});

test("JSON Lines that end within a record lose only that record", async () => {
  expect(await read('{"a":1}\n\n{"a":2}\n{"a":')).toMatchObject({
    markdown: "| a |\n| --- |\n| 1 |\n| 2 |",
    warnings: [expect.stringContaining("last line, 4")],
  });
});

test.each([
  ['{"a": [1, 2', "cut short"],
  ['{\n"a": 1\n"b": 2\n}', "line 3"],
  ['{"a":1}\n{"a"\n{"a":3}', "Line 2"],
])("broken JSON says where: %j", async (text, place) => {
  await expect(read(text)).rejects.toThrow(place);
});

test("no value is lost, however the data is shaped", async () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 6 },
      fc.nat().map((number) => `<v${number}>`),
      fc.array(tie("tree"), { maxLength: 3 }),
      fc.dictionary(fc.constantFrom("a", "b", "a.b", ""), tie("tree")),
    ),
  }));
  const property = fc.asyncProperty(tree, async (value) => {
    const json = JSON.stringify([value, value]);
    const valuesIn = (text) => (text.match(/<v\d+>/g) ?? []).sort();
    expect(valuesIn(plainText((await read(json)).markdown))).toEqual(valuesIn(json));
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
