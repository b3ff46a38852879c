import { gunzipSync } from "node:zlib";
import { messageOf, SourceboundError } from "../common/errors.js";
import type { Document } from "../state/document.js";
import { decodeText, normalizeLineEnds } from "../text/decode.js";
import { removeInvisible } from "../text/invisible.js";
import { detectBinary, detectText, isGzip } from "./detect-format.js";
import { type Content, type EmbeddedFile, type Input, type Reader, unreadable } from "./formats/reader.js";
import { checkSize, LIMITS, megabytes, tooLarge } from "./limits.js";
import { statusOf } from "./status.js";

/** Where the bytes came from. Both are hints; `url` also makes relative links absolute. */
export interface Origin {
  url?: string;
  contentType?: string;
}

const READERS = {
  html: async ({ text, url }) => (await import("./html/read-html.js")).readHtml(text, url),
  pdf: async ({ bytes }) => (await import("./pdf/read-pdf.js")).readPdf(bytes),
  docx: async (input) => (await import("./formats/docx/docx.js")).read(input),
  xlsx: async (input) => (await import("./formats/xlsx.js")).read(input),
  pptx: async (input) => (await import("./formats/pptx.js")).read(input),
  odf: async (input) => (await import("./formats/odf/odf.js")).read(input),
  rtf: async (input) => (await import("./formats/rtf/rtf.js")).read(input),
  epub: async (input) => (await import("./formats/epub.js")).read(input),
  mail: async (input) => (await import("./formats/mail.js")).read(input),
  mhtml: async (input) => (await import("./formats/mail.js")).readArchivedPage(input),
  notebook: async (input) => (await import("./formats/notebook.js")).read(input),
  bibtex: async (input) => (await import("./formats/bibtex.js")).read(input),
  rst: async (input) => (await import("./formats/rst/rst.js")).read(input),
  code: async (input) => (await import("./formats/source-code.js")).read(input),
  csv: async (input) => (await import("./formats/csv.js")).read(input),
  json: async (input) => (await import("./formats/json.js")).read(input),
  xml: async (input) => (await import("./formats/xml.js")).read(input),
  markdown: async (input) => (await import("./formats/markdown.js")).read(input),
  text: async (input) => (await import("./formats/text.js")).read(input),
} satisfies Record<string, Reader>;

// biome-ignore lint/suspicious/noControlCharactersInRegex: a colour code opens with the escape character
const COLOUR_CODE = /\x1b\[[\d;]{0,30}[mK]/g;

export type Format = keyof typeof READERS;

/** In these a "status" near the top is a record's or a variable's, and not the document's. */
const NOT_PROSE = /^(?:csv|json|xlsx|ods|code|bibtex|mbox|feed)$/;
const MAX_WARNINGS = 30;

/** What is left for the files within one document. */
interface Allowance {
  files: number;
  characters: number;
}

/** Reads any format that needs no outside program. */
export function parseDocument(source: Uint8Array | string, origin: Origin): Promise<Document> {
  const allowance = { files: LIMITS.embeddedFiles, characters: LIMITS.decompressedBytes };
  return parse(source, { ...origin, name: fileName(origin.url) }, allowance, 0);
}

async function parse(
  source: Uint8Array | string,
  origin: Origin & { name: string },
  allowance: Allowance,
  depth: number,
): Promise<Document> {
  checkSize(source.length);
  const { url, name } = origin;
  const { format, bytes, text, doubt } = open(source, origin);
  const content = await readAs(format, {
    bytes,
    text,
    url,
    name,
    readEmbedded: (file) => readEmbedded(file, allowance, depth + 1),
  });
  const title = removeInvisible(content.title?.trim() || name);
  const markdown = removeInvisible(content.markdown)
    .replace(/^\s*\n/, "")
    .trimEnd();
  const document = { links: [], images: [], metadata: {}, format, ...content, title, markdown };
  const status = content.metadata?.status ?? (NOT_PROSE.test(document.format) ? undefined : statusOf(title, markdown));
  const warnings = [...new Set([...(doubt ? [doubt] : []), ...(content.warnings ?? [])])];
  if (warnings.length > MAX_WARNINGS)
    warnings.push(`There are ${warnings.splice(MAX_WARNINGS - 1).length} more warnings.`);
  return { ...document, metadata: { ...document.metadata, ...(status && { status }) }, warnings };
}

async function readEmbedded(
  { bytes, name, contentType }: EmbeddedFile,
  allowance: Allowance,
  depth: number,
): ReturnType<Input["readEmbedded"]> {
  if (depth > LIMITS.embeddedDepth || --allowance.files < 0 || allowance.characters < 0) {
    return {
      markdown: "",
      warnings: ["Some embedded files were left out, since there are too many. Save them separately."],
    };
  }
  try {
    const { markdown, warnings } = await parse(bytes, { name, contentType }, allowance, depth);
    allowance.characters -= markdown.length;
    // Its pages are not those of the document around it.
    return {
      markdown: markdown.replace(/^<!-- page \d+ -->\n*/gm, ""),
      warnings: warnings.map((warning) => `${name}: ${warning}`),
    };
  } catch (error) {
    if (!(error instanceof SourceboundError)) throw error;
    return { markdown: "", warnings: [`${name} was left out. ${error.message}`] };
  }
}

interface Opened extends Pick<Input, "bytes" | "text"> {
  format: Format;
  doubt?: string;
}

function open(source: Uint8Array | string, { contentType, name }: Origin & { name: string }): Opened {
  function asText(decoded: string, bytes: Uint8Array, doubt?: string): Opened {
    const text = withoutPasteMarks(decoded);
    const format = detectText(text, { contentType, name });
    // The parts of a message name their own encodings.
    const isMime = (format === "mail" || format === "mhtml") && /charset\s*=/i.test(text);
    return { format, text, bytes, doubt: isMime ? undefined : doubt };
  }
  if (typeof source === "string") return asText(normalizeLineEnds(source.replace(/^\uFEFF/, "")), new Uint8Array());

  const bytes = isGzip(source) ? gunzip(source) : source;
  const format = detectBinary(bytes);
  if (format === "converted")
    throw unreadable("An old Office file or a scan is read only as a file of its own. Save it as one.");
  if (format) return { format, bytes, text: "" };
  const { text, doubt } = decodeText(bytes, { contentType });
  return asText(text, bytes, doubt);
}

/** Text copied from a terminal keeps its colour codes, and data copied from a chat its code fence. */
function withoutPasteMarks(text: string): string {
  const plain = text.replace(COLOUR_CODE, "");
  const fenced = /^\s*```(?:[ct]sv|jsonl?|xml)\n(.*)\n```$/is.exec(plain.trimEnd())?.[1];
  return fenced === undefined || fenced.includes("\n```") ? plain : fenced;
}

export function gunzip(bytes: Uint8Array): Uint8Array {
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

export function fileName(url = ""): string {
  const name = (URL.parse(url)?.pathname ?? url).split("/").findLast(Boolean) ?? "";
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}
