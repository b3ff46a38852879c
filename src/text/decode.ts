import { isAscii, isUtf8 } from "node:buffer";
import { decodeLegacy, guessCodePage } from "./code-pages.js";

export interface Decoded {
  /** Without a byte-order mark, and with "\n" for every line end. */
  text: string;
  encoding: string;
  /** A warning, when the encoding had to be guessed or some bytes did not fit it. */
  doubt?: string;
}

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-32le", [0xff, 0xfe, 0, 0]],
  ["utf-32be", [0, 0, 0xfe, 0xff]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

// Browsers stop at 1,024 bytes but start over when they meet a later <meta>, so real pages have those.
const SAMPLE_BYTES = 16_384;
const DECLARATION = /^\s*<\?xml\s[^<>]*?encoding\s*=\s*["']([\w:.-]+)|<meta\s[^<>]*?charset\s*=[\s"']*([\w:.-]+)/i;

const SEQUENCE_OR_STRAY = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xf4][\x80-\xbf]{2,3}|[\xe0-\xf4][\x80-\xbf]$|([\x80-\xff])/g;

/** Bytes as text. Trusted in turn: a byte-order mark, well-formed Unicode, HTTP's charset, the text's own, a guess. */
export function decodeText(bytes: Uint8Array, { contentType = "" }: { contentType?: string } = {}): Decoded {
  const known = markedEncoding(bytes) ?? unmarkedUtf16(bytes) ?? statedEncoding(bytes, contentType);
  const encoding = known ?? guessCodePage(bytes);
  const decoded = encoding === "utf-8" ? decodeUtf8(bytes) : decodeLegacy(bytes, encoding);
  // Joined files have marks within, and DOS ended a file with Ctrl-Z.
  const joined = decoded.replaceAll("\uFEFF", "");
  const text = normalizeLineEnds(joined.endsWith("\x1a") ? joined.slice(0, -1) : joined);

  const wayOut = "If letters look wrong, save it as UTF-8.";
  if (!known) return { text, encoding, doubt: `The text names no encoding and was read as ${encoding}. ${wayOut}` };
  const fits = encoding === "utf-8" ? isUtf8(bytes) : !text.includes("\uFFFD");
  return fits ? { text, encoding } : { text, encoding, doubt: `Some bytes are not valid ${encoding}. ${wayOut}` };
}

export function normalizeLineEnds(text: string): string {
  // "\r\r\n" is what Windows makes of a "\r\n" written in text mode.
  return text.replace(/\r\r?\n|\r/g, "\n");
}

/** A stray byte in UTF-8 nearly always comes from text that was pasted in from Windows. */
function decodeUtf8(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(bytes)) return buffer.toString();
  const mended = buffer.toString("latin1").replace(SEQUENCE_OR_STRAY, (sequence, stray?: string) => {
    return stray
      ? Buffer.from(decodeLegacy(Buffer.from(stray, "latin1"), "windows-1252")).toString("latin1")
      : sequence;
  });
  return Buffer.from(mended, "latin1").toString();
}

function markedEncoding(bytes: Uint8Array): string | undefined {
  return BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte))?.[0];
}

/** In UTF-16, spaces, digits and line ends have a zero byte beside them, and always on the same side. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const units = Math.floor(Math.min(bytes.length, SAMPLE_BYTES) / 2);
  let little = 0;
  let big = 0;
  for (let i = 0; i < units * 2; i += 2) {
    if (bytes[i] !== 0 && bytes[i + 1] === 0) little++;
    if (bytes[i] === 0 && bytes[i + 1] !== 0) big++;
  }
  if (Math.max(little, big) < Math.max(2, units * 0.02, Math.min(little, big) * 3)) return undefined;
  return little > big ? "utf-16le" : "utf-16be";
}

function statedEncoding(bytes: Uint8Array, contentType: string): string | undefined {
  const ascii = isAscii(bytes);
  // Other encodings almost never form valid UTF-8 by chance, while labels are often stale.
  if (!ascii && isUtf8(bytes)) return "utf-8";
  if (ascii) return bytes.includes(0x1b) && Buffer.from(bytes).includes("\x1b$B") ? "iso-2022-jp" : "utf-8";

  const head = Buffer.from(bytes.subarray(0, SAMPLE_BYTES)).toString("latin1");
  const [, inXml, inMeta] = DECLARATION.exec(head.replace(/<!--.*?(?:-->|$)/gs, "")) ?? [];
  const sent = encodingNamed(/charset\s*=[\s"']*([\w:.-]+)/i.exec(contentType)?.[1]);
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  const declared = encodingNamed(inXml ?? inMeta)?.replace(/^utf-16.*/, "utf-8");
  const legacy = [sent, declared].find((encoding) => encoding && encoding !== "utf-8");
  return legacy ?? (isMostlyUtf8(bytes) ? "utf-8" : undefined);
}

function encodingNamed(label: string | undefined): string | undefined {
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}

/** UTF-8 with a stray byte, or cut short within a character. */
function isMostlyUtf8(bytes: Uint8Array): boolean {
  let whole = 0;
  let broken = 0;
  for (const character of new TextDecoder().decode(bytes.subarray(0, 1_000_000), { stream: true })) {
    if (character === "\uFFFD") broken++;
    else if (character > "\x7f") whole++;
  }
  return whole > broken * 2;
}
