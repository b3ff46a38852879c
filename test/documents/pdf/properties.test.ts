import fc from "fast-check";
import { expect, test } from "vitest";
import { SourceboundError } from "../../../src/common/errors.js";
import { joinRules } from "../../../src/documents/pdf/content/rules.js";
import { isParagraph, layOutPage } from "../../../src/documents/pdf/layout/lay-out-page.js";
import { readPdf } from "../../../src/documents/pdf/read-pdf.js";
import { readBlocks } from "../../../src/text/blocks.js";
import { buildPdf } from "../../support/pdf.js";
import { markdownOf, prose } from "./markdown-of.js";

const seed = 20_240_517;
const upTo = (max, min = 0) => fc.integer({ min, max });

test("wherever words and rules fall, each word is laid out exactly once", () => {
  const texts = fc.constantFrom("12.5", "Port", "tide", "(3)", "•", "a much longer run of words");
  const word = fc.record({
    text: texts,
    column: upTo(7),
    row: upTo(14),
    shift: upTo(6),
    size: fc.constantFrom(7, 10, 10, 16),
  });
  const rule = fc.record({ isLevel: fc.boolean(), at: upTo(7), from: upTo(2), to: upTo(7, 4) });
  const scene = fc.tuple(
    fc.array(word, { maxLength: 120, size: "max" }),
    fc.array(rule, { maxLength: 14, size: "max" }),
  );
  fc.assert(
    fc.property(scene, ([placed, ruled]) => {
      const words = placed.map(({ text, column, row, shift, size }, order) => {
        const [left, baseline] = [60 * column + shift, 14 * row + 10];
        const box = {
          left,
          right: left + 0.45 * size * text.length,
          top: baseline - 0.75 * size,
          bottom: baseline + 0.2 * size,
        };
        return { text, order, size, baseline, turn: 0, ...box };
      });
      const pieces = ruled.map(({ isLevel, at, from, to }) =>
        isLevel
          ? { left: 60 * from, right: 60 * to, top: 28 * at, bottom: 28 * at }
          : { left: 60 * at, right: 60 * at, top: 28 * from, bottom: 28 * to },
      );
      const blocks = layOutPage({ words, turnedWords: [], curves: [], rules: joinRules(pieces) });
      const lines = blocks.flatMap((block) => (isParagraph(block) ? block.lines : block.rows.flat(2)));
      const orders = lines.flatMap((line) => line.words.map(({ order }) => order));
      expect(orders.sort((a, b) => a - b)).toEqual(words.map(({ order }) => order));
    }),
    { seed, numRuns: 500 },
  );
});

test("any grid of labels and figures comes back cell for cell, ruled or not", async () => {
  const grids = fc.tuple(upTo(6, 2), upTo(10, 3)).chain(([width, height]) => {
    const figures = fc.array(upTo(1800).map(String), { minLength: width - 1, maxLength: width - 1 });
    return fc.array(figures, { minLength: height, maxLength: height });
  });
  await fc.assert(
    fc.asyncProperty(
      grids,
      upTo(85, 55),
      upTo(22, 13),
      fc.boolean(),
      async (figures, columnWidth, rowHeight, ruled) => {
        const rows = [["Port", ...figures[0].map(() => "Height")], ...figures.map((row) => ["Dover", ...row])];
        const markdown = await markdownOf(({ table }) => table(rows, { columnWidth, rowHeight, ruled }));
        expect(readBlocks(markdown).map(({ text }) => text.split(" | "))).toEqual(rows);
      },
    ),
    { seed, numRuns: 40 },
  );
}, 60_000);

test("prose in any number of columns is read in order and is never a table", async () => {
  await fc.assert(
    fc.asyncProperty(
      upTo(4, 1),
      upTo(30, 12),
      fc.array(upTo(11), { minLength: 4, maxLength: 4 }),
      async (count, gutter, drops) => {
        const paragraphs = ["Ebb", "Flood", "Neap", "Spring"]
          .slice(0, count)
          .map((name) => `${prose(name)} ${prose(name)}`);
        const pitch = 540 / count;
        const markdown = await markdownOf(({ text }) => {
          for (const [column, paragraph] of paragraphs.entries()) {
            text(paragraph, { x: 36 + column * pitch, y: 200 + drops[column], width: pitch - gutter, size: 9 });
          }
        });
        expect(
          readBlocks(markdown)
            .map(({ text }) => text)
            .join(" "),
        ).toBe(paragraphs.join(" "));
      },
    ),
    { seed, numRuns: 40 },
  );
}, 60_000);

test("a file with damaged bytes is read or refused with a reason, and never crashes", async () => {
  const whole = await buildPdf([
    prose("Ebb"),
    ({ table }) =>
      table(
        [
          ["a", "b"],
          ["1", "2"],
        ],
        { ruled: true },
      ),
  ]);
  const damage = fc.array(fc.tuple(upTo(whole.length - 1), upTo(255)), { minLength: 1, maxLength: 4 });
  await fc.assert(
    fc.asyncProperty(damage, async (changes) => {
      const bytes = whole.slice();
      for (const [at, value] of changes) bytes[at] = value;
      const outcome = await readPdf(bytes).catch((error) => error);
      expect(outcome instanceof SourceboundError || outcome.format === "pdf").toBe(true);
    }),
    { seed, numRuns: 100 },
  );
}, 60_000);
