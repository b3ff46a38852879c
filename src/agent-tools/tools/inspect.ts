import { z } from "zod";
import { Paging, pageOf } from "../../documents/excerpt.js";
import { allLinks, type PageLink } from "../../documents/html/all-links.js";
import { openStore } from "../../store/store.js";
import { decodeText } from "../../text/decode.js";
import { counted, shorten } from "../../text/format.js";
import { siteOf } from "../../text/url.js";
import { createFetcher, type Fetcher } from "../../tools/fetch/fetcher.js";
import { extentOf, RETRACTED, type ReplyPart } from "../reply.js";
import { defineTool } from "../tool.js";

const InspectRequest = z.strictObject({
  url: z.string().trim().min(1).max(8000).describe("An http(s) address"),
  show: z.enum(["status", "metadata", "links"]).optional().describe("By default status, which fetches no body"),
  links: z.enum(["internal", "external", "resources"]).optional().describe("Only links of this kind"),
  offset: Paging.shape.offset,
});
type Inspection = z.infer<typeof InspectRequest> & { fetcher: Fetcher; signal: AbortSignal };

const MAX_PAGE_BYTES = 10_000_000;
const MEDIA_TYPE = /^[a-z]{1,12}\/[\w.+-]{1,80}(?=\s*(?:;|$))/;

export const inspectTool = defineTool({
  name: "inspect",
  title: "Inspect a URL",
  description:
    "Learn about a URL without reading it: its status, type and size; its metadata (title, authors, date, DOI, Open Graph, JSON-LD); or all its links, menus included: internal, external, or resources such as images and scripts.",
  effect: "reads",
  isOpenWorld: true,
  schema: InspectRequest,
  async run(request, { setup: { settings }, signal }) {
    const fetcher = createFetcher({ settings, store: await openStore(settings) });
    const views = { status: statusPart, metadata: metadataPart, links: linksPart };
    return [await views[request.show ?? (request.links ? "links" : "status")]({ ...request, fetcher, signal })];
  },
});

async function statusPart({ url, fetcher, signal }: Inspection): Promise<ReplyPart> {
  const head = await fetcher.inspect(url, { signal });
  const header = {
    source: head.url,
    status: String(head.status),
    // The site words this header, so only a well-formed type is repeated.
    type: MEDIA_TYPE.exec(head.contentType.toLowerCase())?.[0] ?? "unknown",
    size: head.size === undefined ? "unknown" : counted(head.size, "byte"),
    next: head.status < 300 ? "Call read for its text." : "It cannot be read. Use search to find another source.",
  };
  return { header };
}

async function metadataPart({ url, offset, fetcher, signal }: Inspection): Promise<ReplyPart> {
  const page = await fetcher.read(url, { signal });
  const { title, format, markdown, metadata } = page.document;
  const { openGraph, jsonLd, ...plain } = metadata;
  const facts = Object.entries({ title, format, characters: markdown.length, ...plain, openGraph, jsonLd });
  const lines = facts.flatMap(([name, value]) => (value === undefined ? [] : `${name}: ${JSON.stringify(value)}`));
  const shown = pageOf(lines.join("\n"), { offset });
  const header = { source: page.url, ...extentOf(shown, "inspect"), warning: metadata.retracted && RETRACTED };
  return { header, text: shown.text };
}

async function linksPart(inspection: Inspection): Promise<ReplyPart> {
  const { url, links } = await linksAt(inspection);
  const kinds = InspectRequest.shape.links.unwrap().options;
  const ofKind = (kind: string): PageLink[] => links.filter((link) => link.kind === kind);
  const groups = (inspection.links ? [inspection.links] : kinds).flatMap((kind) => {
    const lines = ofKind(kind).map((link) => `- ${link.url} ${shorten(link.text, 100)}`);
    return lines.length > 0 ? [`${kind}:`, ...lines] : [];
  });
  const shown = pageOf(groups.join("\n"), inspection);
  const counts = kinds.map((kind) => `${ofKind(kind).length} ${kind}`).join(", ");
  return { header: { source: url, links: counts, ...extentOf(shown, "inspect") }, text: shown.text };
}

async function linksAt({ url, fetcher, signal }: Inspection): Promise<{ url: string; links: PageLink[] }> {
  // A read page keeps only the links of its main content.
  if (/html/i.test((await fetcher.inspect(url, { signal })).contentType)) {
    const file = await fetcher.download(url, { signal, maxBytes: MAX_PAGE_BYTES });
    return { url: file.url, links: allLinks(decodeText(file.bytes, file).text, file.url) };
  }
  const page = await fetcher.read(url, { signal });
  const links = page.document.links.map(
    (link): PageLink => ({ ...link, kind: siteOf(link.url) === siteOf(page.url) ? "internal" : "external" }),
  );
  const images = page.document.images.map((image): PageLink => ({ ...image, kind: "resources" }));
  return { url: page.url, links: [...links, ...images] };
}
