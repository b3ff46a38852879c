// Pages whose text is elsewhere: in a frame, or on further pages.
import { uniqueBy } from "../../common/arrays.js";
import { messageOf, SourceboundError } from "../../common/errors.js";
import type { Document, Page } from "../../state/document.js";
import { pageMarker } from "../../text/blocks.js";
import { plainText } from "../../text/inline.js";
import { siteOf, urlKey } from "../../text/url.js";

/** Reads one address by itself, under every rule of the run. */
type ReadPart = (address: string) => Promise<Page>;

const MAX_FRAMES = 3;
const MAX_PAGES = 10;
/** Room for a heading and a sentence or two. */
const MAX_WRAPPER_LENGTH = 300;

/** Whether the page is little more than a wrapper around what it points to. */
export function isFrame({ markdown, metadata }: Document): boolean {
  return metadata.continuesAt !== undefined && plainText(markdown.slice(0, 10_000)).length <= MAX_WRAPPER_LENGTH;
}

/** The page, or what its frame shows. That is cited by its own address, since a frame may show another site. */
export async function readThroughFrames(address: string, read: ReadPart): Promise<Page> {
  let page = await read(address);
  for (let depth = 0; isFrame(page.document); depth++) {
    if (depth === MAX_FRAMES) throw new SourceboundError("unreadable", `Its frames nest more than ${MAX_FRAMES} deep.`);
    const { title, format, metadata } = page.document;
    const target = metadata.continuesAt ?? "";
    const framed = await read(withLoginOf(address, target)).catch((cause: unknown) => {
      if (!(cause instanceof SourceboundError)) throw cause;
      if (hasOwnText(page)) return undefined;
      throw new SourceboundError(cause.code, `Its text is in a frame. ${cause.message}`, { cause });
    });
    if (!framed) break;
    // The short first page of an article looks like a wrapper too, and must not be lost.
    if (hasOwnText(page) && siteOf(target) === siteOf(page.url) && framed.document.format === format) break;
    page = { ...framed, document: { ...framed.document, title: framed.document.title || title } };
  }
  return page;
}

function hasOwnText({ document }: Page): boolean {
  return document.markdown.split("\n").some((line) => line.trim() && !line.startsWith("#"));
}

/** The page that was read at `address`, with its further pages. What cannot be had, even for an abort, costs a warning. */
export async function readFurtherPages(
  first: Page,
  address: string,
  read: ReadPart,
  signal?: AbortSignal,
): Promise<Page> {
  const pages = [first];
  const hasRead = (url: string): boolean => pages.some((page) => urlKey(page.url) === urlKey(url));
  let warning: string | undefined;
  for (let next = first.document.metadata.continuesAt; next && !hasRead(next); ) {
    try {
      if (pages.length === MAX_PAGES) throw new SourceboundError("too-large", `The limit is ${MAX_PAGES} pages.`);
      const page = await readOnSiteOf(first, withLoginOf(address, next), read);
      // Past its last page, a site often shows the first or the last again.
      if (hasRead(page.url) || pages.some(({ document }) => document.markdown === page.document.markdown)) break;
      pages.push(page);
      next = page.document.metadata.continuesAt;
    } catch (error) {
      if (!(error instanceof SourceboundError || signal?.aborted)) throw error;
      const reason = signal?.aborted ? "There was no time left." : messageOf(error);
      warning = `It goes on after page ${pages.length}, and the rest was not read. ${reason}`;
      break;
    }
  }
  return { ...first, document: joined(first.document, pages.slice(1), warning) };
}

/** The text is cited under the first page's address, so it must be that site's. */
async function readOnSiteOf(first: Page, address: string, read: ReadPart): Promise<Page> {
  const page = siteOf(address) === siteOf(first.url) ? await read(address) : undefined;
  if (!page || siteOf(page.url) !== siteOf(first.url)) throw new SourceboundError("refused", "It is on another site.");
  if (page.document.format !== first.document.format)
    throw new SourceboundError("refused", "It is another kind of file.");
  return page;
}

function joined(first: Document, rest: Page[], warning: string | undefined): Document {
  const all = [first, ...rest.map(({ document }) => document)];
  const { continuesAt: _, ...metadata } = first.metadata;
  const further = rest.flatMap(({ document }, i) => [pageMarker(i + 2), document.markdown]);
  return {
    ...first,
    metadata,
    markdown: [first.markdown, ...further].join("\n\n"),
    links: uniqueBy(
      all.flatMap(({ links }) => links),
      ({ url }) => url,
    ),
    images: uniqueBy(
      all.flatMap(({ images }) => images),
      ({ url }) => url,
    ),
    warnings: [...new Set([...all.flatMap(({ warnings }) => warnings), ...(warning ? [warning] : [])])],
  };
}

/** As on a redirect: the user's name and password go to their own origin, and a page cannot supply any. */
function withLoginOf(given: string, address: string): string {
  const [from, to] = [URL.parse(given), URL.parse(address)];
  if (!from || !to) return address;
  to.username = to.origin === from.origin ? from.username : "";
  to.password = to.origin === from.origin ? from.password : "";
  return to.href;
}
