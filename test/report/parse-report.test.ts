import * as docx from "docx";
import { describe, expect, test } from "vitest";
import { readDocument } from "../../src/documents/read-document.js";
import { escapeMarkdown } from "../../src/report/escape.js";
import { exportRun } from "../../src/report/formats.js";
import { renderHtml } from "../../src/report/html/render-html.js";
import { renderMarkdown } from "../../src/report/markdown.js";
import { parseHtmlReport } from "../../src/report/parse-html-report.js";
import { parseReport } from "../../src/report/parse-report.js";
import { fullResult, resultOf } from "./sample.js";

const A = "https://a.example/tides";
const B = "https://b.example/moon_(body)";
const BOTH = [
  { text: "Tides rise.", urls: [A] },
  { text: "The Moon pulls.", urls: [A, B] },
];
const withPlainBrackets = ({ claims }) => claims.map((claim) => ({ ...claim, urls: claim.urls.map(decodeURI) }));

describe("Markdown", () => {
  test.each([
    ["links in the prose", `[Tides](${A}) rise. The [Moon](${A}) [pulls](${B}).`],
    ["links in brackets", `Tides rise ([Lee, 2020](${A})). The Moon pulls ([a.example](${A}); [NASA](${B})).`],
    [
      "links after the full stop",
      `Tides rise. [Ocean Service](${A})\n\nThe Moon pulls. Sources: [One](${A}), [Two](${B})`,
    ],
    ["numbered links", `Tides rise [[1]](${A}). The Moon pulls.[1](${A}#:~:text=Moon)[2](${B})`],
    ["bare addresses", `Tides rise (${A}). The Moon pulls (see ${A}, <${B}>).`],
    ["footnotes", `Tides rise.[^a] The Moon pulls.[^a][^2]\n\n[^a]: ${A}\n[^2]: Lee, *Moon*,\n    [online](${B}).`],
    ["reference links", `[Tides][t] rise. The Moon pulls [1][2].\n\n[t]: ${A}\n[1]: ${A}\n[2]: <${B}> "Moon"`],
    ["a numbered list", `Tides rise [3]. The Moon pulls [3, 7].\n\n## References\n\n3. Tides. ${A}.\n7. [Moon](${B})`],
    ["a bracketed list", `Tides rise \\[1\\]. The Moon pulls [1-2].\n\n**Sources**\n\n[1] Tides\n${A}\n[2] Moon: ${B}`],
    ["a bulleted list", `Tides rise【1】. The Moon pulls [1][2].\n\n# Sources\n\n- ${A}\n- ${B}`],
    ["an untitled list", `Tides rise [1]. The Moon pulls [1][2].\n\n### Reading\n\n1. ${A}\n2. ${B}\n`],
    ["raised digits", `Tides rise.¹ The Moon pulls¹˒².\n\n## Sources\n\n1. ${A}\n2. ${B}`],
    ["Pandoc's raised numbers", `Tides rise.^1^ The Moon pulls.^1,2^\n\n## Sources\n\n1. ${A}\n2. ${B}`],
    ["numbers set down on the line", `Tides rise.1 The Moon pulls.1,2\n\n#### **Works cited**\n\n1. ${A}\n2. ${B}`],
    [
      "links to the list",
      `Tides rise [[1]](#r1). The Moon pulls [1](#r1)[2](#r2).\n\n## Works cited\n\n1. ${A}\n2. ${B}`,
    ],
    [
      "front matter and contents",
      `---\ntitle: Tides\n---\n- [Causes](#causes)\n\nTides rise (${A}). The Moon pulls (${A}, ${B}).`,
    ],
  ])("%s", (_, report) => {
    expect(withPlainBrackets(parseReport(report))).toEqual(BOTH);
  });

  test("powers, decimals and numbers that no entry has are left as they are", () => {
    const sentences = ["It covers 5 m² or 10¹ units.", "Version 2.1 Beta is out.", "It lies in the north.⁷"];
    const { claims } = parseReport(`${sentences.join("\n\n")}\n\n## Sources\n\n1. ${A}\n2. ${B}`);
    expect(claims).toEqual(sentences.map((text) => ({ text, urls: [] })));
  });

  test("a dash before a closing address is no part of the claim", () => {
    expect(parseReport(`- Tides rise twice a day — ${A}`).claims).toEqual([
      { text: "Tides rise twice a day", urls: [A] },
    ]);
  });

  test("a DOI stands in for a link, and a book is told from no citation", () => {
    const report =
      "Tides rise [1]. Seas fall [2]. Lakes stay.\n\n## References\n\n1. Lee. doi:10.1000/xyz.\n2. A book.";
    expect(parseReport(report).claims).toEqual([
      { text: "Tides rise.", urls: ["https://doi.org/10.1000/xyz"] },
      { text: "Seas fall.", urls: [], citesUnlinked: true },
      { text: "Lakes stay.", urls: [] },
    ]);
  });

  test("the report goes on after its references, and code cites nothing", () => {
    const report = `Use \`a[1]\` here.\n\n## Sources\n\n1. ${A}\n\n## Appendix\n\n| Bay | Range |\n|-|-|\n| Fundy | 16 m [1] |`;
    expect(parseReport(report).claims).toEqual([
      { text: "Use `a[1]` here.", urls: [] },
      { text: "Fundy | 16 m", urls: [A], context: "Bay | Range", heading: "Appendix" },
    ]);
  });

  test("a linked subject stays in its row, and a linked source does not", () => {
    const { claims } = parseReport(`| Bay | Range | Source |\n|-|-|-|\n| [Fundy](${A}) | 16 m | [Survey](${A}) |`);
    expect(claims).toMatchObject([{ text: "Fundy | 16 m", urls: [A] }]);
  });

  test("a report from the web cannot cite the reader's files", () => {
    const report = "[Tides](../tides) rise [daily](file:///notes/private.txt).";
    expect(parseReport(report, "https://a.example/reports/1").claims[0].urls).toEqual([A]);
  });

  test("a report past the limit is refused", () => {
    expect(() => parseReport("a".repeat(2_000_001))).toThrow(/two million/);
  });
});

