import { gzipSync } from "node:zlib";
import fc from "fast-check";
import iconv from "iconv-lite";
import { PDFDocument } from "pdf-lib";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../src/documents/limits.js";
import { readDocument } from "../../src/documents/read-document.js";
import { textCell, workbook, zip } from "./formats/office-files.js";

const latin1 = (text) => Buffer.from(text, "latin1");
const sheet = workbook({ sheets: [{ name: "S", rows: `<row>${textCell("A1", "Tide")}</row>` }] });

const SAMPLES = {
  html: "<!doctype html>\n<title>Cafés</title>\n<p>The café in Zürich opened in 1954.</p>\n",
  md: "---\ntitle: Cafés\n---\n# Zürich\n\nThe café opened in 1954.\n",
  txt: "The café in Zürich\nopened in 1954.\n",
  csv: 'city,year,note\nZürich,1954,"a café, a lake"\nBern,1960,bears\n',
  json: '{\n"city": "Zürich",\n"kind": "café"\n}\n',
  jsonl: '{"city": "Zürich"}\n{"city": "Málaga"}\n',
  xml: '<?xml version="1.0"?>\n<shop><city>Zürich</city><kind>café</kind></shop>\n',
};

const SAVED_AS = {
  "a byte-order mark": (text) => `\uFEFF${text}`,
  "UTF-16": (text) => iconv.encode(text, "utf-16le", { addBOM: true }),
  "UTF-16 without a mark": (text) => iconv.encode(text, "utf-16be"),
  "a Windows code page": (text) => iconv.encode(text.replaceAll("\n", "\r\n"), "cp1252"),
  "old Mac line ends": (text) => Buffer.from(text.replaceAll("\n", "\r")),
  gzip: (text) => gzipSync(text),
};

describe.each(Object.entries(SAMPLES))("a .%s file", (ending, text) => {
  test.each(Object.entries(SAVED_AS))("reads the same with %s", async (_, save) => {
    const clean = await readDocument(Buffer.from(text), { url: `file:///a.${ending}` });
    expect(clean.markdown).toContain("Zürich");
    const saved = await readDocument(save(text), { url: `file:///A.${ending.toUpperCase()}` });
    expect([saved.format, saved.markdown]).toEqual([clean.format, clean.markdown]);
  });

  test("reads the same with no name or type", async () => {
    const named = await readDocument(text, { url: `file:///a.${ending}` });
    expect((await readDocument(text)).markdown).toBe(named.markdown);
  });
});

test("the bytes decide, not the address or a wrong content type", async () => {
  const pdf = await PDFDocument.create();
  pdf.addPage().drawText("High water is at noon.");
  const formatOf = async (bytes, url, contentType) => (await readDocument(bytes, { url, contentType })).format;
  expect(await formatOf(await pdf.save(), "https://a.org/view.html", "text/html")).toBe("pdf");
  expect(await formatOf(SAMPLES.html, "https://a.org/paper.pdf", "application/pdf")).toBe("html");
  expect(await formatOf(SAMPLES.json, "https://a.org/api", "text/html")).toBe("json");
  expect(await formatOf(sheet, "https://a.org/export.csv", "text/csv")).toBe("xlsx");
  expect(await formatOf(SAMPLES.csv, "https://a.org/export.xls", "application/vnd.ms-excel")).toBe("csv");
  expect(await formatOf('<div align="center">Logo</div>\n\nText.', "https://a.org/README.md", "text/plain")).toBe(
    "markdown",
  );
});

test("source code is not taken for Markdown", async () => {
  const code = "# Run the first\nsteps[0](tide)";
  expect((await readDocument(code, { url: "file:///run.py" })).markdown).toBe(`\`\`\`py\n${code}\n\`\`\``);
});

test("prose with commas is not taken for a table", async () => {
  expect((await readDocument("First, it rose.\nThen, it fell.\nLast, it lay still.\n")).format).toBe("text");
});

test("a GBK page whose charset is only in <meta> is read correctly", async () => {
  const page = iconv.encode('<html><meta charset="gbk"><title>潮汐</title><p>潮汐是由月球的引力造成的。</p>', "gbk");
  expect(await readDocument(page, { contentType: "text/html" })).toMatchObject({
    title: "潮汐",
    markdown: expect.stringContaining("潮汐是由月球的引力造成的。"),
    warnings: [],
  });
});

test("a text is named after its file, and loses its colour codes and invisible characters", async () => {
  const document = await readDocument("\x1b[32mPassed\x1b[0m in\u202e\u200b time", { url: "file:///build%20log.txt" });
  expect(document).toMatchObject({ title: "build log.txt", markdown: "Passed in time" });
});

const COMPOUND_FILE = latin1("\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1");

test.each([
  ["empty", Buffer.from(" \r\n")],
  ["old Office file", COMPOUND_FILE],
  ["encrypted", Buffer.concat([COMPOUND_FILE, Buffer.from("EncryptedPackage", "utf16le")])],
  ["an image", latin1("\x89PNG\r\n\x1a\n")],
  ["SVG", Buffer.from('<?xml version="1.0"?><svg xmlns="http://www.w3.org/2000/svg"/>')],
  ["binary data", Buffer.from(Array.from({ length: 999 }, (_, i) => (i * i * 7 + i * 3) % 251))],
  ["binary data", Buffer.alloc(100)],
  ["an archive", zip({ "a.txt": "a" })],
  ["OpenDocument", zip({ mimetype: "application/vnd.oasis.opendocument.text" })],
  ["Outlook message", Buffer.concat([COMPOUND_FILE, Buffer.from("__substg1.0", "utf16le")])],
  ["cut short", sheet.subarray(0, 300)],
])("a file that cannot be read says: %s", async (cause, bytes) => {
  await expect(readDocument(bytes)).rejects.toMatchObject({
    code: "unreadable",
    message: expect.stringContaining(cause),
  });
});

test.each([
  ["larger than", () => Buffer.alloc(LIMITS.downloadBytes + 1)],
  ["unpacks to", () => Buffer.concat(Array(101).fill(gzipSync(Buffer.alloc(LIMITS.decompressedBytes / 100))))],
  ["nests deeper", () => "[".repeat(50_000) + "]".repeat(50_000)],
  ["nests deeper", () => `<?xml version="1.0"?>${"<x>".repeat(500_000)}`],
  ["cells", () => `sep=,\n${"a,".repeat(3000)}${"\na".repeat(3000)}`],
])("past a limit, a file is refused: %s", async (limit, make) => {
  await expect(readDocument(make())).rejects.toMatchObject({
    code: "too-large",
    message: expect.stringContaining(limit),
  });
});

test("a damaged file gives text or a one-line reason, never a crash", async () => {
  const files = fc.constantFrom(sheet, ...Object.values(SAMPLES).map((text) => Buffer.from(text)));
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 });
  const property = fc.asyncProperty(files, damage, async (file, changes) => {
    const bytes = Uint8Array.from(file);
    for (const [at, value] of changes) bytes[at % bytes.length] = value;
    const outcome = await readDocument(bytes).catch((error) => error);
    if (outcome instanceof Error)
      expect(outcome).toMatchObject({ name: "SourceboundError", message: expect.not.stringContaining("\n") });
    else expect(outcome.markdown).toBeTypeOf("string");
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
