import type { Element } from "domhandler";

const MAX_LENGTH = 2000;

export interface Addresses {
  /** An absolute address that is safe to show and follow, or undefined. */
  resolve(reference: string | undefined): string | undefined;
  isOnThisPage(address: string): boolean;
}

export function addressesOf(url: string | undefined, declarations: Element[]): Addresses {
  const page = URL.parse(url ?? "");
  // Only a local file may point at other local files.
  const schemes = page?.protocol === "file:" ? /^(?:https?|mailto|file):$/ : /^(?:https?|mailto):$/;

  function absolute(reference: string | undefined, base: string | undefined): string | undefined {
    if (!reference?.trim() || reference.length > MAX_LENGTH) return undefined;
    const target = URL.parse(reference, base);
    return target && schemes.test(target.protocol) ? target.href : undefined;
  }

  const declared = declarations.find(({ name, attribs }) => name === "base" && attribs.href)?.attribs.href;
  const base = absolute(declared, page?.href) ?? page?.href;
  const anchorPrefix = page && `${page.href.split("#")[0]}#`;
  return {
    resolve: (reference) => absolute(reference, base),
    isOnThisPage: (address) => anchorPrefix !== null && address.startsWith(anchorPrefix),
  };
}
