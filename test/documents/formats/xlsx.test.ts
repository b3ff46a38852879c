import { expect, test } from "vitest";
import { readDocument } from "../../../src/documents/read-document.js";
import { paragraph, relations, textCell, workbook } from "./office-files.js";

const row = (number, ...cells) => `<row r="${number}">${cells.join("")}</row>`;

async function shown(cell, options) {
  const { markdown } = await readDocument(workbook({ sheets: [{ name: "S", rows: row(1, cell) }], ...options }));
  return /^\| (.*) \|$/m.exec(markdown)[1];
}

test.each([
  [45306, 14, "2024-01-15"],
  [45306.5, 22, "2024-01-15 12:00"],
  [45306, "d mmm yyyy", "15 Jan 2024"],
  [45306, "dd.mm.yyyy", "15.01.2024"],
  [45306, 'yyyy"年"m"月"d"日"', "2024年1月15日"],
  [45306, "[$-409]mmmm\\ d\\,\\ yyyy;@", "January 15, 2024"],
  [0.125, 10, "12.50%"],
  [-1234.5, '"$"#,##0.00;("$"#,##0.00)', "($1,234.50)"],
  [1234.5, "#,##0.00\\ [$€-407]", "1,234.50 €"],
  [7, "00000", "00007"],
  ["0.30000000000000004", 0, "0.3"],
  [123456789012345, 0, "123456789012345"],
])("%s in the format %s is shown as %s", async (value, format, text) => {
  expect(await shown(`<c s="1"><v>${value}</v></c>`, { formats: [format] })).toBe(text);
});

test("a Mac workbook counts its days from 1904", async () => {
  expect(await shown('<c s="1"><v>43844</v></c>', { formats: [14], date1904: true })).toBe("2024-01-15");
});

test("shared text is joined from its runs, without phonetic readings", async () => {
  const strings = ["<r><rPr/><t>東</t></r><r><t>京_x000D_港</t></r><rPh><t>トウキョウ</t></rPh>"];
  expect(await shown('<c t="s"><v>0</v></c>', { strings })).toBe("東京 港");
});

test("sheets become sections, with titles, gaps, merged cells and formula results in place", async () => {
  const rows = [
    row(1, textCell("B1", "Tidal range")),
    row(3, textCell("B3", "Sea"), textCell("C3", "Port"), textCell("XFD3", "Open")),
    row(4, textCell("B4", "Baltic"), textCell("C4", "Kiel"), '<c r="XFD4" t="b"><f>1=1</f><v>1</v></c>'),
    row(5, textCell("C5", "Riga"), '<c r="XFD5"><f>1=2</f></c>'),
  ].join("");
  const sheets = [
    { name: "Ports", rows, after: '<mergeCells><mergeCell ref="B4:B5"/></mergeCells>' },
    { name: "Salaries", state: "hidden", rows: row(1, textCell("A1", "private")) },
    { name: "Empty", rows: "" },
  ];
  expect(await readDocument(workbook({ sheets }))).toMatchObject({
    title: "Tidal range",
    markdown:
      "## Ports\n\nTidal range\n\n| Sea | Port | Open |\n| --- | --- | --- |\n| Baltic | Kiel | TRUE |\n| Baltic | Riga |  |",
    warnings: [expect.stringContaining("no stored result"), expect.stringContaining('"Salaries" was left out')],
  });
});

test.each([
  ["#,##0.00;[Red]#,##0.00", "-90.00"],
  ['0" (kg)";[Red]0" (kg)"', "-90 (kg)"],
  ["0;[Red](0)", "(90)"],
  ['0;"▲"0', "▲90"],
])("-90 in the format %s keeps its sign", async (format, text) => {
  expect(await shown('<c s="1"><v>-90</v></c>', { formats: [format] })).toBe(text);
});

test("raised runs and the Symbol font keep their meaning in a cell", async () => {
  const part = (text, style = "") => `<r><rPr>${style}</rPr><t>${text}</t></r>`;
  const strings = [
    part("10") + part("7", '<vertAlign val="superscript"/>') + part(" m", '<rFont val="Symbol"/>') + part("g"),
  ];
  expect(await shown('<c t="s"><v>0</v></c>', { strings })).toBe("10^7 μg");
});

test("a merged label covers just its own columns, and a text box goes above the cells", async () => {
  const cells = (number, ...texts) => row(number, ...texts.map((text, i) => textCell(`${"ABCD"[i]}${number}`, text)));
  const rows = cells(1, "", "Range") + cells(2, "Port", "low", "high", "Ships") + cells(3, "Kiel", "1", "2", "3");
  const parts = {
    "xl/worksheets/_rels/sheet1.xml.rels": relations([["drawing", "../drawing.xml"]]),
    "xl/drawing.xml": `<wsDr><sp>${paragraph("In metres")}</sp><pic/></wsDr>`,
  };
  expect(
    await readDocument(workbook({ sheets: [{ name: "S", rows, after: '<mergeCell ref="B1:C1"/>' }], parts })),
  ).toMatchObject({
    markdown: expect.stringContaining("In metres\n\n| Port | Range low | Range high | Ships |"),
    warnings: ["Left out of the text: pictures."],
  });
});

test("hidden rows and columns are left out, but not those that a filter passes over", async () => {
  const rows = `${row(1, textCell("A1", "Port"), textCell("B1", "Margin"))}<row r="2" hidden="1">${textCell("A2", "Kiel")}</row>`;
  const read = (after) => readDocument(workbook({ sheets: [{ name: "S", rows, after }] }));
  expect(await read('<col min="2" max="2" hidden="1"/>')).toMatchObject({
    markdown: "## S\n\n| Port |\n| --- |",
    warnings: ["Left out of the text: hidden rows or columns."],
  });
  expect((await read("<autoFilter><filterColumn/></autoFilter>")).markdown).toContain("Kiel");
});
