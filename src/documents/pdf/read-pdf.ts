import type { Document, Link } from "../../state/document.js";
import { statusInLines } from "../status.js";
import { type PageContent, readPage, SCAN_SHARE } from "./content/read-page.js";
import { headingLevels } from "./headings.js";
import { type JoinLines, lineJoiner } from "./join-lines.js";
import { isParagraph, layOutPage } from "./layout/lay-out-page.js";
import { linesOf, phrasesOf } from "./layout/lines.js";
import type { Paragraph } from "./layout/paragraphs.js";
import { withoutRunningText } from "./layout/running-text.js";
import { turnedLines } from "./layout/turned.js";
import { linksOn } from "./links.js";
import { readMetadata } from "./metadata.js";
import { explainFailure, type OpenPdf, withPdf } from "./open-pdf.js";
import { printedDoi } from "./own-doi.js";
import { namePages, unreadScans } from "./page-warnings.js";
import { readOwnPdf } from "./read-own-pdf.js";
import { mendRunOns } from "./run-on.js";
import { repeatHeaders } from "./tables/continued.js";
import { textOf } from "./tables/table.js";
import { writeMarkdown } from "./write-markdown.js";

const NO_PICTURES = 0;
/** A scan may carry a stamp or a page number as text. */
const MAX_STAMP_WORDS = 8;

/** Reads a PDF as Markdown in which a marker opens each page. */
export function readPdf(bytes: Uint8Array): Promise<Document> {
  return withPdf(bytes, NO_PICTURES, async (opened) => {
    const { contents, numbers, links, damaged } = await readPages(opened);
    const pages = withoutRunningText(contents);
    const scannedPages = numbers.filter((_, index) => isScanned(pages[index] as PageContent));
    const garbled = numbers.filter((_, index) => pages[index]?.isGarbled);
    const { markdown, heading } = (await readOwnPdf(opened)) ?? writePages(pages, numbers);
    const { title, metadata } = await readMetadata(opened.pdf, {
      text: plainTextOf(contents[0]),
      doi: printedDoi(contents[0]),
      status: stampOn(contents[0]),
    });

    const warnings: string[] = [];
    if (scannedPages.length > 0) warnings.push(unreadScans(scannedPages));
    else if (!markdown) warnings.push("The PDF has no text.");
    if (garbled.length > 0)
      warnings.push(`${namePages(garbled)} set in a font that does not say what its letters are.`);
    if (damaged.length > 0) warnings.push(`${namePages(damaged)} damaged and left out.`);
    if (opened.missingMaps.size > 0) {
      warnings.push(
        "Some Chinese, Japanese or Korean text needs character maps and is left out. Run: npm install pdfjs-dist",
      );
    }
    const scans = scannedPages.length > 0 ? { scannedPages } : {};
    return { title: title || heading, markdown, links, images: [], metadata, format: "pdf", ...scans, warnings };
  });
}

interface Pages {
  contents: PageContent[];
  /** The page number of each of the contents. */
  numbers: number[];
  links: Link[];
  damaged: number[];
}

async function readPages({ pdf, ops }: OpenPdf): Promise<Pages> {
  const pages: Pages = { contents: [], numbers: [], links: [], damaged: [] };
  const seen = new Set<string>();
  let failure: unknown = new Error("It has no pages");
  for (let number = 1; number <= pdf.numPages; number++) {
    try {
      const page = await pdf.getPage(number);
      const content = await readPage(page, ops);
      for (const link of await linksOn(page, content)) {
        if (!seen.has(link.url)) pages.links.push(link);
        seen.add(link.url);
      }
      pages.contents.push(content);
      pages.numbers.push(number);
      page.cleanup();
    } catch (error) {
      failure = error;
      pages.damaged.push(number);
    }
  }
  return pages.contents.length > 0 ? pages : explainFailure(failure);
}

function writePages(contents: PageContent[], numbers: number[]): { markdown: string; heading: string } {
  const pages = contents.map((content, index) => ({ number: numbers[index] ?? 0, blocks: layOutPage(content) }));
  if (pages.every((page) => page.blocks.length === 0)) return { markdown: "", heading: "" };

  repeatHeaders(pages);
  const join = lineJoiner(
    contents.flatMap((page) => page.words.map((word) => word.text)),
    pages.flatMap((page) => page.blocks.filter(isParagraph)),
  );
  const levels = headingLevels(pages.map((page) => page.blocks.filter(isParagraph)));
  mendRunOns(pages, levels);
  const opening = pages[0]?.blocks.filter(isParagraph).filter((paragraph) => levels.has(paragraph)) ?? [];
  return { markdown: writeMarkdown(pages, levels, join), heading: largestOf(opening, join) };
}

function largestOf(headings: Paragraph[], join: JoinLines): string {
  const [largest] = headings.toSorted((a, b) => (b.lines[0]?.size ?? 0) - (a.lines[0]?.size ?? 0));
  return join(largest?.lines ?? []);
}

function isScanned({ words, turnedWords, pictureShare }: PageContent): boolean {
  const text = [...words, ...turnedWords];
  return pictureShare >= SCAN_SHARE && text.length <= MAX_STAMP_WORDS && text.every((word) => word.text.length < 30);
}

/** A status in the page's watermark or in its first and last lines, which the text leaves out if they repeat. */
function stampOn(page: PageContent | undefined): string | undefined {
  const lines = linesOf(page?.words ?? []);
  const edges = [...lines.slice(0, 2), ...lines.slice(-1)].flatMap((line) => phrasesOf(line, 2));
  return statusInLines([page?.slantedText ?? "", ...edges.map(({ text }) => text)]);
}

function plainTextOf(page: PageContent | undefined): string {
  return page ? textOf([...linesOf(page.words), ...turnedLines(page.turnedWords)]) : "";
}
