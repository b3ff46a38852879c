import { degrees, setTextRenderingMode, TextRenderingMode } from "pdf-lib";
import { describe, expect, test } from "vitest";
import { readBlocks } from "../../../src/text/blocks.js";
import { markdownOf, prose } from "./markdown-of.js";

const textsOf = (markdown) => readBlocks(markdown).map((block) => block.text);

describe("reading order", () => {
  test("columns are read one after the other, between what spans them", async () => {
    const markdown = await markdownOf(({ text }) => {
      text(prose("Footer"), { y: 320, width: 470 });
      text(prose("Right"), { x: 320, y: 220, width: 220 });
      text(prose("Left"), { y: 220, width: 220 });
      text(prose("Abstract"), { y: 160, width: 470 });
    });
    expect(textsOf(markdown)).toEqual(["Abstract", "Left", "Right", "Footer"].map(prose));
  });

  test("columns drawn line by line across the page are still columns", async () => {
    const lines = (side) =>
      ["one", "two", "six", "ten"].map((word) => `and the ${side} side goes on with line ${word}`);
    const markdown = await markdownOf(({ table }) =>
      table(
        lines("west").map((line, row) => [line, lines("east")[row]]),
        { columnWidth: 230, rowHeight: 12 },
      ),
    );
    expect(textsOf(markdown).join(" ")).toBe([...lines("west"), ...lines("east")].join(" "));
  });

  test("a sentence that a page cuts stays whole, on the page where it starts", async () => {
    const blocks = readBlocks(
      await markdownOf(({ text }) => {
        text(
          "The moon pulls on the sea and on the land alike, and\nthe water, being free to move, gathers in two great",
        );
        text("1 A footnote.", { y: 600, size: 7 });
      }, "bulges on opposite sides. The sun does the same."),
    );
    expect(blocks.map(({ page, text }) => [page, text.slice(-34)])).toEqual([
      [1, "wo great bulges on opposite sides."],
      [1, "1 A footnote."],
      [2, "The sun does the same."],
    ]);
  });

  test.each([90, 180, 270])("a page turned by %i degrees reads the same", async (angle) => {
    const markdown = await markdownOf(({ page, text }) => {
      text(prose("Turned"), { width: 300 });
      page.setRotation(degrees(angle));
    });
    expect(textsOf(markdown)).toEqual([prose("Turned")]);
  });
});

test("running headers, footers and page numbers go, and a repeated sentence in the body stays", async () => {
  const names = ["Ebb", "Flood", "Neap"];
  const pages = names.map((name, index) => ({ text }) => {
    text("Journal of Tides, volume 12", { y: 40 });
    text(`${name} tides ${index + 7}`, { y: 760 });
    text("Heights are in metres.", { y: 300 });
  });
  expect(textsOf(await markdownOf(...pages))).toEqual(names.map(() => "Heights are in metres."));
});

test.each([
  ["a split word is rejoined", "The gauge gives infor-\nmation on each tide.", "information"],
  ["a compound seen elsewhere keeps its hyphen", "A sea-wall is a kind of sea-\nwall and no more.", "of sea-wall"],
  ["a word seen elsewhere loses it", "The highway is a long high-\nway by the sea.", "long highway"],
  ["a common compound keeps it", "The gauge is a satellite-\nbased one.", "satellite-based"],
  ["a name keeps it", "The gauge was in the Anglo-\nSaxon port.", "Anglo-Saxon"],
  ["a range keeps it", "The gauge ran in 1990-\n1995 only.", "1990-1995"],
  ["a suspended one keeps its space", "The gauge read the pre-\nand post-war tides.", "pre- and post-war"],
])("hyphens: %s", async (_, lines, expected) => {
  expect(await markdownOf(lines)).toContain(expected);
});

test("headings, nested lists and code keep their structure", async () => {
  const markdown = await markdownOf(({ text }) => {
    text("Tides", { y: 140, size: 20 });
    text("1 Causes", { y: 170, size: 14 });
    text(prose("Newton"), { y: 190, width: 470 });
    text("In brief", { y: 240, font: "bold" });
    text("1. The moon", { y: 260 });
    text("• when it is full", { x: 90, y: 272 });
    text("2. The sun", { y: 284 });
    text("if (full) {\n  rise();\n}", { y: 320, font: "code" });
  });
  expect(markdown.split("\n\n")).toEqual([
    "<!-- page 1 -->",
    "# Tides",
    "## 1 Causes",
    prose("Newton"),
    "### In brief",
    "1. The moon\n   - when it is full\n2. The sun",
    "```\nif (full) {\n  rise();\n}\n```",
  ]);
});

test("an exponent or a note's number does not run into the figure before it", async () => {
  const markdown = await markdownOf(({ text }) => {
    text("10", { x: 72 });
    text("6", { x: 83.2, y: 196, size: 7 });
    text("2020.", { x: 72, y: 300 });
    text("4", { x: 97.1, y: 296, size: 7 });
  });
  expect(textsOf(markdown)).toEqual(["10^6", "2020.[4]"]);
});

test("text stays text: it forges no marker, heading, table, link or fence", async () => {
  const lines = ["<!-- page 9 -->", "# Big", "| a | b |", "![x](https://example.org/x)", "```", "---", "> *quoted*"];
  const markdown = await markdownOf(({ text }) => {
    for (const [index, line] of lines.entries()) text(line, { y: 200 + 40 * index });
    text("```\n<!-- page 8 -->", { y: 560, font: "code" });
  });
  const blocks = readBlocks(markdown);
  expect(blocks.map(({ kind, text }) => [kind, text]).slice(0, -1)).toEqual(lines.map((line) => ["paragraph", line]));
  expect(blocks.at(-1)).toMatchObject({ kind: "code", page: 1 });
  expect(markdown.match(/^<!-- page \d+ -->$/gm)).toEqual(["<!-- page 1 -->"]);
});

test("text that no reader sees is left out, and a shadow is read once", async () => {
  const markdown = await markdownOf(({ page, text }) => {
    text("Seen once");
    text("Seen once", { x: 72.4, y: 200.4 });
    text("DRAFT", { y: 500, size: 60, angle: 45 });
    text("off the page", { y: 900 });
    text("too small", { y: 300, size: 0.2 });
    page.pushOperators(setTextRenderingMode(TextRenderingMode.Invisible));
    text("without ink", { y: 400 });
  });
  expect(textsOf(markdown)).toEqual(["Seen once"]);
});
