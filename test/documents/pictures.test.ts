import fc from "fast-check";
import { PDFDocument } from "pdf-lib";
import { expect, test, vi } from "vitest";
import { SourceboundError } from "../../src/common/errors.js";
import { withPictures } from "../../src/documents/pictures.js";
import { readDocument } from "../../src/documents/read-document.js";
import { readBlocks } from "../../src/text/blocks.js";

const PNG = Buffer.from(
  "iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==",
  "base64",
);
const download = async () => ({ bytes: PNG });
const figures = (count) => Array.from({ length: count }, (_, i) => `![Photo ${i}](${i}.png)`).join("\n\n");
const seen = (page) =>
  readBlocks(page.document.markdown).map(({ text, fromImage }) => (fromImage ? `seen: ${text}` : text));

async function pageOf(source, url = "https://a.org/page.md") {
  return { url, accessedAt: "2025-01-01T00:00:00Z", document: await readDocument(source, { url }) };
}

test("a description follows its figure, marked as a model's", async () => {
  const html = `<!doctype html><article><p>The range grows towards the coast, as the figure shows.</p>
    <figure><img src="range_(m).png" alt="Range chart" width="600" height="400"></figure><p>It falls again in the estuary.</p></article>`;
  const readImage = vi.fn(async () => "It peaks at 7 m.");
  const page = await withPictures(await pageOf(html), { readImage, images: true, download });
  expect(seen(page).slice(1)).toEqual(["seen: It peaks at 7 m.", "It falls again in the estuary."]);
  expect(readImage).toHaveBeenCalledWith({
    bytes: PNG,
    mediaType: "image/png",
    task: "describe",
    caption: "Range chart",
  });
});

test("figures are left alone unless asked for", async () => {
  const page = await pageOf(figures(1));
  expect(await withPictures(page, { readImage: async () => "Seen.", images: false, download })).toBe(page);
});

test("a few figures are described, two at a time: charts first, and no logo or local file", async () => {
  const page = await pageOf(`![Logo](logo.png)\n\n${figures(9)}\n\n![Sales chart](sales.png)`);
  page.document.images.unshift({ url: "file:///chart.png", text: "Local chart" });
  let running = 0;
  const captions = [];
  async function readImage({ caption }) {
    captions.push(++running > 2 ? "too many" : caption);
    await new Promise(setImmediate);
    running--;
    return "Seen.";
  }
  await withPictures(page, { readImage, images: true, download });
  expect(captions).toEqual(["Sales chart", "Photo 0", "Photo 1", "Photo 2"]);
});

test("a picture that fails costs one warning", async () => {
  const bodies = [undefined, Buffer.from("<html>"), Buffer.concat([PNG, Buffer.alloc(5_000_000)]), PNG];
  async function flaky(url) {
    const bytes = bodies[/\d/.exec(url)[0]];
    if (!bytes) throw new SourceboundError("not-found", "HTTP 404.");
    return { bytes };
  }
  const page = await withPictures(await pageOf(figures(4)), {
    readImage: async () => "Seen.",
    images: true,
    download: flaky,
  });
  expect(seen(page)).toEqual(["seen: Seen."]);
  expect(page.document.warnings).toEqual(["404", "No PNG", "5 MB"].map((cause) => expect.stringContaining(cause)));
});

test("once the budget is spent, no more pictures are tried", async () => {
  const readImage = vi.fn(() => Promise.reject(new SourceboundError("budget", "The budget is spent.")));
  const page = await withPictures(await pageOf(figures(4)), { readImage, images: true, download });
  expect(page.document.warnings).toEqual(["Some pictures were not read: The budget is spent."]);
  expect(readImage).toHaveBeenCalledTimes(2);
});

test("no description can break out of its quotation", async () => {
  const original = await pageOf("- ![Chart](a.png)\n  ```\n  a\n\n  b\n  ```\n\nAfter.");
  const pieces = fc.constantFrom(
    "\n",
    "\n\n",
    "\r",
    "\u2028",
    "# ",
    "```",
    "<!-- page 9 -->",
    "<!--",
    "|",
    "---",
    "[a](b)",
    "x",
  );
  const property = fc.asyncProperty(fc.string({ unit: pieces }), async (description) => {
    const page = await withPictures(original, { readImage: async () => description, images: true, download });
    expect(seen(page).filter((text) => !text.startsWith("seen: "))).toEqual(seen(original));
    expect(readBlocks(page.document.markdown).filter((block) => block.page)).toEqual([]);
  });
  await fc.assert(property, { seed: 1 });
});

test("a scanned page is transcribed onto its own page, from one download", async () => {
  const pdf = await PDFDocument.create();
  const picture = await pdf.embedPng(PNG);
  pdf.addPage([200, 200]).drawImage(picture, { width: 200, height: 200 });
  pdf.addPage().drawText("A typed page.");
  pdf.addPage([200, 200]).drawImage(picture, { width: 200, height: 200 });
  const bytes = await pdf.save();
  const fetchPdf = vi.fn(async () => ({ bytes }));
  const readImage = async ({ task, caption }) => `${task} ${caption.at(-1)}`;

  const { document } = await withPictures(await pageOf(bytes), { readImage, images: false, download: fetchPdf });

  expect(readBlocks(document.markdown)).toMatchObject([
    { page: 1, text: "transcribe 1", fromImage: true },
    { page: 2, text: "A typed page." },
    { page: 3, text: "transcribe 3", fromImage: true },
  ]);
  expect(document).toMatchObject({ scannedPages: undefined, warnings: [] });
  expect(fetchPdf).toHaveBeenCalledOnce();
});
