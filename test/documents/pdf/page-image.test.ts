import { inflateSync } from "node:zlib";
import { degrees, PDFName } from "pdf-lib";
import { expect, test } from "vitest";
import { pageImages } from "../../../src/documents/pdf/page-image.js";
import { buildPdf, scannedPage } from "../../support/pdf.js";

/** The size of a PNG of ours, and the grey in the middle of each quarter, row by row. */
function look({ bytes }) {
  const png = Buffer.from(bytes);
  const [width, height] = [png.readUInt32BE(16), png.readUInt32BE(20)];
  const rows = inflateSync(png.subarray(png.indexOf("IDAT") + 4));
  const greyAt = (x, y) => rows[Math.floor(y * height) * (width + 1) + 1 + Math.floor(x * width)];
  return { width, height, quarters: [0.25, 0.75].flatMap((y) => [greyAt(0.25, y), greyAt(0.75, y)]) };
}

test("a scanned page comes back as a PNG of bounded size; pages with no picture do not", async () => {
  const images = await pageImages(await buildPdf(["Typed.", scannedPage]), [1, 2, 3]);
  expect(images).toMatchObject([{ page: 2, mediaType: "image/png" }]);
  expect(look(images[0])).toEqual({ width: 1391, height: 1800, quarters: [0, 255, 255, 255] });
});

test("a turned page comes back as it is shown", async () => {
  const bytes = await buildPdf([scannedPage], (document) => document.getPage(0).setRotation(degrees(90)));
  const [image] = await pageImages(bytes, [1]);
  expect(look(image)).toEqual({ width: 1800, height: 1391, quarters: [255, 0, 255, 255] });
});

test.each([
  ["black and white", { ColorSpace: "DeviceGray" }],
  ["stencil", { ImageMask: true }],
])("a %s scan in strips is put together", async (_, kind) => {
  const strips = ({ page: { node, doc } }) => {
    const { context } = doc;
    for (const [name, row] of Object.entries({ Top: 0x0f, Bottom: 0xf0 })) {
      const dictionary = { Subtype: "Image", Width: 8, Height: 2, BitsPerComponent: 1, ...kind };
      node.setXObject(PDFName.of(name), context.register(context.stream(Uint8Array.of(row, row), dictionary)));
    }
    const operators = "q 612 0 0 396 0 396 cm /Top Do Q q 612 0 0 396 0 0 cm /Bottom Do Q";
    node.addContentStream(context.register(context.stream(operators)));
  };
  const [image] = await pageImages(await buildPdf([strips]), [1]);
  expect(look(image).quarters).toEqual([0, 255, 255, 0]);
});
