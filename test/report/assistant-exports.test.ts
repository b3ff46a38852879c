import { describe, expect, test } from "vitest";
import { readDocument } from "../../src/documents/read-document.js";
import { exportRun } from "../../src/report/formats.js";
import { renderHtml } from "../../src/report/html/render-html.js";
import { renderMarkdown } from "../../src/report/markdown.js";
import { parseHtmlReport } from "../../src/report/parse-html-report.js";
import { parseReport } from "../../src/report/parse-report.js";
import { CLAIMS, PDF_FILES, WORD_FILES } from "./export-samples.js";
import { resultOf } from "./sample.js";

const A = "https://ocean.example/tides-and-currents";
const B = "https://sky.example/moon";
const WORKS = `\n\n#### **Works cited**\n\n1. Tides \\- Ocean, accessed May 3, 2026, [${A}](${A})  \n2. Moon, <${B}>`;

async function claimsIn(file) {
  const { markdown, links } = await readDocument(file);
  return parseReport(markdown, undefined, links).claims.map(({ heading: _, ...claim }) => claim);
}

describe("Markdown", () => {
  test.each([
    ["a number stuck to a word", `Tides rise1. The Moon pulls1,2.${WORKS}`],
    ["a number after bold type", `Tides **rise**.1 The Moon **pulls.**1,2${WORKS}`],
    ["a number before the stop", `Tides rise 1. The Moon pulls 1, 2.${WORKS}`],
    ["references in a quotation", `Tides rise.1 The Moon pulls.1,2\n\n## Works cited\n\n> 1. ${A}\n> 2. ${B}`],
    ["Gemini's tags", `[cite_start]Tides rise [cite: 1]. [cite_start]The Moon pulls [cite: 1, 2].${WORKS}`],
    ["a link before bold type", `Tides rise. [1](${A}) **The Moon** pulls. [1](${A})[2](${B})`],
    ["sites' names after the stop", `**Tides rise.** [NOAA](${A}) The Moon pulls. [NOAA +2](${A}) [Sky Guide](${B})`],
    ["sites' names before the stop", `Tides rise [ocean](${A}). The Moon pulls [ocean+1](${A})[sky](${B}).`],
    [
      "titled definitions",
      `Tides rise. ([Ocean][1]) The Moon pulls. ([Ocean][1], [Sky][2])\n\n[1]: ${A} "Tides"\n[2]: ${B} "Moon"`,
    ],
    [
      "a closing list that groups its numbers",
      `Tides rise[\\[1\\]](${A}#:~:text=a). The Moon pulls[\\[2\\]](${A})[\\[3\\]](${B}).\n\n---\n\n[\\[1\\]](${A}) [\\[2\\]](${A}) 10 facts on tides\n\n[${A}](${A})\n\n[\\[3\\]](${B}) The Moon\n\n[${B}](${B})`,
    ],
    [
      "hidden footnotes",
      `<img src="https://cdn.example/logo.png"/>\n\nTides rise.[^1_1] The Moon pulls.[^1_1][^1_2]\n<span style="display:none">[^1_3]</span>\n\n<div align="center">⁂</div>\n\n[^1_1]: ${A}\n\n[^1_2]: ${B}\n\n[^1_3]: https://unused.example/`,
    ],
    [
      "an address that wraps",
      `Tides rise [1]. The Moon pulls [1][2].\n\nSources\n\n1. https://ocean.example/tides-and-\ncurrents\n2. https://sky.example/mo\non`,
    ],
  ])("%s", (_, report) => {
    expect(parseReport(report).claims).toEqual([
      { text: "Tides rise.", urls: [A] },
      { text: "The Moon pulls.", urls: [A, B] },
    ]);
  });

  test("in a report of bare numbers, names and amounts keep their digits", () => {
    const sentences = ["Plants absorb CO2.", "It runs on Python 2.", "The count rose to 2.", "Sales grew by 1.2 Mt."];
    const more = ["It is encoded as utf2.", "Not all utf2 text is valid.", "See version 2.", "Call `f(x).1` first."];
    const all = [...sentences, ...more];
    expect(parseReport(all.join("\n\n") + WORKS).claims).toEqual(all.map((text) => ({ text, urls: [] })));
  });

  test("a number after a year or under Sources cites", () => {
    const report = `It opened in 2019.2 It shut.\n\n| Bay | Depth | Source |\n|-|-|-|\n| Fundy | 2 | 1 |${WORKS}`;
    expect(parseReport(report).claims).toMatchObject([
      { text: "It opened in 2019.", urls: [B] },
      { text: "It shut.", urls: [] },
      { text: "Fundy | 2", urls: [A] },
    ]);
  });

  test("a claim knows its heading, and what it points back to within its paragraph", () => {
    const { claims } = parseReport("# Seas\n\n## Tides\n\nFundy is a bay. It is deep.\n\nIt rains.\n\n- They rise.");
    expect(claims.map(({ heading, after }) => [heading, after])).toEqual([
      ["Tides", undefined],
      ["Tides", "Fundy is a bay."],
      ["Tides", undefined],
      ["Tides", undefined],
    ]);
  });

  test("a site's name that is part of the sentence stays", () => {
    const { claims } = parseReport(`Seas fall. [Ocean](${A}) says so. Tides rise, according to [Ocean](${A}).`);
    expect(claims.map(({ text }) => text)).toEqual(["Seas fall.", "Ocean says so.", "Tides rise, according to Ocean."]);
  });

  test.each(["【12†L3-L9】", "\uE200cite\uE202turn0search1\uE201", "citeturn0search1turn2news4"])(
    "the handle %j is a citation without an address",
    (handle) => {
      expect(parseReport(`Tides rise${handle}.`).claims).toEqual([
        { text: "Tides rise.", urls: [], citesUnlinked: true },
      ]);
    },
  );

  test.each(["a1", "http://a/ b", "1 ", "a.1 ", "\n1 http://a"])(
    "a report of nothing but %j is got through",
    (piece) => {
      expect(() => parseReport(`<!-- page 1 -->\n\n${piece.repeat(1000)}${WORKS}`)).not.toThrow();
    },
  );
});

test.each(Object.keys(WORD_FILES))("a Word file as %s exports it", async (assistant) => {
  expect(await claimsIn(await WORD_FILES[assistant]())).toEqual(CLAIMS);
});

test.each(Object.keys(PDF_FILES))("a PDF as %s exports it", async (assistant) => {
  expect(await claimsIn(await PDF_FILES[assistant]())).toEqual(CLAIMS);
});

test.each([
  ["Markdown", async (result) => parseReport(renderMarkdown(result)).claims],
  ["page", async (result) => parseHtmlReport(renderHtml(result)).claims],
  ["Word file", async (result) => claimsIn(await exportRun(result, "docx"))],
])("in our own %s, the sign for reasoning marks its claim, and the legend is none", async (_, read) => {
  const result = resultOf("**So sail at noon** [1]. Tides rise [1]. Then wait [1].");
  for (const at of [0, 2]) result.claims[at].kind = "analysis";

  expect((await read(result)).map(({ text, isReasoning }) => [text, isReasoning])).toEqual([
    ["So sail at noon.", true],
    ["Tides rise.", undefined],
    ["Then wait.", true],
  ]);
});
