import { expect, test } from "vitest";
import { assembleBody } from "../../src/report/assemble.js";
import { ENGLISH_LABELS } from "../../src/report/labels.js";
import { splitClaims } from "../../src/report/split-claims.js";

function assemble(sections, { answer = "", conclusion = "" } = {}) {
  return assembleBody(
    { answer, conclusion, sections: sections.map(([heading, markdown]) => ({ heading, markdown })) },
    ENGLISH_LABELS,
  );
}

test("the answer comes first, equal headings are joined and empty sections dropped", () => {
  const sections = [
    ["Causes", "- The Moon pulls [1]."],
    ["Empty", " "],
    ["causes", "- The Sun helps [2]."],
  ];
  expect(assemble(sections, { answer: "Gravity [1].", conclusion: "So it goes [2]." })).toBe(
    "Gravity [1].\n\n## Causes\n\n- The Moon pulls [1].\n- The Sun helps [2].\n\n## Conclusion\n\nSo it goes [2].",
  );
});

test.each([
  ["The Moon causes two tides a day", "The Moon causes two tides a day"],
  ["The Moon causes two tides a day", "Moreover, the Moon also causes two tides a day"],
  ["The barrage opened in Brittany in 1966", "In 1966, the barrage opened in Brittany"],
  ["The old barrage supplies power and shelters small boats", "The old barrage supplies power and shelters boats"],
  ["月球的引力引起潮汐", "月球的引力引起潮汐"],
])("a repeated fact is said once, with all its citations: %s", (first, second) => {
  expect(
    assemble([
      ["A", `${first} [1].`],
      ["B", `${second} [2].`],
    ]),
  ).toBe(`## A\n\n${first} [1][2].`);
});

test.each([
  ["The range in the long northern bay reaches 16 m", "The range in the long northern bay reaches 15 m"],
  [
    "The range in the long northern bay of Fundy is greatest",
    "The range in the long northern bay of Ungava is greatest",
  ],
  ["The range in the long northern bay is growing", "The range in the long northern bay is not growing"],
  ["The range in the long northern bay does grow", "The range in the long northern bay doesn't grow"],
  ["The range in the long northern bay rose last year", "The range in the long northern bay fell last year"],
  ["The range in the long northern bay grows", "The range in the long northern bay rarely grows"],
  ["The range peaks before the full moon each month", "The range peaks after the full moon each month"],
  ["Fundy has higher tides than Ungava", "Ungava has higher tides than Fundy"],
  ["The barrage supplies power and shelters small boats", "The barrage supplies power and shelters two small boats"],
  ["It defaults to 100 open connections", "It defaults to 100 open connections"],
  ["这个海湾的潮差每年都在持续增长", "这个海湾的潮差每年都不在持续增长"],
])("different facts both stay: %s / %s", (first, second) => {
  expect(
    splitClaims(
      assemble([
        ["A", `${first} [1].`],
        ["B", `${second} [2].`],
      ]),
    ),
  ).toHaveLength(2);
});

test("the answer may summarise a section, but its very words are not said again", () => {
  const section = "The barrage opened in 1966 [2]. In Fundy the range is 16 m [3].";
  expect(
    assemble([["A", section]], { answer: "The barrage opened in 1966 [1]. The range is 16 m in Fundy [3]." }),
  ).toBe(
    "The barrage opened in 1966 [1][2]. The range is 16 m in Fundy [3].\n\n## A\n\nIn Fundy the range is 16 m [3].",
  );
});

test("a quotation keeps its citation when its last sentence was a repeat", () => {
  const body = assemble([["A", "> The Sun helps a little. The Moon pulls the sea. [2]"]], {
    answer: "The Moon pulls the sea [1].",
  });
  expect(body).toBe("The Moon pulls the sea [1][2].\n\n## A\n\n> The Sun helps a little [2].");
});

test("a repeated example goes with its lead-in", () => {
  const example = "Run this:\n\n```sh\ntide --plot\n```";
  expect(
    assemble([
      ["A", example],
      ["B", example],
    ]),
  ).toBe(`## A\n\n${example}`);
});

test("no fact is lost among thousands", () => {
  const facts = Array.from({ length: 2000 }, (_, i) => `- Station ${i} measures the tide hourly [1].`).join("\n");
  const claims = splitClaims(
    assemble([
      ["A", facts],
      ["B", facts.replaceAll("[1]", "[2]")],
    ]),
  );
  expect(claims).toHaveLength(2000);
  expect(claims.every(({ sourceIds }) => String(sourceIds) === "1,2")).toBe(true);
});

test("an example keeps the sentence that introduces it", () => {
  const body = assemble([["A", "Plot it with the tide tool: [2]\n\n```sh\ntide\n```"]], {
    answer: "Plot it with the tide tool: [2]",
  });
  expect(body).toContain("## A\n\nPlot it with the tide tool: [2]\n\n```sh");
});
