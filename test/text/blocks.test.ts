import fc from "fast-check";
import { expect, test } from "vitest";
import { IMAGE_DESCRIPTION, readBlocks } from "../../src/text/blocks.js";

const brief = (markdown) => readBlocks(markdown).map(({ kind, text }) => `${kind}: ${text}`);

test("Markdown splits into what a reader sees", () => {
  expect(
    brief("# Tides #\n\nThe *moon*\npulls.\n\n- one\n  more\n2. two\n\n> Quoted.\n\n---\n[a]: https://a.org"),
  ).toEqual(["heading: Tides", "paragraph: The moon pulls.", "item: one more", "item: two", "paragraph: Quoted."]);
});

test("a block knows its headings and its page", () => {
  const blocks = readBlocks("Sea\n===\n## Tides\n### Neap\n<!-- page 7 -->\n## Waves\nThey break.");
  expect(blocks.at(-1)).toMatchObject({ headings: ["Sea", "Waves"], page: 7 });
});

test("a row carries its table's header and no other's", () => {
  const blocks = readBlocks("| Port | Range |\n|---|--:|\n| A \\| B | 4 |\n\n| alone |");
  expect(blocks[1]).toMatchObject({ text: "A | B | 4", columns: "Port | Range" });
  expect(blocks[2].columns).toBeUndefined();
});

test("a table may leave out its outer pipes", () => {
  const blocks = readBlocks("Port | Range\n--- | ---\nBrest | 7\nKiel | 0\n\nA | B in prose.");
  expect(blocks.map(({ kind }) => kind)).toEqual(["row", "row", "row", "paragraph"]);
  expect(blocks[2]).toMatchObject({ text: "Kiel | 0", columns: "Port | Range" });
});

test("a row of dashes for missing values does not replace the header", () => {
  expect(readBlocks("| a | b |\n|---|---|\n| 1 | 2 |\n| - | - |\n| 3 | 4 |").at(-1).columns).toBe("a | b");
});

test("nothing within code or a comment is taken for markup", () => {
  expect(brief("````\n# no\n```\n````\n<!--\n# hidden\n-->\nAfter.")).toEqual(["code: # no\n```", "paragraph: After."]);
});

test("text after a comment on the same line is kept", () => {
  expect(brief("<!-- note --> Kept.\n\nAlso <!-- aside --> kept.")).toEqual([
    "paragraph: Kept.",
    "paragraph: Also kept.",
  ]);
});

test("code may open a list item", () => {
  expect(brief("- ```sh\n  # run\n  ```\n\nAfter.")).toEqual(["code:   # run", "paragraph: After."]);
});

test("a model's description of an image is marked as such", () => {
  expect(readBlocks(`> ${IMAGE_DESCRIPTION} A rising line.`)).toMatchObject([
    { text: "A rising line.", fromImage: true },
  ]);
});

test("blocks are in order, apart and within the text, whatever it is", () => {
  const pieces = fc.constantFrom("\n", "\n\n", "# ", "- ", "> ", "|", "---", "```", "<!--", "-->", "word", " ", "===");
  const property = fc.property(fc.string({ unit: pieces, maxLength: 60, size: "max" }), (markdown) => {
    let previousEnd = 0;
    for (const { start, end } of readBlocks(markdown)) {
      expect(previousEnd <= start && start < end && end <= markdown.length).toBe(true);
      previousEnd = end;
    }
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
