import PQueue from "p-queue";
import { isRecoverable, messageOf, SourceboundError } from "../common/errors.js";
import type { Document, Link, Page } from "../state/document.js";
import { IMAGE_DESCRIPTION, pageMarker, readBlocks } from "../text/blocks.js";
import { detectPicture } from "./detect-format.js";
import { escapeText } from "./formats/escape.js";
import { LIMITS, megabytes } from "./limits.js";
import { pageImagesInBackground } from "./read-in-background.js";

/** Asks a vision model what a picture shows, or what it says. An empty reply means that it holds nothing of use. */
export type ImageReader = (picture: {
  bytes: Uint8Array;
  mediaType: string;
  task: "describe" | "transcribe";
  caption: string;
}) => Promise<string>;

interface Options {
  readImage: ImageReader;
  /** Whether figures are described too, besides scanned pages. */
  images: boolean;
  download: (url: string, maxBytes: number) => Promise<{ bytes: Uint8Array; contentType?: string }>;
}

interface Picture {
  /** How a warning names it. */
  name: string;
  task: "describe" | "transcribe";
  caption: string;
  /** Its description follows the line that holds this text. */
  anchor: string;
  load(): Promise<Uint8Array | undefined>;
}

interface Description {
  anchor: string;
  text: string;
}

const MAX_FIGURES = 4;
const MAX_SCANNED_PAGES = 20;
const MAX_PICTURE_BYTES = 5_000_000;
const MAX_DESCRIPTION_CHARACTERS = 10_000;
const CONCURRENCY = 2;
const NO_TEXT_WARNING = /scanned, with no text|^Install Tesseract/;
const OCR_WARNING = /read by OCR/;
const DECORATION = /\b(?:logo|icon|avatar|badge|banner|button|emoji|spinner|headshot)s?\b/i;
const DATA = /\b(?:chart|graph|plot|diagram|fig(?:ure)?|table|map|trend|benchmark)s?(?![a-z])/i;

/** The page with a model's reading of its scanned pages and figures set into the text. A failure costs a warning. */
export async function withPictures(page: Page, { readImage, images, download }: Options): Promise<Page> {
  const { document } = page;
  const scans = document.scannedPages ?? [];
  const figures = images ? worthDescribing(page) : [];
  const pictures = [
    ...scanPictures(page, scans.slice(0, MAX_SCANNED_PAGES), download),
    ...figures.slice(0, MAX_FIGURES).map((figure) => figurePicture(figure, download)),
  ];
  if (pictures.length === 0) return page;

  const warnings = new Set(document.warnings);
  if (scans.length > MAX_SCANNED_PAGES) {
    warnings.add(`Only the first ${MAX_SCANNED_PAGES} of ${scans.length} scanned pages went to the vision model.`);
  }
  const descriptions = await describeAll(pictures, readImage, warnings);
  const isRead = (number: number): boolean => descriptions.some(({ anchor }) => anchor === pageMarker(number));
  const recognized = readBlocks(document.markdown).filter((block) => block.fromOcr);
  const unread = scans.filter((number) => !isRead(number));
  const isAllRead = unread.every((number) => recognized.some(({ page }) => page === number));
  // A model's reading of a page takes the place of what OCR made of it.
  const replaced = recognized.filter(({ page }) => page && isRead(page));
  const markdown = replaced.reduceRight(
    (text, { start, end }) => text.slice(0, start) + text.slice(end + 2),
    document.markdown,
  );
  const isOutdated = (warning: string): boolean =>
    (isAllRead && NO_TEXT_WARNING.test(warning)) ||
    (replaced.length === recognized.length && OCR_WARNING.test(warning));
  const seen: Document = {
    ...document,
    markdown: setIn(markdown, descriptions),
    scannedPages: unread.length > 0 ? unread : undefined,
    warnings: [...warnings].filter((warning) => !isOutdated(warning)),
  };
  return { ...page, document: seen };
}

