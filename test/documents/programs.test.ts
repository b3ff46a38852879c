import { chmodSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { isImageRefusal } from "../../src/documents/detect-format.js";
import { encodeGreyPng } from "../../src/documents/pdf/png.js";
import { withPictures } from "../../src/documents/pictures.js";
import { readDocument } from "../../src/documents/read-document.js";
import { readInBackground } from "../../src/documents/read-in-background.js";
import { readBlocks } from "../../src/text/blocks.js";
import { needs } from "../support/optional.js";
import { buildPdf, scannedPage } from "../support/pdf.js";

const [soffice, tesseract] = [needs("soffice"), needs("tesseract")];
const folder = mkdtempSync(join(tmpdir(), "programs-"));
afterAll(() => rmSync(folder, { recursive: true }));

const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url));
const OLD_WORD = Buffer.concat([Buffer.from("d0cf11e0a1b11ae1", "hex"), Buffer.from("WordDocument\0", "utf16le")]);
const blankPicture = encodeGreyPng(new Uint8Array(400 * 100).fill(255), 400, 100);

describe.skipIf(!soffice)("with LibreOffice", () => {
  const requests = [];
  const server = createServer((request, response) => {
    requests.push(request.url);
    response.writeHead(404).end();
  });
  beforeAll(() => new Promise((resolve) => server.listen(0, "127.0.0.1", resolve)));
  afterAll(() => server.close());

  test("an old Word file is read, and the picture that it links to is not fetched", async () => {
    // The file links to port 00000, which is made the port of this test's own server.
    const file = fixture("doses.doc");
    for (const encoding of ["latin1", "utf16le"]) {
      file.write(
        `127.0.0.1:${String(server.address().port).padStart(5, "0")}`,
        file.indexOf("127.0.0.1:00000", 0, encoding),
        encoding,
      );
    }
    expect(await readDocument(file)).toMatchObject({
      format: "doc",
      markdown: expect.stringContaining("Give 5 μg to 10^6 cells"),
    });
    expect(requests).toEqual([]);
  });

  test("an old workbook is read", async () => {
    expect(await readDocument(fixture("profit.xls"))).toMatchObject({
      format: "xls",
      markdown: expect.stringContaining("| South | -90.00 |"),
    });
  });
});

describe.skipIf(!tesseract)("with Tesseract", () => {
  const SENTENCE = "The tidal range at Avonmouth is 12.3 metres.";
  const scan = async ({ page }) => {
    const picture = await page.doc.embedPng(new Uint8Array(fixture("scan.png")));
    page.setSize(picture.width / 2, picture.height / 2);
    page.drawImage(picture, { x: 0, y: 0, ...picture.scale(0.5) });
  };

  test("a scanned page is read onto its own page and marked, until a vision model reads it", async () => {
    const bytes = await buildPdf(["Typed.", scan]);
    const document = await readDocument(bytes);
    expect(readBlocks(document.markdown)[1]).toMatchObject({ text: SENTENCE, page: 2, fromImage: true, fromOcr: true });
    expect(document.warnings).toEqual([expect.stringContaining("Page 2 is read by OCR")]);

    const vision = { readImage: async () => "Seen.", images: false, download: async () => ({ bytes }) };
    const seen = (await withPictures({ url: "file:///a.pdf", accessedAt: "", document }, vision)).document;
    expect([readBlocks(seen.markdown).map(({ text }) => text), seen.warnings]).toEqual([["Typed.", "Seen."], []]);
  });

  test("a picture is a document only if it has text", async () => {
    expect((await readDocument(fixture("scan.png"))).markdown).toBe(`> Scan, as read by OCR: ${SENTENCE}`);
    await expect(readDocument(blankPicture)).rejects.toMatchObject({ code: "unreadable" });
  });
});

describe("with neither", () => {
  test("the message names the program, and the failure is not final", async () => {
    vi.stubEnv("PATH", folder);
    await expect(readDocument(OLD_WORD)).rejects.toMatchObject({
      code: "unavailable",
      message: expect.stringContaining("Install LibreOffice"),
    });
    const refusal = await readDocument(blankPicture).catch((error) => error);
    expect([refusal.code, isImageRefusal(refusal.message)]).toEqual(["unavailable", true]);
    expect(await readDocument(await buildPdf([scannedPage]))).toMatchObject({
      provisional: true,
      warnings: expect.arrayContaining([expect.stringContaining("Install Tesseract")]),
    });
  });
});

describe("a program", () => {
  function install(script) {
    const [bin, temporary] = [mkdtempSync(join(folder, "bin-")), mkdtempSync(join(folder, "tmp-"))];
    writeFileSync(join(bin, "soffice"), `#!/bin/sh\n${script}\n`);
    chmodSync(join(bin, "soffice"), 0o755);
    vi.stubEnv("PATH", `${bin}:${process.env.PATH}`);
    vi.stubEnv("TMPDIR", temporary);
    return temporary;
  }

  test("that hangs is ended with all that it started, and leaves no files", async () => {
    const temporary = install("sleep 600 & wait");
    await expect(readInBackground(OLD_WORD, { timeoutMs: 50 })).rejects.toMatchObject({
      code: "unavailable",
      message: expect.stringContaining("seconds"),
    });
    expect(readdirSync(temporary)).toEqual([]);
  });

  test("is not told the user's keys", async () => {
    install(`env > ${join(folder, "env")}`);
    vi.stubEnv("OPENAI_API_KEY", "not-a-key");
    await expect(readDocument(OLD_WORD)).rejects.toThrow("could not open");
    expect(readFileSync(join(folder, "env"), "utf8")).not.toContain("not-a-key");
  });
});
