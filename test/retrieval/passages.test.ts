import fc from "fast-check";
import { expect, test } from "vitest";
import { bestPassages, joinPassages, splitPassages } from "../../src/retrieval/passages.js";

const filler = (count) => Array.from({ length: count }, (_, i) => `Harbour wall ${i} was built of stone.`).join("\n\n");
const page = `# Sea\n\n${filler(200)}\n\n## Neap\n\nNeap tides are weak.\n\n## Fish\n\nCod spawn in March.\n\n## More\n\n${filler(200)}`;

test("an answer deep in a long page is chosen, under its headings", () => {
  const passages = bestPassages(page, { queries: ["neap tides"], budget: 500 });
  expect(joinPassages(passages)).toBe("## Sea › Neap\nNeap tides are weak.");
});

test("a rich topic does not crowd out another query, and gaps are marked", () => {
  const text = joinPassages(bestPassages(page, { queries: ["harbour wall", "cod"], budget: 2000 }));
  expect(text).toContain("Cod spawn in March.");
  expect(text).toContain("[…]");
});

test("with no word in common the opening is chosen", () => {
  expect(bestPassages(page, { queries: ["潮汐"], budget: 1000 })[0].position).toBe(0);
});

test("each part of a long table has the header", () => {
  const passages = splitPassages(`| Port | Range |\n|---|---|\n${"| Brest | 7 m |\n".repeat(200)}`);
  expect(passages.length).toBeGreaterThan(1);
  for (const { text } of passages) expect(text).toMatch(/^Port \| Range\nBrest/);
});

test("splitting loses no word, and a selection keeps within its budget", () => {
  const pieces = fc.constantFrom("tide ", "Moon. ", "\n\n", "x".repeat(150), "潮", "😀");
  const texts = fc.string({ unit: pieces, maxLength: 150, size: "max" });
  const property = fc.property(texts, fc.integer({ min: 50, max: 2000 }), (text, budget) => {
    const join = (passages) => passages.map((passage) => passage.text).join("");
    expect(join(splitPassages(text, 100)).replace(/\s/g, "")).toBe(text.replace(/\s/g, ""));
    expect(join(bestPassages(text, { queries: ["moon"], budget })).length).toBeLessThanOrEqual(budget);
  });
  fc.assert(property, { seed: 1 });
});

test("a term stays with its definition, wherever a passage ends", () => {
  const definition = (name) => `The ${name} setting ${"is explained here at some length, ".repeat(12)}and so on.`;
  const names = ["alpha", "beta", "gamma"];
  const markdown = names.map((name) => `\`${name}_timeout\` (integer)\n\n${definition(name)}`).join("\n\n");

  expect(splitPassages(markdown).map(({ text }) => text)).toEqual(
    names.map((name) => `\`${name}_timeout\` (integer)\n${definition(name)}`),
  );
});

test("an item from the middle of a list comes with the sentence that introduces the list", () => {
  const items = Array.from({ length: 60 }, (_, i) => `- Command number ${i}${i === 40 ? ", which locks rows" : ""}`);
  const markdown = `A standby is read-only. These commands are refused:\n\n${items.join("\n")}`;

  const text = joinPassages(bestPassages(markdown, { queries: ["locks rows"], budget: 400 }));

  expect(text).toMatch(/^These commands are refused:\nCommand number [34]\d/);
  expect(text).toContain("which locks rows");
});

test("room that is left is not filled with passages that share only a common word", () => {
  const filler = (i) =>
    `## Part ${i}\n\nThe table of part ${i} is described at length. ${"More words follow. ".repeat(9)}`;
  const markdown = [...Array.from({ length: 40 }, (_, i) => filler(i)), "## Space\n\nVacuum stops table bloat."].join(
    "\n\n",
  );

  const passages = bestPassages(markdown, { queries: ["vacuum table bloat"], budget: 4000 });

  expect(passages.map(({ text }) => text)).toContain("Vacuum stops table bloat.");
  expect(passages).toHaveLength(2);
});
