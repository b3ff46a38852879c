import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { outlineOf } from "../../../src/documents/outline.js";
import { readDocument } from "../../../src/documents/read-document.js";
import { openDocument, zip } from "./office-files.js";
import { BIBTEX, EPUB_PARTS, JATS, MAIL, NOTEBOOK, ODS_BODY, ODT, RST, RTF } from "./samples.js";

const read = (source, name = "") => readDocument(Buffer.from(source), { url: `file:///${name}` });
const blocksOf = ({ markdown }) => markdown.split("\n\n");

test("RTF is read as it is shown", async () => {
  const document = await read(RTF);
  expect(blocksOf(document)).toEqual([
    "# Results",
    "Give 5 μg to 10^6 cells for 4 € in 東京 at −3 °C. (note 1)",
    "3. See [this](https://a.org/)",
    String.raw`☒ Agreed $\frac{1}{2}$`,
    "| Port | 2024 low | 2024 high |\n| --- | --- | --- |\n| Kiel | 1 | 2 |",
    "1. Twice.",
    "Page header or footer: DRAFT",
  ]);
  expect(document).toMatchObject({
    title: "Doses",
    metadata: { authors: ["Ana"], published: "2024-03-05", status: "DRAFT" },
    warnings: ["Left out of the text: hidden text, pictures."],
  });
});

test("RTF that a script wrote in UTF-8 keeps its letters", async () => {
  expect((await read("{\\rtf1 Zürich, 5 € 🌊}")).markdown).toBe("Zürich, 5 € 🌊");
});

test("reStructuredText keeps its outline, code, lists and each form of table", async () => {
  const document = await read(RST, "tides.rst.txt");
  expect(blocksOf(document)).toEqual([
    "# Tides",
    "- Author: Ana Lee",
    "- Status: Superseded",
    "## Causes",
    String.raw`The *moon* pulls 10^6 tons, see [tables](https://a.org/) and ${"`rise`"} \[1\]:`,
    '```\nrise(at="noon")\n```',
    "3. First",
    "4. Second",
    "> **Warning:** It floods at night.",
    "| Port | 2024 low | 2024 top |\n| --- | --- | --- |\n| Kiel | 1 | 2 |",
    "| Port | Range |\n| --- | --- |\n| Brest | 7 wide |",
    "| Sea | Salt |\n| --- | --- |\n| Baltic | 0.7 |",
    String.raw`\[1\] A note.`,
  ]);
  expect(document.metadata).toMatchObject({ authors: ["Ana Lee"], status: "Superseded" });
  expect(document.warnings).toEqual([expect.stringContaining('"include"')]);
});

test("BibTeX gives a section for each entry, and a broken one costs only itself", async () => {
  const document = await read(BIBTEX, "refs.bib");
  expect(blocksOf(document).slice(0, 3)).toEqual([
    "## CO2 at 10^-6 and 5 μg",
    "- author: Müller, J.; Caño, A.\n- journal: J. Tides B\n- year: 2024\n- pages: 1–9\n- doi: 10.1000/a_b\n- article: lee24",
    "It rose by 5%.",
  ]);
  expect(document.markdown).toContain('## A "quoted" title');
  expect(document.links[0].url).toBe("https://doi.org/10.1000/a_b");
  expect(document.warnings).toEqual([expect.stringContaining('"broken"')]);
});

test("a paper in JATS keeps its figures apart from its citations, whatever it is called", async () => {
  const document = await read(JATS);
  expect(blocksOf(document)).toEqual([
    "# Tides at 10^3 m",
    "## Abstract",
    "It rose.",
    "## 1 Results",
    String.raw`It was −3 in 2019\[12,13\] \[4\] (Table 1), or $2^{5}$.`,
    "| Port | 2024 low | 2024 top |\n| --- | --- | --- |\n| Kiel | 1 | 2 |",
    "- Sea 2001 7 33",
  ]);
  expect(document.metadata).toMatchObject({
    authors: ["Ana Lee"],
    published: "2024-03",
    container: "Sea",
    doi: "10.1000/x",
  });
});

test("a notebook gives its prose, code and results, and no pictures", async () => {
  const document = await read(NOTEBOOK);
  expect(blocksOf(document)).toEqual([
    "# Tides",
    "```python\nranges\n```",
    "```\n4.2\n```",
    "|  | m |\n| --- | --- |\n| Kiel | 1 |",
    "```\nKeyError: 'x'\n```",
  ]);
  expect(document.warnings).toEqual(["Left out of the text: pictures."]);
});

