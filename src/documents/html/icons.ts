import { type Element, isTag } from "domhandler";
import { DomUtils } from "htmlparser2";
import { oneLine } from "../../text/format.js";
import { tickBox } from "../symbol-fonts.js";

/** A longer label describes a picture, or is a message meant only for machines. */
const MAX_LABEL = 40;
const MAX_ICON_PIXELS = 50;
const MAX_ELEMENTS = 12;
const FOR_SCREEN_READERS = /sr-only|visually-?hidden|screen-?reader|show-for-sr|offscreen/i;
const ICON_NAME = /icon|emoji|tick|check|cross|\b(?:yes|no|fa[srlb]?|bi)\b/i;
const TICK = /(?:^|[\s/#_-])(?:check(?:mark)?|tick)(?:$|[\s._-])/i;
const CROSS = /(?:^|[\s/#_-])(?:times|xmark|x-mark|cross|close|x(?=$|\s|-circle|-lg))(?:$|[\s._-])/i;
const VERDICT = /^(?:[✓✔✗✘✅❌]|(?:yes|no|not|partial|true|false|included|supported|available|tick|check|cross)\b)/i;

/** What the icon in a table's cell says, and the element that shows it. */
export function iconIn(cell: Element): { label: string; element: Element } | undefined {
  const elements = cell.children.filter(isTag);
  for (const element of elements) {
    if (elements.length > MAX_ELEMENTS) return undefined;
    if (element.attribs.hidden === undefined) elements.push(...element.children.filter(isTag).slice(0, MAX_ELEMENTS));
  }
  const shown = elements.filter(
    ({ attribs }) => attribs.hidden === undefined && !/display: ?none/.test(attribs.style ?? ""),
  );
  const isBare = (element: Element): boolean => DomUtils.textContent(element).trim() === "";
  for (const labelOf of [statedLabel, drawnSign]) {
    for (const element of isBare(cell) ? [...shown, cell] : shown) {
      const label = oneLine(labelOf(element) ?? "");
      if (label && label.length <= MAX_LABEL) return { label, element };
    }
  }
  return undefined;
}

function statedLabel(element: Element): string | undefined {
  const { name, attribs } = element;
  if (name === "input")
    return /^(?:checkbox|radio)$/i.test(attribs.type ?? "") ? tickBox("checked" in attribs) : undefined;
  if (name === "img") return isIcon(element) ? attribs.alt || attribs.title || attribs["aria-label"] : undefined;
  if (name === "a" || name === "button") return undefined;
  const text = DomUtils.textContent(element).trim();
  if (FOR_SCREEN_READERS.test(attribs.class ?? "")) return text;
  return /\d/.test(text) ? undefined : (attribs["aria-label"] ?? attribs.title);
}

function isIcon({ attribs: { width, height, alt = "", src = "", class: classes = "" } }: Element): boolean {
  if (width || height) return Number.parseInt(width ?? height ?? "", 10) < MAX_ICON_PIXELS;
  return VERDICT.test(alt) || ICON_NAME.test(`${classes} ${src.slice(-60)}`);
}

/** An icon with no label is known by its name. */
function drawnSign({ name, attribs }: Element): string | undefined {
  if (!/^(?:i|span|svg|img|td)$/.test(name)) return undefined;
  const names = `${attribs.class ?? ""} ${attribs.href ?? ""} ${attribs.src?.slice(-40).split("/").at(-1) ?? ""}`;
  const [isTick, isCross] = [TICK.test(names), CROSS.test(names)];
  if (isTick === isCross || /\b(?:no|not|off|outline|blank|disabled|inactive)\b/.test(names)) return undefined;
  return isTick ? "✓" : "✗";
}
