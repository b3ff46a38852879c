import { isUtf8 } from "node:buffer";
import { joinBlocks } from "../escape.js";
import { openingHeading, readFragment } from "../html-fragment.js";
import { readMargins } from "../margins.js";
import { type Content, type Input, isoDate, type LeftOut, warningsOf } from "../reader.js";
import { noteList } from "../rich-text.js";
import { flowHtml } from "./flow.js";
import { readHeader } from "./header.js";
import { findGroup, parseRtf, valueIn } from "./parse.js";
import { INITIAL, plainTextOf } from "./state.js";

export function read({ bytes, text, url }: Input): Content {
  const { root, isWhole } = parseRtf(sourceOf(bytes, text).replace(/^[^{]*/, ""));
  const header = readHeader(root);
  const leftOut: LeftOut = new Set();
  const notes = noteList();
  const marginHtml: string[] = [];
  const body = flowHtml(root, { header, leftOut, margins: marginHtml, addNote: notes.add });
  const { markdown, links } = readFragment(body + notes.html(), url);
  const margins = readMargins(marginHtml);

  const info = findGroup(root, "info");
  const property = (name: string): string | undefined =>
    plainTextOf(findGroup(info, name) ?? [], INITIAL, header).trim() || undefined;
  const time = findGroup(info, "revtim") ?? findGroup(info, "creatim");
  const day = ["yr", "mo", "dy"].map((unit) => String(valueIn(time, unit) ?? "").padStart(2, "0"));
  return {
    title: property("title") ?? openingHeading(markdown),
    markdown: joinBlocks([markdown, margins.markdown]),
    links,
    metadata: { authors: property("author")?.split(/; ?/), published: isoDate(day.join("-")), status: margins.status },
    warnings: [...(isWhole ? [] : ["The RTF is cut short, so its end is missing."]), ...warningsOf(leftOut)],
  };
}

/** RTF is bytes in a code page, but scripts that fill in a template write plain UTF-8 into it. */
function sourceOf(bytes: Uint8Array, text: string): string {
  if (!text && !isUtf8(bytes)) return Buffer.from(bytes).toString("latin1");
  const file = text || Buffer.from(bytes).toString();
  return file.replace(/[\u0080-\uFFFF]/g, (unit) => `{\\uc0\\u${unit.charCodeAt(0)}}`);
}
