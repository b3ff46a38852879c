import fc from "fast-check";
import { expect, test } from "vitest";
import { quotesOf } from "../../../src/analyst/extractive/quotes.js";
import { findQuote } from "../../../src/evidence/quote.js";
import { prepareSource } from "../../../src/evidence/source-text.js";
import { readPassages } from "../../../src/retrieval/read-passages.js";

const BLOCKS = [
  "# Kilns",
  "### Note",
  "#### Example 1 - Firing a pot",
  "**`soak_time` (integer)**",
  "**Bisque**",
  "Example:",
  "The kiln heats slowly. It must not be opened.",
  "- **ramp** `number` - Degrees an hour. Default: `150`",
  "- `bent`: whether the cone has bent.",
  "- [Glazing](glazing.md)",
  "> Quoted advice stays advice.",
  "| Clay | Degrees |\n| --- | --- |\n| `a \\| b` | 1,250 |",
  "```sh\nfire --slow\n```",
  "窯はゆっくり温まります。",
];

test("whatever may be quoted occurs in its page", () => {
  const pages = fc.array(fc.constantFrom(...BLOCKS), { maxLength: 8 }).map((blocks) => blocks.join("\n\n"));
  fc.assert(
    fc.property(pages, (markdown) => {
      const source = prepareSource({ id: 1, url: "file:///kilns.md", title: "Kilns", markdown });
      const all = [...readPassages(markdown, 120)];
      const quotes = all.flatMap((parts, i) =>
        quotesOf(parts, "", { markdown, previous: all[i - 1], next: all[i + 1] }),
      );
      for (const { text } of quotes) expect(findQuote(text, source), text).toBeDefined();
    }),
    { seed: 7, numRuns: 500 },
  );
});
