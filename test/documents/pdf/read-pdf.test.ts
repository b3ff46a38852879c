import { spawnSync } from "node:child_process";
import { deflateSync } from "node:zlib";
import { PDFHexString, PDFName, PDFString, setTextRenderingMode, TextRenderingMode } from "pdf-lib";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../../src/documents/limits.js";
import { readPdf } from "../../../src/documents/pdf/read-pdf.js";
import { buildPdf, scannedPage } from "../../support/pdf.js";
import { prose } from "./markdown-of.js";

/** A page of raw operators in a composite font that is not embedded. */
function inCompositeFont(
  operators,
  { encoding = "Identity-H", letters = "", BaseFont = "Mincho", Ordering = "Identity" },
) {
  return ({ page }) => {
    const { context } = page.doc;
    const hex = (number) => `<${number.toString(16).padStart(4, "0")}>`;
    const pairs = [...letters].map(
      (letter, index) => `${hex(index + 1)} <${Buffer.from(letter, "utf16le").swap16().toString("hex")}>`,
    );
    const map = `1 begincodespacerange <0000> <ffff> endcodespacerange ${pairs.length} beginbfchar ${pairs.join(" ")} endbfchar`;
    const FontDescriptor = { Type: "FontDescriptor", FontName: BaseFont, Flags: 4 };
    const CIDSystemInfo = { Registry: PDFString.of("Adobe"), Ordering: PDFString.of(Ordering), Supplement: 2 };
    const descendant = { Type: "Font", Subtype: "CIDFontType2", BaseFont, FontDescriptor, CIDSystemInfo };
    const font = {
      Type: "Font",
      Subtype: "Type0",
      BaseFont,
      Encoding: encoding,
      DescendantFonts: [descendant],
    };
    const ToUnicode = context.register(context.stream(map));
    page.node.setFontDictionary(
      PDFName.of("C"),
      context.register(context.obj(letters ? { ...font, ToUnicode } : font)),
    );
    page.node.addContentStream(context.register(context.stream(`BT /C 10 Tf 300 500 Td ${operators} ET`)));
  };
}

describe("metadata", () => {
  test("comes from the file's fields and its first page", async () => {
    const bytes = await buildPdf(["Published as doi:10.1000/Tides.42."], (document) => {
      document.setTitle("On\u202E tides");
      document.setAuthor("Ann Lee, Bo Chan and Curie, Marie");
      document.setCreationDate(new Date("2024-05-17T12:00:00Z"));
    });
    expect(await readPdf(bytes)).toMatchObject({
      title: "On tides",
      format: "pdf",
      metadata: { authors: ["Ann Lee", "Bo Chan", "Curie, Marie"], published: "2024-05-17", doi: "10.1000/tides.42" },
    });
  });

  test("a file name gives way to the printed title, and arXiv's stamp is read", async () => {
    const page = ({ text }) => {
      text("On tides", { y: 150, size: 18 });
      text(`${prose("Newton")} See arXiv:1111.22222.`, { width: 400 });
      text("arXiv:2405.01234v2 [physics.ao-ph] 3 Jun 2024", { x: 30, y: 600, size: 20, angle: 90 });
    };
    const bytes = await buildPdf([page], (document) => document.setTitle("Microsoft Word - final2.docx"));
    expect(await readPdf(bytes)).toMatchObject({
      title: "On tides",
      metadata: { arxivId: "2405.01234", published: "2024-06-03", kind: "preprint" },
    });
  });
});

test("web links come with the words that they cover", async () => {
  const page = ({ text, link }) => {
    text("Tide tables are free");
    link("https://example.org/tables", { x: 72, y: 200, width: 50 });
    link("mailto:port@example.org", { x: 125, y: 200, width: 40 });
  };
  expect((await readPdf(await buildPdf([page]))).links).toEqual([
    { url: "https://example.org/tables", text: "Tide tables" },
  ]);
});

describe("other scripts", () => {
  const letters = "潮は月が起こす。";
  test.each([
    ["across", "Identity-H", "<0001000200030004> Tj 0 -12 Td <0005000600070008> Tj"],
    ["down", "Identity-V", "<0001000200030004> Tj -12 0 Td <0005000600070008> Tj"],
    [
      "down, letter by letter",
      "Identity-H",
      [1, 2, 3, 4, 5, 6, 7, 8].map((code) => `<000${code}> Tj ${code === 4 ? "-12 30" : "0 -10"} Td`).join(" "),
    ],
  ])("Japanese written %s is joined without spaces", async (_, encoding, operators) => {
    const { markdown } = await readPdf(await buildPdf([inCompositeFont(operators, { encoding, letters })]));
    expect(markdown).toBe(`<!-- page 1 -->\n\n${letters}`);
  });

  test("Hebrew is put in reading order, and its numbers are not reversed", async () => {
    const page = inCompositeFont("<000100020003000400050006> Tj", { letters: "12 םוי" });
    expect((await readPdf(await buildPdf([page]))).markdown).toContain("יום 12");
  });

  test.each([
    ["SymbolMT", "5μγ≤"],
    ["Unheard-Of", "5\uFFFDg\uFFFD"],
  ])("a private glyph of the font %s never just vanishes from a unit", async (BaseFont, expected) => {
    const letters = BaseFont === "SymbolMT" ? "5\uF06Dg\uF0A3" : "5\uE001g\uE002";
    const page = inCompositeFont("<0001000200030004> Tj", { letters, BaseFont });
    const { markdown, warnings } = await readPdf(await buildPdf([page]));
    expect(markdown).toContain(expected);
    expect(warnings).toHaveLength(BaseFont === "SymbolMT" ? 0 : 1);
  });

  test("Japanese in a font that relies on Adobe's character maps is read", async () => {
    const page = inCompositeFont("<92aa> Tj", { encoding: "90ms-RKSJ-H", Ordering: "Japan1" });
    expect(await readPdf(await buildPdf([page]))).toMatchObject({ markdown: "<!-- page 1 -->\n\n潮", warnings: [] });
  });

  test.each([
    ["a ligature of two letters", ["م", "لا", "س"], "سلام"],
    ["a ligature's presentation form", ["م", "\uFEFC", "س"], "سلام"],
    ["Arabic digits alone", [..."١٢٣"], "١٢٣"],
    ["a sign and a percentage", [..."-5% םוי"], "יום -5%"],
  ])("right to left, %s stays in order", async (_, letters, expected) => {
    const codes = letters.map((__, index) => String(index + 1).padStart(4, "0")).join("");
    const { markdown } = await readPdf(await buildPdf([inCompositeFont(`<${codes}> Tj`, { letters })]));
    expect(markdown).toBe(`<!-- page 1 -->\n\n${expected}`);
  });
});

