import type { Link } from "../../state/document.js";
import { oneLine } from "../../text/format.js";
import type { Addresses } from "./addresses.js";
import type { ContentNode } from "./content-nodes.js";

const MIN_PIXELS = 50;
const MAX_ALT = 300;
const DECORATION = /\b(?:avatar|icon|emoji|logo|spinner)\b/i;

/** The figure that an `<img>` shows, or undefined for an icon, a spacer or a tracking pixel. */
export function imageOf({ attributes }: ContentNode, addresses: Addresses): Link | undefined {
  const isTiny = [attributes.width, attributes.height].some((size) => size && Number(size) < MIN_PIXELS);
  if (isTiny || attributes.role === "presentation" || DECORATION.test(attributes.class ?? "")) return undefined;

  // On a page that loads its pictures late, `src` is a placeholder.
  const url =
    addresses.resolve(attributes["data-src"] ?? attributes["data-lazy-src"] ?? attributes["data-original"]) ??
    addresses.resolve(attributes.src) ??
    addresses.resolve((attributes.srcset ?? attributes["data-srcset"])?.trim().split(/,?\s/, 1)[0]);
  if (!url || url.startsWith("mailto:")) return undefined;
  return { url, text: oneLine(attributes.alt?.slice(0, MAX_ALT) ?? "") };
}
