import { gunzipSync } from "node:zlib";
import { messageOf, SourceboundError } from "../common/errors.js";
import type { Document } from "../state/document.js";
import { decodeText, normalizeLineEnds } from "../text/decode.js";
import { removeInvisible } from "../text/invisible.js";
import { detectBinary, detectText, isGzip } from "./detect-format.js";
import { type Content, type Input, type Reader, unreadable } from "./formats/reader.js";
import { checkSize, LIMITS, megabytes, tooLarge } from "./limits.js";

/** Where the bytes came from. Both are hints; `url` also makes relative links absolute. */
export interface Origin {
  url?: string;
  contentType?: string;
}

const READERS = {
  html: async ({ text, url }) => (await import("./html/read-html.js")).readHtml(text, url),
  pdf: async ({ bytes }) => (await import("./pdf/read-pdf.js")).readPdf(bytes),
  docx: async (input) => (await import("./formats/docx.js")).read(input),
  xlsx: async (input) => (await import("./formats/xlsx.js")).read(input),
  pptx: async (input) => (await import("./formats/pptx.js")).read(input),
  csv: async (input) => (await import("./formats/csv.js")).read(input),
  json: async (input) => (await import("./formats/json.js")).read(input),
  xml: async (input) => (await import("./formats/xml.js")).read(input),
  markdown: async (input) => (await import("./formats/markdown.js")).read(input),
  text: async (input) => (await import("./formats/text.js")).read(input),
} satisfies Record<string, Reader>;

// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code opens with the escape character
const COLOUR_CODE = /\x1b\[[\d;]{0,30}[mK]/g;

export type Format = keyof typeof READERS;

/**
 * Reads a page or file into Markdown, without using the network. The format is told from the bytes.
 *
 * @example
 * const { title, markdown } = await readDocument(await readFile("minutes.docx"));
 */
export async function readDocument(source: Uint8Array | string, origin: Origin = {}): Promise<Document> {
  if (typeof source !== "string" && !(source instanceof Uint8Array)) {
    throw new SourceboundError("usage", "readDocument takes a Uint8Array, a Buffer or a string.");
  }
  checkSize(source.length);
  const name = fileName(origin.url);
  const { format, input, warnings } = open(source, origin, name);
  const content = await readAs(format, input);
  return {
    links: [],
    images: [],
    metadata: {},
    format,
    ...content,
    title: removeInvisible(content.title?.trim() || name),
    markdown: removeInvisible(content.markdown)
      .replace(/^\s*\n/, "")
      .trimEnd(),
    warnings: [...warnings, ...(content.warnings ?? [])],
  };
}

interface Opened {
  format: Format;
  input: Input;
  warnings: string[];
}

function open(source: Uint8Array | string, { url, contentType }: Origin, name: string): Opened {
  function asText(decoded: string, warnings: string[] = []): Opened {
    const text = withoutPasteMarks(decoded);
    return { format: detectText(text, { contentType, name }), input: { bytes: new Uint8Array(), text, url }, warnings };
  }
  if (typeof source === "string") return asText(normalizeLineEnds(source.replace(/^\uFEFF/, "")));

  const bytes = isGzip(source) ? gunzip(source) : source;
  const format = detectBinary(bytes);
  if (format) return { format, input: { bytes, text: "", url }, warnings: [] };
  const { text, doubt } = decodeText(bytes, { contentType });
  return asText(text, doubt ? [doubt] : []);
}

/** Text copied from a terminal keeps its colour codes, and data copied from a chat its code fence. */
function withoutPasteMarks(text: string): string {
  const plain = text.replace(COLOUR_CODE, "");
  const fenced = /^\s*```(?:[ct]sv|jsonl?|xml)\n(.*)\n```$/is.exec(plain.trimEnd())?.[1];
  return fenced === undefined || fenced.includes("\n```") ? plain : fenced;
}

function gunzip(bytes: Uint8Array): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: LIMITS.decompressedBytes });
  } catch (cause) {
    if (cause instanceof RangeError) throw tooLarge(`unpacks to more than ${megabytes(LIMITS.decompressedBytes)}`);
    throw unreadable("The gzip file is damaged or cut short. Get a fresh copy.", cause);
  }
}

async function readAs(format: Format, input: Input): Promise<Content> {
  try {
    return await READERS[format](input);
  } catch (cause) {
    if (cause instanceof SourceboundError) throw cause;
    const detail = messageOf(cause).split("\n")[0]?.slice(0, 200);
    throw unreadable(`The ${format.toUpperCase()} could not be read (${detail}). It may be damaged.`, cause);
  }
}

function fileName(url = ""): string {
  const name = (URL.parse(url)?.pathname ?? url).split("/").findLast(Boolean) ?? "";
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
