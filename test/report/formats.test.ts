import { Cite } from "@citation-js/core";
import "@citation-js/plugin-bibtex";
import "@citation-js/plugin-ris";
import { describe, expect, test } from "vitest";
import { exportBibliography } from "../../src/report/bibliography/bibliography.js";
import { fileStemOf } from "../../src/report/file-name.js";
import { exportRun, formatOf } from "../../src/report/formats.js";
import { Result } from "../../src/state/result.js";
import { fullResult, resultOf, source } from "./sample.js";

const TYPES = { bib: "@biblatex/text", ris: "@ris/file", csl: "@else/json" };
const ARTICLE = {
  kind: "article",
  title: "Tidal dynamics of the shelf seas",
  authors: ["José Müller", "van Dam, Piet", "Smith JA", "Sea and Coast Institute"],
  container: "Seas & Coasts",
  published: "2021-05-17",
  doi: "10.1000/tides_1",
};

describe.each(["bib", "ris", "csl"])("an independent parser reads %s", (format) => {
  const read = (sources) => new Cite(exportBibliography(sources, format), { forceType: TYPES[format] }).data;
  const titleOf = ({ title }) => title.replace(/<\/?span[^>]*>/g, "");

  test("with an article's authors, date and DOI", () => {
    const [entry] = read([source(1, ARTICLE)]);
    expect(entry).toMatchObject({
      type: "article-journal",
      "container-title": "Seas & Coasts",
      DOI: ARTICLE.doi,
      URL: source(1).url,
    });
    expect(entry.issued["date-parts"][0].slice(0, 2)).toEqual([2021, 5]);
    expect(entry.author).toHaveLength(4);
    expect(entry.author[0]).toEqual({ family: "Müller", given: "José" });
    expect(entry.author[2]).toEqual({ family: "Smith", given: "JA" });
  });

  test("whatever a title holds", () => {
    const title = "50% of $5 & #1_a } @misc{x, \\input ~ 潮汐\nER  - \nTY  - JOUR";
    const entries = read([source(1, { title }), source(2, { title })]);
    expect(entries.map(titleOf)).toEqual(Array(2).fill(title.replace(/\s+/g, " ")));
    expect(new Set(entries.map(({ id }) => id)).size).toBe(2);
  });

  test("with retracted work last, and noted", () => {
    const entries = read([source(1, { retracted: true }), source(2)]);
    expect(entries.map((entry) => [titleOf(entry), entry.note])).toEqual([
      ["Page 2", undefined],
      ["Page 1", "Retracted"],
    ]);
  });
});

describe("one paper is one entry", () => {
  const entries = (...sources) =>
    JSON.parse(
      exportBibliography(
        sources.map((fields, i) => source(i, fields)),
        "csl",
      ),
    );
  const preprint = { kind: "preprint", arxivId: "2101.00001", published: "2021-01" };

  test.each([
    ["its DOI", { ...preprint, doi: ARTICLE.doi }],
    [
      "its title and first author",
      { ...preprint, title: "Tidal Dynamics of the Shelf-Seas.", authors: ["Muller, J."] },
    ],
  ])("known by %s, and cited as the article", (_, early) => {
    expect(entries(early, ARTICLE)).toMatchObject([
      {
        type: "article-journal",
        title: ARTICLE.title,
        archive_location: "2101.00001",
        issued: { "date-parts": [[2021, 5, 17]] },
      },
    ]);
  });

  test("also when only a third source ties the two together", () => {
    expect(entries(preprint, ARTICLE, { ...preprint, arxivId: "2101.00001v2", doi: ARTICLE.doi })).toHaveLength(1);
  });

  test("but two articles of one title are two", () => {
    expect(entries(ARTICLE, { ...ARTICLE, doi: "10.1000/other" })).toHaveLength(2);
  });
});

test("JSON is the whole result", async () => {
  expect(Result.parse(JSON.parse(await exportRun(fullResult(), "json")))).toEqual(fullResult());
});

test("a run with no report gives its reasons as a page, and no document", async () => {
  const result = {
    ...resultOf(""),
    manuscript: null,
    stopReason: "no-evidence",
    warnings: ["No search found anything."],
  };
  expect(await exportRun(result, "html")).toContain("No search found anything.");
  for (const format of ["docx", "pdf"]) await expect(exportRun(result, format)).rejects.toThrow(/no report/);
});

test("a file's name chooses its format", () => {
  const names = ["a.md", "v1.2/report", "a.HTML", "a.json", "a.csl.json", "a.docx", "a.PDF", "a.bib", "a.ris"];
  expect(names.map(formatOf)).toEqual(["md", "md", "html", "json", "csl", "docx", "pdf", "bib", "ris"]);
  expect(() => formatOf("a.odt")).toThrow(/a\.odt.*\.html.*\.pdf/);
});

test.each([
  ["Don’t use `fsync=off`: why?", "dont-use-fsync-off-why"],
  ['../../etc/"passwd"\r\n', "etc-passwd"],
  ["潮の満ち引き、その仕組み", "潮の満ち引き-その仕組み"],
  ["ज्वार भाटा", "ज्वार-भाटा"],
  ["CON", "con-report"],
  ["???", "what-causes-tides"],
  ["longword ".repeat(30), Array(6).fill("longword").join("-")],
])("the title %j gives a safe file name", (title, stem) => {
  expect(fileStemOf(resultOf("", { manuscript: { title } }))).toBe(stem);
});

test.each(["md", "html", "json"])("%s can leave out every trace of the cost", async (format) => {
  const result = {
    ...fullResult(),
    report: "Cost: $0.0421",
    warnings: ["A call would pass $0.25.", "A search failed."],
  };
  expect(await exportRun(result, format)).toContain("$0.0421");
  const shared = await exportRun(result, format, { cost: false });
  expect(shared).not.toMatch(/0\.0421|\$0|Cost|tokens/i);
  expect(shared).toContain("A search failed.");
});
