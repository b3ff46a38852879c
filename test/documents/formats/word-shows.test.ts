import { expect, test } from "vitest";
import { readDocument } from "../../../src/documents/read-document.js";
import { run, textCell, wordFile, workbook } from "./office-files.js";

const p = (content, properties = "") => `<w:p><w:pPr>${properties}</w:pPr>${content}</w:p>`;
const mark = (type, inner = "") => `<w:r><w:fldChar w:fldCharType="${type}">${inner}</w:fldChar></w:r>`;
const code = (text) => `<w:r><w:instrText>${text}</w:instrText></w:r>`;
const field = (instruction, result) => mark("begin") + instruction + mark("separate") + result + mark("end");
const maths = (name, text) => `<m:${name}><m:r><m:t>${text}</m:t></m:r></m:${name}>`;
const UP = '<w:vertAlign w:val="superscript"/>';
const STYLES = `<w:styles><w:style w:styleId="Secret"><w:rPr><w:vanish/></w:rPr></w:style>
  <w:style w:styleId="Aside"><w:basedOn w:val="Secret"/></w:style><w:style w:styleId="Up"><w:rPr>${UP}</w:rPr></w:style>
  <w:style w:styleId="H"><w:name w:val="heading 1"/><w:pPr><w:numPr><w:numId w:val="1"/></w:numPr></w:pPr></w:style></w:styles>`;
const markdownOf = async (body, related = []) =>
  (await readDocument(wordFile(body, [...related, ["styles", "styles.xml", STYLES]]))).markdown;

test.each([
  ["a power in several runs", run("10") + run("−", UP) + run("7", `<w:b/>${UP}`), "10^−7"],
  ["a power by its style", run("10") + run("7", '<w:rStyle w:val="Up"/>'), "10^7"],
  ["a power by its position", run("10") + run("7", '<w:position w:val="6"/>'), "10^7"],
  ["an ordinal", run("21") + run("st", UP), "21st"],
  [
    "inserted symbols",
    '<w:r><w:sym w:font="Symbol" w:char="F0B3"/><w:sym w:font="Wingdings" w:char="F0FC"/></w:r>',
    "≥✓",
  ],
  ["a hyphen that does not break", "<w:r><w:t>at </w:t><w:noBreakHyphen/><w:t>5</w:t></w:r>", "at -5"],
  ["a fraction", `<m:oMath><m:f>${maths("num", 1)}${maths("den", 3)}</m:f></m:oMath>`, String.raw`$\frac{1}{3}$`],
  ["a power in an equation", `<m:oMath><m:sSup>${maths("e", 10)}${maths("sup", "-3")}</m:sSup></m:oMath>`, "$10^{-3}$"],
  ["a field within a field's code", field(code("IF ") + field(code("REF a"), run("9")), run("due")), "due"],
  ["a symbol field", mark("begin") + code('SYMBOL 109 \\f "Symbol"') + mark("end"), "μ"],
  [
    "a form's tick box",
    mark("begin", '<w:ffData><w:checkBox><w:default w:val="0"/><w:checked/></w:checkBox></w:ffData>') + mark("end"),
    "☒",
  ],
  [
    "a form's list",
    mark(
      "begin",
      '<w:ffData><w:ddList><w:result w:val="1"/><w:listEntry w:val="Yes"/><w:listEntry w:val="No"/></w:ddList></w:ffData>',
    ) + mark("end"),
    "No",
  ],
  [
    "ruby",
    `<w:r><w:ruby><w:rt>${run("とうきょう")}</w:rt><w:rubyBase>${run("東京")}</w:rubyBase></w:ruby></w:r>${run("の港")}`,
    "東京の港",
  ],
  [
    "text hidden by a style",
    run("55") + run(" or 40", '<w:rStyle w:val="Aside"/>') + run("!", '<w:rStyle w:val="Aside"/><w:vanish w:val="0"/>'),
    "55!",
  ],
  ["moved text", `<w:moveFrom>${run("old")}</w:moveFrom><w:moveTo>${run("new")}</w:moveTo>`, "new"],
  [
    "a text box",
    `<w:r><mc:AlternateContent><mc:Choice><w:txbxContent>${p(run("Box"))}</w:txbxContent></mc:Choice><mc:Fallback><w:txbxContent>${p(run("Box"))}</w:txbxContent></mc:Fallback></mc:AlternateContent></w:r>`,
    "Box",
  ],
])("%s reads as Word shows it", async (_, content, expected) => {
  expect(await markdownOf(p(content))).toBe(expected);
});