/** Charts before photographs, and no decoration. */
function worthDescribing({ url: pageUrl, document }: Page): Link[] {
  const wording = ({ url, text }: Link): string => `${text} ${url.split("/").at(-1)?.replaceAll("_", " ")}`;
  const promise = (figure: Link): number => (DATA.test(wording(figure)) ? 2 : 0) + (figure.text ? 1 : 0);
  // A web page must never get a local file sent to a model.
  const reachable = pageUrl.startsWith("file:") ? /^(https?|file):/ : /^https?:/;
  return [...new Map(document.images.map((figure) => [figure.url, figure])).values()]
    .filter(({ url }) => reachable.test(url) && !/\.svg(?:$|[?#])/i.test(url))
    .filter((figure) => DATA.test(wording(figure)) || !DECORATION.test(wording(figure)))
    .sort((a, b) => promise(b) - promise(a));
}

function figurePicture({ url, text }: Link, download: Options["download"]): Picture {
  return {
    name: `The image ${url}`,
    task: "describe",
    caption: text.slice(0, 300),
    // Only as far as the first sign that Markdown may have escaped.
    anchor: `](${url})`.replace(/(?<=..)[(\s<>\\|`].*/, ""),
    load: async () => (await download(url, MAX_PICTURE_BYTES)).bytes,
  };
}

function scanPictures({ url, document }: Page, numbers: number[], download: Options["download"]): Picture[] {
  let file: ReturnType<Options["download"]> | undefined;
  return numbers.map((number) => ({
    name: `Scanned page ${number}`,
    task: "transcribe",
    caption: `${document.title}, page ${number}`,
    anchor: pageMarker(number),
    async load() {
      file ??= download(url, LIMITS.downloadBytes);
      // A page at a time, so that memory holds only the pictures that the model is looking at.
      const [image] = await pageImagesInBackground((await file).bytes, [number]);
      return image?.bytes;
    },
  }));
}

async function describeAll(pictures: Picture[], readImage: ImageReader, warnings: Set<string>): Promise<Description[]> {
  let stopped = false;
  async function attempt(picture: Picture): Promise<Description[]> {
    if (stopped) return [];
    try {
      const text = (await describe(picture, readImage)).trim();
      return text ? [{ anchor: picture.anchor, text }] : [];
    } catch (error) {
      const isFinal = !isRecoverable(error) || error.code === "budget";
      stopped ||= isFinal;
      if (!(error instanceof SourceboundError)) throw error;
      warnings.add(`${isFinal ? "Some pictures were" : `${picture.name} was`} not read: ${messageOf(error)}`);
      return [];
    }
  }
  const queue = new PQueue({ concurrency: CONCURRENCY });
  return (await queue.addAll(pictures.map((picture) => () => attempt(picture)))).flat();
}

async function describe({ load, task, caption }: Picture, readImage: ImageReader): Promise<string> {
  const bytes = await load();
  const mediaType = bytes && detectPicture(bytes);
  if (!mediaType) throw new SourceboundError("unreadable", "No PNG, JPEG, GIF or WebP picture could be taken from it.");
  if (bytes.length > MAX_PICTURE_BYTES)
    throw new SourceboundError("too-large", `It is larger than ${megabytes(MAX_PICTURE_BYTES)}.`);
  return readImage({ bytes, mediaType, task, caption });
}

function setIn(markdown: string, descriptions: Description[]): string {
  const code = readBlocks(markdown).filter((block) => block.kind === "code");
  const places = descriptions.map(({ anchor, text }) => {
    const found = markdown.indexOf(anchor);
    // A figure may stand within a paragraph or a table, or just before code, and those must stay whole.
    const gap = found < 0 ? -1 : markdown.indexOf(anchor.startsWith("<!--") ? "\n" : "\n\n", found);
    const at = gap < 0 ? markdown.length : gap;
    // A file that is all scans has no text, and so no page markers yet.
    const marker = found < 0 && anchor.startsWith("<!--") ? `${anchor}\n\n` : "";
    return { at: code.find(({ start, end }) => start < at && at < end)?.end ?? at, quotation: marker + quote(text) };
  });
  places.sort((a, b) => a.at - b.at);
  const pieces = places.flatMap(({ at, quotation }, i) => [markdown.slice(places[i - 1]?.at, at), quotation]);
  return [...pieces, markdown.slice(places.at(-1)?.at)]
    .map((piece) => piece.replace(/^\n+/, ""))
    .filter(Boolean)
    .join("\n\n");
}

/** Each paragraph becomes one marked line of plain text, so that no part of it can pass for the page's own words. */
function quote(description: string): string {
  return description
    .slice(0, MAX_DESCRIPTION_CHARACTERS)
    .split(/\n[ \t\r]*\n/)
    .map((paragraph) => paragraph.replace(/[\s\p{Cc}]+/gu, " ").trim())
    .filter(Boolean)
    .map((paragraph) => `> ${IMAGE_DESCRIPTION} ${escapeText(paragraph)}`)
    .join("\n\n");
}
