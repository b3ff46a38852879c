import { SourceboundError } from "../../common/errors.js";
import type { Head } from "./send.js";

const MEDIA = /^(image|audio|video|font|model)\//;
const PACKED =
  /^application\/(x-|vnd\.)?(zip|gzip|tar|gtar|bzip2|xz|zstd|7z|rar|wasm|java-archive|iso9660|msdownload|msdos-program|msi|executable|apple-diskimage|android\.package|debian|rpm|ogg|font)\b/;
const PACKED_DOCUMENT = /\.(docx|xlsx|pptx|(?<!\.tar\.)gz)\b/i;
const TEXTUAL = /^text\/|[/+](xml|json)$/;
/** Zip (as Office files are), gzip, older Office files, and the byte-order marks of UTF-16. */
const DOCUMENT_STARTS = ["504b", "1f8b", "d0cf", "fffe", "feff"];

export function mediaTypeOf(headers: Headers): string {
  return headers.get("content-type")?.split(";")[0]?.trim().toLowerCase() ?? "";
}

/** Drops a reply whose type says that it holds no text, before any of its body is read. */
export function refuseJunkType({ url, headers }: Head): void {
  const type = mediaTypeOf(headers);
  // Office files are zip archives, and some servers label them so. One gzipped file can be read too.
  const isDocument = type.includes("zip") && PACKED_DOCUMENT.test(`${url} ${headers.get("content-disposition")}`);
  if (MEDIA.test(type) || (PACKED.test(type) && !isDocument)) {
    throw new SourceboundError("unreadable", `It is not a document (${type.slice(0, 60)}).`);
  }
}

export function isPdf(start: Buffer): boolean {
  return start.includes("%PDF-");
}

/** Drops a reply of a vague type whose first bytes are neither text nor a document. */
export function refuseJunkStart(start: Buffer, headers: Headers): void {
  if (TEXTUAL.test(mediaTypeOf(headers)) || isPdf(start) || DOCUMENT_STARTS.includes(start.toString("hex", 0, 2)))
    return;
  const controls = start.filter((byte) => (byte > 0 && byte < 9) || (byte > 13 && byte < 27)).length;
  // Single zero bytes are normal in UTF-16.
  if (controls > start.length * 0.03 || start.includes(Buffer.alloc(8))) {
    throw new SourceboundError("unreadable", "It is binary data, not a document.");
  }
}