describe("mail", () => {
  test("a message is decoded and its attachments are read, or named", async () => {
    const document = await read(MAIL);
    expect(blocksOf(document).slice(2)).toEqual([
      "It is 4,500 €.",
      "## Attachment: costs.csv",
      "| item | cost |\n| --- | --- |\n| rent | 900 |",
    ]);
    expect(document).toMatchObject({ title: "Budget", metadata: { authors: ["Zoë"], published: "2024-03-05" } });
    expect(document.warnings).toEqual([expect.stringContaining("more.zip was left out. This is an archive")]);
  });

  test("a mailbox is cut at its messages, and not at a sentence that starts with From", async () => {
    const message = (subject) =>
      `From a@example.org Tue Mar  5 10:00:00 2024\nSubject: ${subject}\n\nHello.\n\nFrom now on, 5.\n>From here\n\n`;
    const { markdown } = await read(message("One") + message("Two"));
    expect(outlineOf(markdown).map(({ title }) => title)).toEqual(["One", "Two"]);
    expect(markdown).toContain("From now on, 5.\nFrom here");
  });

  test("a memo that opens with From: is no message", async () => {
    expect((await read("From: Ana\nTo: Bo\nSubject: Tides\n\nHigh at noon.", "memo.txt")).format).toBe("text");
  });

  test("messages within messages end at a limit, with a warning", async () => {
    const nested = "MIME-Version: 1.0\nContent-Type: message/rfc822\n\n".repeat(50);
    expect((await read(`${nested}Deep`)).warnings.join()).toContain("too many");
  });

  test("a saved page is read in the encoding that it names, at its own address", async () => {
    const page = iconv
      .encode('<html><meta charset="gbk"><p>潮汐 <a href="/moon">moon</a></p>', "gbk")
      .toString("base64");
    const file = `From: <Saved by Blink>\nSnapshot-Content-Location: https://a.org/x\nMIME-Version: 1.0\nContent-Type: multipart/related; boundary=B\n\n--B\nContent-Type: text/html\nContent-Transfer-Encoding: base64\n\n${page}\n--B--\n`;
    expect(await read(file)).toMatchObject({
      format: "mhtml",
      markdown: "潮汐 [moon](https://a.org/moon)",
      warnings: [],
    });
  });
});

describe("OpenDocument", () => {
  test("a text is read as it is shown", async () => {
    const document = await read(ODT);
    expect(blocksOf(document)).toEqual(["# Doses", "5 μg for 10^6", "1. Pay", "Monthly.", "2. Repair", "2.a roofs"]);
    expect(document.warnings).toEqual(["Left out of the text: hidden text, comments."]);
  });

  test("a sheet keeps a sign that only colour shows, and not its hidden rows", async () => {
    expect(await read(openDocument(ODS_BODY))).toMatchObject({
      format: "ods",
      markdown: "## S\n\n| Item | Q1 | Q2 |\n| --- | --- | --- |\n| South | -90.00 | -90.00 |",
      warnings: ["Left out of the text: hidden rows or columns."],
    });
  });

  test("a cell repeated a billion times is refused", async () => {
    const body = ODS_BODY.replace('"16384"/>', '"16384"><text:p>1</text:p></table:table-cell>');
    await expect(read(openDocument(body))).rejects.toMatchObject({ code: "too-large" });
  });
});

test("an EPUB is read in the order of its spine, unless it is locked", async () => {
  expect(await read(zip(EPUB_PARTS))).toMatchObject({
    title: "Tides",
    markdown: "# One\n\n10^6 tons\n\n# Two",
    metadata: { authors: ["Ana"] },
  });
  const lock = { "META-INF/encryption.xml": '<e><CipherReference URI="book/a.xhtml"/></e>' };
  await expect(read(zip({ ...EPUB_PARTS, ...lock }))).rejects.toThrow("DRM");
});

test.each([
  [
    "py",
    '"""\ndef prose():\n"""\n# Tides\nclass Sea:\n    @cached\n    def rise(self):\n        def inner(): pass\nasync def main():\n    pass',
  ],
  [
    "ts",
    "export class Sea {\n  async rise(at: number): Promise<void> {\n    if (at) {\n    }\n  }\n}\nconst main = async () => {\n  function inner() {}\n};",
  ],
  [
    "java",
    "public class Sea {\n  private int depth = f(1);\n  public static int rise(int at) {\n    return g(at);\n  }\n}\nenum main {}",
  ],
  ["rs", "mod other;\npub trait Sea {\n    pub async fn rise(&self) {}\n}\nfn main() {}"],
  ["rb", "class Sea\n  def self.rise\n  end\nend\ndef main\nend"],
])("a .%s file has an outline of its definitions, and loses no line", async (ending, code) => {
  const { markdown } = await read(code, `sea.${ending}`);
  expect(outlineOf(markdown).map(({ level, title }) => `${level} ${title}`)).toEqual(["2 Sea", "3 rise", "2 main"]);
  for (const line of code.split("\n")) expect(markdown).toContain(line);
});