test("clauses and headings are numbered as Word counts them", async () => {
  const level = (at, format, text) =>
    `<w:lvl w:ilvl="${at}"><w:start w:val="1"/><w:numFmt w:val="${format}"/><w:lvlText w:val="${text}"/></w:lvl>`;
  const numbering = `<w:numbering><w:abstractNum w:abstractNumId="0">${level(0, "decimal", "%1.")}${level(1, "decimal", "%1.%2")}${level(2, "lowerRoman", "(%3)")}</w:abstractNum>
    <w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>
    <w:num w:numId="2"><w:abstractNumId w:val="0"/><w:lvlOverride w:ilvl="0"><w:startOverride w:val="7"/></w:lvlOverride></w:num></w:numbering>`;
  const item = (at, id = 1) => p(run("x"), `<w:numPr><w:ilvl w:val="${at}"/><w:numId w:val="${id}"/></w:numPr>`);
  const heading = p(run("x"), '<w:pStyle w:val="H"/>');
  const body = [heading, item(1), item(2), item(2), item(1), item(2), heading, item(1), item(0, 2), item(0, 2)];
  expect((await markdownOf(body.join(""), [["numbering", "numbering.xml", numbering]])).split(/\n+/)).toEqual(
    ["# 1\\.", "1.1", "(i)", "(ii)", "1.2", "(i)", "# 2\\.", "2.1", "7.", "8."].map((label) => `${label} x`),
  );
});

test("merged header cells name each column under them", async () => {
  const cell = (text, properties = "") => `<w:tc><w:tcPr>${properties}</w:tcPr>${p(run(text))}</w:tc>`;
  const rows = [
    cell("Port", '<w:vMerge w:val="restart"/>') + cell("2024", '<w:gridSpan w:val="2"/>'),
    cell("", "<w:vMerge/>") + cell("low") + cell("high"),
    cell("Kiel") + cell("") + cell("2"),
  ];
  expect(await markdownOf(`<w:tbl>${rows.map((row) => `<w:tr>${row}</w:tr>`).join("")}</w:tbl>`)).toBe(
    "| Port | 2024 low | 2024 high |\n| --- | --- | --- |\n| Kiel |  | 2 |",
  );
});

test("charts and embedded files are read in their places, and the rest is named", async () => {
  const points = (name, value, format = "") =>
    `<c:${name}><c:formatCode>${format}</c:formatCode><c:pt idx="0"><c:v>${value}</c:v></c:pt></c:${name}>`;
  const related = [
    [
      "chart",
      "chart.xml",
      `<c:chart><c:ser>${points("tx", "Share")}${points("cat", "Kiel")}${points("val", 0.38, "0%")}</c:ser></c:chart>`,
    ],
    ["aFChunk", "chunk.html", "<html><p>From a chunk</p></html>"],
    ["package", "sheet.xlsx", workbook({ sheets: [{ name: "S", rows: `<row>${textCell("A1", "Tide")}</row>` }] })],
    ["oleObject", "object.bin", "old"],
    ["header", "header.xml", `<w:hdr>${p('<w:r><w:pict><v:textpath string="DRAFT"/></w:pict></w:r>')}</w:hdr>`],
  ];
  const object = (id) => p(`<w:r><w:object><o:OLEObject r:id="${id}"/></w:object></w:r>`);
  const body = `${p('<w:r><w:drawing><c:chart r:id="r0"/></w:drawing><w:commentReference/></w:r>')}<w:altChunk r:id="r1"/>${object("r2")}${object("r3")}${p(run("End"))}`;
  expect(await readDocument(wordFile(body, related))).toMatchObject({
    markdown:
      "|  | Share |\n| --- | --- |\n| Kiel | 38% |\n\nFrom a chunk\n\n## S\n\n| Tide |\n| --- |\n\nEnd\n\nPage header or footer: DRAFT",
    metadata: { status: "DRAFT" },
    warnings: ["Left out of the text: comments, embedded objects."],
  });
});
