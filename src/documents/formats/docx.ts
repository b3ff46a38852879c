import { zipSync } from "fflate";
import mammoth from "mammoth";
import { readBlocks } from "../../text/blocks.js";
import { readFragment } from "./html-fragment.js";
import { readProperties } from "./office.js";
import type { Content, Input } from "./reader.js";
import { openZip, type Zip } from "./zip.js";

const STYLES = [
  "p[style-name='Title'] => h1:fresh",
  "p[style-name^='toc '] => !",
  "p[style-name='Quote'] => blockquote > p:fresh",
  ...["Code", "Source Code", "HTML Preformatted"].map((name) => `p[style-name='${name}'] => pre:separator('\\n')`),
];

export async function read({ bytes, url }: Input): Promise<Content> {
  const zip = openZip(bytes);
  const { title, metadata } = readProperties(zip);
  const { value: html } = await mammoth.convertToHtml(
    { buffer: textPartsOnly(zip) },
    {
      styleMap: STYLES,
      includeEmbeddedStyleMap: false,
      convertImage: mammoth.images.imgElement(async () => ({ src: "" })),
    },
  );
  const { markdown, links } = readFragment(withPlainNotes(html), url);
  const [first] = readBlocks(markdown.slice(0, 1000));
  return { title: title ?? (first?.level ? first.text : undefined), markdown, links, metadata };
}

/** The converter unpacks without any limit, so it gets an archive that has been unpacked within ours. */
function textPartsOnly(zip: Zip): Buffer {
  const parts = zip.names.filter((name) => /\.(xml|rels)$/.test(name));
  return Buffer.from(zipSync(Object.fromEntries(parts.map((name) => [name, zip.read(name) ?? {}])), { level: 0 }));
}

/** Footnotes keep their numbers, without the links there and back. */
function withPlainNotes(html: string): string {
  return html
    .replace(/ ?<a href="#(?:foot|end)note-ref-\d+">↑<\/a>/g, "")
    .replace(/<sup><a href="#(?:foot|end)note-\d+"[^<>]*>\[(\d+)\]<\/a><\/sup>/g, " (note $1)");
}
