import type { Element } from "domhandler";
import { DomUtils } from "htmlparser2";
import type { Addresses } from "./addresses.js";
import type { ContentNode } from "./content-nodes.js";
import { isHidden } from "./hidden.js";
import type { ParsedPage } from "./parse.js";

/** A page with more text than this is no mere holder of a frame. */
const MAX_AROUND_FRAME = 200;
const MIN_FRAME_PIXELS = 100;
const MAX_PAGE = 100;
const PAGE_PARAMETER = /^(?:page|paged|pagenum|page_no|pg|pn|seite|pagina|part|start|offset)$/i;
const PAGE_IN_PATH = /(?:[/_,.-]?(?:page|part|seite|p)[/_-]?|[/_,-]|(?<=[a-z]))(\d{1,3})$/i;
const NEXT_PAGE = /next page|page \d|continue|read on|nächste seite|page suivante|página siguiente|次のページ|下一页/i;

/** The address of the frame that holds all of a page's content. */
export function loneFrame(
  { declarations }: ParsedPage,
  content: ContentNode,
  addresses: Addresses,
): string | undefined {
  if (content.text > MAX_AROUND_FRAME) return undefined;
  const frames = declarations.filter((element) => /^i?frame$/.test(element.name) && isInView(element));
  const named = frames.filter(({ attribs }) => /main|content|body/i.test(attribs.name ?? ""));
  const [frame, another] = frames.length > 1 ? named : frames;
  return another ? undefined : webAddress(addresses.resolve(frame?.attribs.src));
}

function isInView(frame: Element): boolean {
  const { src, width, height } = frame.attribs;
  if (!src || [width, height].some((size) => size && Number(size) < MIN_FRAME_PIXELS)) return false;
  for (let at: Element | null = frame; at; at = at.parent as Element | null) {
    if (at.name === "noscript" || (at.name !== "body" && isHidden(at, new Set()))) return false;
  }
  return true;
}

/** Where an article goes on. Blogs and manuals also call their next post or chapter "next", and those are other texts. */
export function nextPage(
  { declarations }: ParsedPage,
  content: ContentNode,
  addresses: Addresses,
  url = "",
): string | undefined {
  const here = URL.parse(url);
  // The next page of a list of links is just more links.
  if (!here || content.linkText > content.text / 2) return undefined;
  for (const link of declarations.filter(({ attribs }) => /(?:^|\s)next(?:\s|$)/i.test(attribs.rel ?? ""))) {
    const next = URL.parse(webAddress(addresses.resolve(link.attribs.href)) ?? "");
    if (!next || next.host !== here.host || next.pathname + next.search === here.pathname + here.search) continue;
    if (follows(next, here) || NEXT_PAGE.test(DomUtils.textContent(link))) return next.href;
  }
  return undefined;
}

function follows(next: URL, here: URL): boolean {
  const [from, to] = [here, next].map(({ pathname }) => pathname.replace(/(?:\/index)?\.[a-z]{3,5}$|\/$/i, "")) as [
    string,
    string,
  ];
  const changed = [...next.searchParams].filter(([name, value]) => here.searchParams.get(name) !== value);
  if (from === to)
    return changed.every(([name, value]) => PAGE_PARAMETER.test(name) || (name === "p" && Number(value) < MAX_PAGE));
  const [own, its] = [PAGE_IN_PATH.exec(from), PAGE_IN_PATH.exec(to)];
  if (!its) return from !== "" && to.startsWith(from) && /^[/_-]cont/.test(to.slice(from.length));
  const stem = to.slice(0, its.index);
  if (stem === from) return Number(its[1]) <= 2;
  return (
    own !== null &&
    stem === from.slice(0, own.index) &&
    Number(its[1]) === Number(own[1]) + 1 &&
    Number(its[1]) < MAX_PAGE
  );
}

function webAddress(address: string | undefined): string | undefined {
  return address?.startsWith("http") ? address : undefined;
}
