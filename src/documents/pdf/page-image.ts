import type { PDFPageProxy } from "unpdf/pdfjs";
import { z } from "zod";
import { type Operation, objectOf, operationsOf } from "./content/operations.js";
import { compose, type Matrix, mapBox } from "./geometry.js";
import { type Operators, withPdf } from "./open-pdf.js";
import { encodeGreyPng } from "./png.js";

export interface PageImage {
  page: number;
  bytes: Uint8Array;
  mediaType: "image/png";
}

/** Enough for small print, and at a byte a pixel within the 5 MB that vision services take. */
const SIDE_LENGTH = 1800;
/** An A4 page at 600 dots an inch has 35 million. */
const MAX_SOURCE_PIXELS = 40_000_000;
const WHITE = 255;
const [RGB, RGBA] = [2, 3];
const SAMPLES = [0.25, 0.75];

const Picture = z.object({
  width: z.number().positive(),
  height: z.number().positive(),
  /** Missing for a stencil, which like kind 1 has one bit a pixel. */
  kind: z.number().optional(),
  data: z.union([z.instanceof(Uint8Array), z.instanceof(Uint8ClampedArray)]),
});
type Picture = z.infer<typeof Picture>;

interface Canvas {
  pixels: Uint8Array;
  width: number;
  height: number;
}

/**
 * The pictures on each of these pages, put together upright in grey. A page with none that can be decoded is
 * left out. With `maxSideLength` a page keeps its own resolution up to that size.
 */
export function pageImages(bytes: Uint8Array, pages: number[], maxSideLength?: number): Promise<PageImage[]> {
  return withPdf(bytes, MAX_SOURCE_PIXELS, async ({ pdf, ops }) => {
    const images: PageImage[] = [];
    for (const number of pages) {
      const page = await pdf.getPage(number).catch(() => undefined);
      const canvas = page && (await paintPage(page, ops, maxSideLength).catch(() => undefined));
      page?.cleanup();
      if (!canvas) continue;
      images.push({
        page: number,
        bytes: encodeGreyPng(canvas.pixels, canvas.width, canvas.height),
        mediaType: "image/png",
      });
    }
    return images;
  });
}

async function paintPage(page: PDFPageProxy, ops: Operators, maxSideLength?: number): Promise<Canvas | undefined> {
  const placed: { picture: Picture; matrix: Matrix; ink?: number }[] = [];
  for (const operation of await operationsOf(page, ops)) {
    const picture = await pictureOf(operation, page);
    const ink = operation.name === "paintImageMaskXObject" ? greyOfColour(operation.state.fill) : undefined;
    if (picture) placed.push({ picture, matrix: operation.state.matrix, ink });
  }
  if (placed.length === 0) return undefined;

  const viewport = page.getViewport({ scale: 1 });
  const side = Math.max(viewport.width, viewport.height);
  const finest = placed.reduce(
    (most, { picture, matrix: [a, b] }) => Math.max(most, picture.width / Math.hypot(a, b)),
    0,
  );
  const scale = maxSideLength ? Math.min(maxSideLength / side, finest) : SIDE_LENGTH / side;
  const [width, height] = [Math.round(viewport.width * scale) || 1, Math.round(viewport.height * scale) || 1];
  const canvas = { pixels: new Uint8Array(width * height).fill(WHITE), width, height };
  for (const { picture, matrix, ink } of placed)
    paint(canvas, picture, compose([scale, 0, 0, scale, 0, 0], matrix), ink);
  return canvas;
}

async function pictureOf({ name, args: [source] }: Operation, page: PDFPageProxy): Promise<Picture | undefined> {
  if (name !== "paintImageXObject" && name !== "paintInlineImageXObject" && name !== "paintImageMaskXObject")
    return undefined;
  const id = typeof source === "string" ? source : (source as { data?: unknown }).data;
  return Picture.safeParse(typeof id === "string" ? await objectOf(page, id) : source).data;
}

/** `matrix` places the picture's unit square on the canvas. Each pixel is the mean of four samples. */
function paint(canvas: Canvas, picture: Picture, matrix: Matrix, ink: number | undefined): void {
  const [a, b, c, d, e, f] = matrix;
  const determinant = a * d - b * c;
  const box = mapBox(matrix, { left: 0, top: 0, right: 1, bottom: 1 });
  for (let y = Math.max(0, Math.floor(box.top)); y < Math.min(canvas.height, box.bottom); y++) {
    for (let x = Math.max(0, Math.floor(box.left)); x < Math.min(canvas.width, box.right); x++) {
      const under = canvas.pixels[y * canvas.width + x] ?? WHITE;
      let sum = 0;
      for (const dy of SAMPLES) {
        for (const dx of SAMPLES) {
          const u = (d * (x + dx - e) - c * (y + dy - f)) / determinant;
          const v = 1 - (a * (y + dy - f) - b * (x + dx - e)) / determinant;
          const isInside = u >= 0 && u < 1 && v >= 0 && v < 1;
          sum += isInside
            ? greyAt(picture, Math.floor(u * picture.width), Math.floor(v * picture.height), under, ink)
            : under;
        }
      }
      canvas.pixels[y * canvas.width + x] = sum / SAMPLES.length ** 2;
    }
  }
}

function greyAt({ data, width, kind }: Picture, x: number, y: number, under: number, ink: number | undefined): number {
  if (kind !== RGB && kind !== RGBA) {
    const isSet = ((data[y * ((width + 7) >> 3) + (x >> 3)] ?? 0) & (0x80 >> (x & 7))) !== 0;
    if (ink === undefined) return isSet ? WHITE : 0;
    return isSet ? under : ink;
  }
  const at = (y * width + x) * (kind === RGB ? 3 : 4);
  const opacity = kind === RGB ? 1 : (data[at + 3] ?? 0) / 255;
  return opacity * luma(data[at], data[at + 1], data[at + 2]) + (1 - opacity) * under;
}

function greyOfColour(hex: string): number {
  return luma(...Buffer.from(hex.slice(1), "hex"));
}

function luma(red = 0, green = 0, blue = 0): number {
  return Math.round(0.299 * red + 0.587 * green + 0.114 * blue);
}