describe("HTML", () => {
  test.each([
    [
      "links",
      `<nav><a href="/">Home page</a></nav><p><a href="/tides">Tides</a> rise. The Moon pulls (<a href="${A}">A</a>, <a href="${B}">B</a>).<footer>All rights reserved.</footer>`,
    ],
    [
      "footnotes with links back",
      `<article><p>Tides rise.<sup id="r1"><a href="#n1">[1]</a></sup> The Moon pulls.<a href="#n1"><sup>1</sup></a><sup><a href="#n2">2</a></sup></p></article>
       <aside><ol><li id="n1"><a href="#r1">a</a> <a href="${A}">Tides</a></li><li><a name="n2"></a>Moon. ${B}</li></ol></aside>`,
    ],
    [
      "raised numbers",
      `<p>Tides rise.<sup>1</sup> The Moon pulls.<sup>1,2</sup></p><footer><h2>References</h2><ol><li><a href="${A}">Tides</a><li>${B}</ol></footer>`,
    ],
    [
      "bracketed numbers",
      `<div>Tides rise [1].<br>The Moon pulls [1][2].</div><script>let a = "No claim."</script><h3>Sources</h3><p>[1] ${A}<br>[2] <a href="${B}">Moon</a></p>`,
    ],
  ])("%s", (_, page) => {
    expect(withPlainBrackets(parseHtmlReport(page, "https://a.example/report"))).toEqual(BOTH);
  });

  test("unknown elements do not break up a sentence, nor join paragraphs", () => {
    const page = "<app-root><p>The <acronym>NOAA</acronym> <x-term>gauge</x-term> rose</p><p>Seas fell</p></app-root>";
    expect(parseHtmlReport(page).claims.map(({ text }) => text)).toEqual(["The NOAA gauge rose", "Seas fell"]);
  });

  test("a power is no footnote", () => {
    const page = `<p>It covers 9 km<sup>2</sup>.</p><h2>References</h2><ol><li>${A}<li>${B}</ol>`;
    expect(parseHtmlReport(page).claims).toEqual([{ text: "It covers 9 km^2.", urls: [] }]);
  });

  test("endless nesting is refused", () => {
    expect(() => parseHtmlReport("<div>".repeat(1_000_000))).toThrow(/nests/);
  });
});

describe.each([
  ["Markdown", (result) => parseReport(renderMarkdown(result))],
  ["page", (result) => parseHtmlReport(renderHtml(result))],
])("our own %s", (_, roundTrip) => {
  const expected = ({ claims, sources }) =>
    claims.map(({ text, sourceIds }) => ({
      text,
      urls: sourceIds.map((id) => sources.find((source) => source.id === id).url),
    }));

  test.each(["en", "ja"])("gives back its claims and none of its apparatus, in %s", (language) => {
    const result = fullResult();
    Object.assign(result.manuscript, { language, modelFailed: true });
    expect(roundTrip(result).claims).toMatchObject(expected(result));
  });

  test("a quoted page's own marker and address cite nothing", () => {
    const result = resultOf(`> ${escapeMarkdown("It is at https://c.example [2] today.")} [1]\n\nTides rise [2].`);
    expect(roundTrip(result).claims).toMatchObject(expected(result));
  });
});

describe("Word files", () => {
  const claimsIn = async (file) => parseReport((await readDocument(file)).markdown).claims;

  test("footnotes cite, and one that names a book is told from no citation", async () => {
    const noted = (text, note) => [new docx.TextRun(text), new docx.FootnoteReferenceRun(note)];
    const children = [new docx.Paragraph({ children: [...noted("Tides rise.", 1), ...noted(" Seas fall.", 2)] })];
    const footnotes = {
      1: { children: [new docx.Paragraph(`Lee, ${A}.`)] },
      2: { children: [new docx.Paragraph("A book.")] },
    };
    const file = await docx.Packer.toBuffer(new docx.Document({ footnotes, sections: [{ children }] }));

    expect(await claimsIn(file)).toEqual([
      { text: "Tides rise.", urls: [A] },
      { text: "Seas fall.", urls: [], citesUnlinked: true },
    ]);
  });

  test("one of ours gives the claims of its Markdown", async () => {
    const result = fullResult();
    const untitled = renderMarkdown(result).replace(/^# .*/, "");
    const expected = parseReport(untitled.replaceAll("`M2`", "M2")).claims;
    expect(await claimsIn(await exportRun(result, "docx"))).toEqual(expected);
  });

  test("two quotations in a row stay apart", async () => {
    const { markdown } = await readDocument(await exportRun(fullResult(), "docx"));
    expect(markdown).toMatch(/^> .*\n>\s*\n> /m);
  });
});