describe("scans", () => {
  test("a scanned page is named, and a blank one is not", async () => {
    const document = await readPdf(await buildPdf(["Typed.", scannedPage, () => {}]));
    expect(document.scannedPages).toEqual([2]);
    expect(document.warnings).toEqual(["Page 2 is scanned, with no text to read."]);
    expect(document.markdown).toBe("<!-- page 1 -->\n\nTyped.\n\n<!-- page 2 -->\n\n<!-- page 3 -->");
  });

  test("a wholly scanned file is an empty document", async () => {
    expect(await readPdf(await buildPdf([scannedPage, scannedPage]))).toMatchObject({
      markdown: "",
      scannedPages: [1, 2],
      warnings: ["Pages 1–2 are scanned, with no text to read."],
    });
  });

  test("recognised text under a scan is read", async () => {
    const page = async (sheet) => {
      await scannedPage(sheet);
      sheet.page.pushOperators(setTextRenderingMode(TextRenderingMode.Invisible));
      sheet.text(prose("Newton"), { width: 400 });
    };
    const document = await readPdf(await buildPdf([page]));
    expect(document.markdown).toContain(prose("Newton"));
    expect(document.scannedPages).toBeUndefined();
  });
});

describe("files that cannot be read", () => {
  test("an encrypted file says so", async () => {
    const bytes = await buildPdf(["Secret."], ({ context }) => {
      const key = PDFHexString.of("ab".repeat(32));
      context.trailerInfo.Encrypt = context.register(
        context.obj({ Filter: "Standard", V: 1, R: 2, P: -4, O: key, U: key }),
      );
      context.trailerInfo.ID = context.obj([key, key]);
    });
    await expect(readPdf(bytes)).rejects.toMatchObject({
      code: "unreadable",
      message: expect.stringContaining("password"),
    });
  });

  test.each([0, 9, 200])("a file cut after %i bytes says that it is damaged", async (length) => {
    const bytes = (await buildPdf(["Whole."])).slice(0, length);
    await expect(readPdf(bytes)).rejects.toMatchObject({
      code: "unreadable",
      message: expect.stringContaining("damaged"),
    });
  });

  test("too many pages are refused", async () => {
    const file = `%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n2 0 obj <</Type/Pages/Count ${LIMITS.pages + 1}/Kids[KIDS]>> endobj\nPAGES\ntrailer <</Root 1 0 R>>`;
    const ids = Array.from({ length: LIMITS.pages + 1 }, (_, index) => index + 3);
    const whole = file
      .replace("KIDS", ids.map((id) => `${id} 0 R`).join(" "))
      .replace("PAGES", ids.map((id) => `${id} 0 obj <</Type/Page/Parent 2 0 R>> endobj`).join("\n"));
    await expect(readPdf(Buffer.from(whole))).rejects.toMatchObject({ code: "too-large" });
  });

  test("a file that unpacks past the limit is refused", async () => {
    const spaces = deflateSync(Buffer.alloc(LIMITS.decompressedBytes / 10, " "));
    const page = ({ page: { node, doc } }) =>
      node.addContentStream(doc.context.register(doc.context.stream(spaces, { Filter: "FlateDecode" })));
    await expect(readPdf(await buildPdf(Array(11).fill(page)))).rejects.toMatchObject({ code: "too-large" });
  });
});

test("the caller's bytes are left as they were", async () => {
  const bytes = await buildPdf(["Kept."]);
  const copy = bytes.slice();
  await readPdf(bytes);
  expect(bytes).toEqual(copy);
});

test("a file that pdf.js must repair is read without a word on the terminal", async () => {
  const whole = Buffer.from(await buildPdf(["Mended.", scannedPage]));
  const input = Buffer.from(whole.toString("latin1").replace(/startxref\n\d+/, "startxref\n7"), "latin1");
  const script = `import { readFileSync } from "node:fs";
    import { readPdf } from "./src/documents/pdf/read-pdf.ts";
    process.stdout.write(String((await readPdf(readFileSync(0))).markdown.includes("Mended.")));`;
  const options = { input, encoding: "utf8" } as const;
  expect(spawnSync(process.execPath, ["--import=tsx", "--input-type=module", "-e", script], options)).toMatchObject({
    stdout: "true",
    stderr: "",
  });
}, 60_000);
