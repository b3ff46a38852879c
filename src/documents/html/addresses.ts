import { isWithin } from "../../text/url.js";
import type { ParsedPage } from "./parse.js";

const MAX_LENGTH = 2000;

export interface Addresses {
  /** An absolute address that is safe to show and follow, or undefined. */
  resolve(reference: string | undefined): string | undefined;
  /** Whether it only points to a place on this page. */
  isAnchor(reference: string | undefined): boolean;
  isOffSite(reference: string | undefined): boolean;
}

export function addressesOf({ declarations, size }: ParsedPage, url: string | undefined): Addresses {
  const page = URL.parse(url ?? "");
  // Only a local file may point at other local files.
  const schemes = page?.protocol === "file:" ? /^(?:https?|mailto|file):$/ : /^(?:https?|mailto):$/;
  // Otherwise a long base address under many short links would grow a page a hundredfold.
  let room = 100_000 + 10 * size;

  function absolute(reference: string | undefined, base: string | undefined): string | undefined {
    if (!reference?.trim() || reference.length > MAX_LENGTH || room < 0) return undefined;
    const target = URL.parse(reference, base);
    room -= target?.href.length ?? 0;
    return target && schemes.test(target.protocol) ? target.href : undefined;
  }

  const declared = declarations.find(({ name, attribs }) => name === "base" && attribs.href)?.attribs.href;
  const base = absolute(declared, page?.href) ?? page?.href;
  const anchorPrefix = `${page?.href.split("#")[0]}#`;
  const sites = page?.hostname ? [page.hostname.replace(/^www\./, "")] : [];
  return {
    resolve: (reference) => absolute(reference, base),
    isAnchor: (reference = "") =>
      reference.startsWith("#") ||
      (reference.includes("#") && Boolean(absolute(reference, base)?.startsWith(anchorPrefix))),
    isOffSite: (reference = "") => /^https?:/.test(reference) && !isWithin(reference, sites),
  };
}
