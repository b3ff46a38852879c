import { load } from "cheerio";
import { expect, test } from "vitest";
import { findCharts } from "../../src/report/charts/find-charts.js";
import { renderHtml } from "../../src/report/html/render-html.js";
import { composeReport } from "../../src/report/parts/compose.js";
import { resultOf, source } from "./sample.js";

/** Each row cites source 1, unless it ends in "!". */
function tableOf(header, ...rows) {
  const cited = rows.map((row) => (row.endsWith("!") ? row.slice(0, -1) : `${row} [1]`));
  return [header, header.replace(/[^|]+/g, "---"), ...cited].map((row) => `| ${row} |`).join("\n");
}
const column = (heading, ...cells) => tableOf(`Name|${heading}`, ...cells.map((cell, i) => `${"ABCDE"[i]}x|${cell}`));

function chartsOf(body, fields) {
  const result = resultOf(body, fields);
  const report = composeReport(result, result.manuscript);
  return findCharts(report.answer[0], report);
}
const valuesOf = (charts) =>
  charts.map(({ series }) => series.map(({ points }) => points.map((point) => point?.value)));

test.each([
  ["Range", ["16.3 m", "15 m", "0.3 m"], [16.3, 15, 0.3]],
  ["Range (m)", ["16.3", "15", "−2"], [16.3, 15, -2]],
  ["Revenue", ["$900 million", "$1.5bn", "$20K"], [9e8, 1.5e9, 2e4]],
  ["Share", ["~5%", "12.5 %", "about 40%"], [5, 12.5, 40]],
  ["Population", ["1,200,000", "950", "3 million"], [1.2e6, 950, 3e6]],
  ["Staff", ["40 employees", "1 employee", "7 employees"], [40, 1, 7]],
  ["Throughput", ["900 req/s", "1,200 req/s", "40 req/s"], [900, 1200, 40]],
  ["Build time (s)", ["12", "8", "31"], [12, 8, 31]],
  ["Umsatz", ["1.200 €", "950,5 €", "2 Mio. €"], [1200, 950.5, 2e6], "de"],
  ["Marnage", ["16.3 m", "1,200 m", "2 m"], [16.3, 1200, 2], "fr"],
  ["人口", ["1,200万人", "2億人", "9000人"], [1.2e7, 2e8, 9000], "ja"],
])("%s is drawn from %j", (heading, cells, values, language = "en") => {
  expect(valuesOf(chartsOf(column(heading, ...cells), { manuscript: { language } }))).toEqual([[values]]);
});

test.each([
  ["Size", "5 MB", "2 GB", "700 MB"],
  ["Speed", "5 Mb/s", "2 MB/s", "7 MB/s"],
  ["Price", "$5", "€7", "$9"],
  ["Price", "$5/month", "$70/year", "$9/month"],
  ["Price", "US$5", "A$7", "US$9"],
  ["Range", "5 m", "7", "9 m"],
  ["功率", "5兆瓦", "700千瓦", "9兆瓦"],
  ["Sales (millions)", "5", "2 billion", "9"],
  ["Version", "3.9", "3.10", "3.11"],
  ["Python (minimum)", "3.9", "3.10", "3.11"],
  ["Ubuntu", "20.04 LTS", "22.04 LTS", "24.04 LTS"],
  ["Needs", "14 or later", "15 or later", "16 or later"],
  ["Since", "1.2.3", "1.4.0", "2.0.1"],
  ["Opened", "1962", "1971", "2004"],
  ["設立", "1962年", "1971年", "2004年"],
  ["Due", "3 March", "9 March", "21 March"],
  ["Listens on", "5432", "3306", "6379"],
  ["Policy", "§4.9", "§9.1", "§12.3"],
  ["Network", "3G", "4G", "5G"],
  ["Place", "4th", "5th", "6th"],
  ["Range", "5–7 m", "8–9 m", "1–2 m"],
  ["Range", "up to 5 m", "> 8 m", "2 m"],
  ["Value", "1,200", "5,000,000", "37"],
  ["Range", "5 m", "5 m", "5 m"],
])("%s is not drawn from %s, %s and %s", (heading, ...cells) => {
  expect(chartsOf(column(heading, ...cells))).toEqual([]);
});

