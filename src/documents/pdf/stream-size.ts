import { constants, inflateSync } from "node:zlib";
import { LIMITS, megabytes, tooLarge } from "../limits.js";

const DICTIONARY_REACH = 1000;

/**
 * pdf.js inflates a stream however large it grows, so the deflated streams are measured first.
 * Pictures are left out: reading text never decodes them.
 */
export function refuseOversizedStreams(bytes: Uint8Array): void {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let room: number = LIMITS.decompressedBytes;
  let start = file.indexOf("stream");
  while (start >= 0) {
    const end = file.indexOf("endstream", start);
    if (end < 0) return;
    const before = file.toString("latin1", Math.max(0, start - DICTIONARY_REACH), start);
    const dictionary = before.slice(before.lastIndexOf(" obj") + 1);
    if (dictionary.includes("/FlateDecode") && !/\/Subtype\s*\/Image\b/.test(dictionary)) {
      const body = start + (file[start + "stream".length] === 0x0d ? "stream\r\n" : "stream\n").length;
      room -= inflatedSize(file.subarray(body, end), room);
    }
    if (room <= 0) throw tooLarge(`unpacks to more than ${megabytes(LIMITS.decompressedBytes)}`);
    start = file.indexOf("stream", end + "endstream".length);
  }
}

function inflatedSize(deflated: Uint8Array, maxOutputLength: number): number {
  try {
    return inflateSync(deflated, { maxOutputLength, finishFlush: constants.Z_SYNC_FLUSH }).length;
  } catch (error) {
    // Anything else is an encrypted or damaged stream, which is for pdf.js to judge.
    return error instanceof RangeError ? Infinity : 0;
  }
}
