import { promisify } from "node:util";
import { brotliDecompress, constants, inflateRaw, unzip } from "node:zlib";
import { SourceboundError } from "../../common/errors.js";
import { megabytes } from "../../documents/limits.js";

export const ACCEPT_ENCODING = "gzip, br";

export interface BodyRules {
  /** Holds both as sent and once decompressed. */
  maxBytes: number;
  /** Keep the first `maxBytes` of a longer body instead of refusing it. */
  truncate?: boolean;
  /** Sees the first bytes, and throws to drop the rest. */
  screen?: (start: Buffer, headers: Headers) => void;
}

const START_BYTES = 1024;

function tooLarge(maxBytes: number): SourceboundError {
  const limit = maxBytes >= 1e6 ? megabytes(maxBytes) : `${maxBytes.toLocaleString("en")} bytes`;
  return new SourceboundError("too-large", `The download is larger than the limit of ${limit}.`);
}

/** Reads a body, stopping as soon as it is known to break the rules. */
export async function readBody(body: AsyncIterable<Buffer>, headers: Headers, rules: BodyRules): Promise<Buffer> {
  const { maxBytes, truncate, screen } = rules;
  if (!truncate && Number(headers.get("content-length")) > maxBytes) throw tooLarge(maxBytes);
  const encoding = /gzip|deflate|br/.exec(headers.get("content-encoding")?.toLowerCase() ?? "")?.[0];
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of body) {
    chunks.push(chunk);
    const completesStart = size < START_BYTES && size + chunk.length >= START_BYTES;
    size += chunk.length;
    if (completesStart && !encoding) screen?.(Buffer.concat(chunks, START_BYTES), headers);
    if (size > maxBytes && truncate) break;
    if (size > maxBytes) throw tooLarge(maxBytes);
  }
  const sent = Buffer.concat(chunks, Math.min(size, maxBytes));
  // Text shrinks about tenfold, so this leaves room for the whole of a file that is only cut afterwards.
  const bytes = encoding && size > 0 ? await decompress(sent, encoding, truncate ? maxBytes * 20 : maxBytes) : sent;
  if (encoding || size < START_BYTES) screen?.(bytes.subarray(0, START_BYTES), headers);
  return bytes.subarray(0, maxBytes);
}

async function decompress(bytes: Buffer, encoding: string, maxOutputLength: number): Promise<Buffer> {
  try {
    if (encoding === "br") return await promisify(brotliDecompress)(bytes, { maxOutputLength });
    // As browsers do, accept deflate without its header and gzip without its trailer.
    const isRaw = encoding === "deflate" && ((bytes[0] ?? 0) & 0x0f) !== 8;
    return await promisify(isRaw ? inflateRaw : unzip)(bytes, { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH });
  } catch (cause) {
    if (cause instanceof RangeError) throw tooLarge(maxOutputLength);
    throw new SourceboundError("unreadable", `The reply is not the ${encoding} data that it claims to be.`, { cause });
  }
}