test("nor are cells whose units differ in the rows' names or in a column of their own", () => {
  expect(chartsOf(tableOf("Measure|Total", "Time (ms)|5", "Size (MB)|7", "Power (W)|9"))).toEqual([]);
  expect(chartsOf(tableOf("Shop|Price|Currency", "A|5|USD", "B|7|EUR", "C|9|USD"))).toEqual([]);
  expect(chartsOf(tableOf("Shop|Price|Currency", "A|5|USD", "B|7|USD", "C|9|USD"))).toHaveLength(1);
});

test.each([
  ["doubtful", "D|40 m", { changes: { 40: { verdict: "partial" } } }],
  ["unchecked", "D|40 m", { changes: { 40: { verdict: "unchecked" } } }],
  ["uncited", "D|40 m!", {}],
  ["retracted", "D|40 m [2]!", { sources: [source(1), source(2, { retracted: true })] }],
  [
    "estimated",
    "D|40 m",
    { changes: { 40: { kind: "analysis", evidence: [{ sourceId: 1, quote: "It is large." }] } } },
  ],
  [
    "disputed",
    "D|40 m",
    { conflicts: [{ kind: "figure", topic: "D", sides: [{ sourceId: 1, quote: "D is 40 m." }] }] },
  ],
  ["missing", "D|not found", {}],
])("a figure that is %s is left out, and named", (_, row, fields) => {
  const charts = chartsOf(tableOf("Place|Range", "A|1 m", "B|2 m", "C|3 m", row), fields);
  expect(valuesOf(charts)).toEqual([[[1, 2, 3, undefined]]]);
  expect(charts[0].caveat).toMatch(/: D$/);
});

test("evenly spaced periods give a line in order of time, down a column or across the header", () => {
  expect(chartsOf(tableOf("Quarter|Share", "Q1 2024|9%", "Q4 2023|7%", "Q3 2023|4%"))).toMatchObject([
    { kind: "lines", title: "Share (%)", categories: ["Q3 2023", "Q4 2023", "Q1 2024"] },
  ]);
  const across = chartsOf(tableOf("Output (TWh)|2021|2022|2023", "Wind|1|2|3", "Sun|4|5|6"));
  expect(across).toMatchObject([{ kind: "lines", series: [{ name: "Wind" }, { name: "Sun" }] }]);
  expect(chartsOf(tableOf("Year|Share", "1990|4%", "2020|7%", "2021|9%"))).toMatchObject([{ kind: "bars" }]);
});

test("each unit gets a chart of its own, also with a criterion in each row", () => {
  const charts = chartsOf(tableOf("Criterion|A|B|C", "Price|$1|$2|$3", "Weight|4 kg|5 kg|6 kg", "Version|1.1|1.2|2.0"));
  expect(valuesOf(charts)).toEqual([[[1, 2, 3]], [[4, 5, 6]]]);
});

test("on the page, bars are in proportion, a name stays text, and the figures can be heard", () => {
  const body = tableOf("Place|Range", "A \\<b>|10 m", "B|20 m", "C|40 m");
  const $ = load(renderHtml(resultOf(body, { manuscript: { language: "not a tag" } })));
  const widths = $(".chart rect")
    .toArray()
    .map(({ attribs }) => Number.parseFloat(attribs.width));
  expect(widths.map((width) => width / widths[0])).toEqual([1, 2, 4]);
  expect($(".chart svg").attr("aria-label")).toBe("Range (m). A <b>: 10 m; B: 20 m; C: 40 m.");
  expect($(".chart b")).toHaveLength(0);
});
