import { inflateRawSync } from "node:zlib";
import { SourceboundError } from "../../common/errors.js";
import { LIMITS, megabytes, tooLarge } from "../limits.js";
import { unreadable } from "./reader.js";

export interface Zip {
  names: string[];
  read(name: string): Uint8Array | undefined;
}

interface Entry {
  encrypted: boolean;
  deflated: boolean;
  packedSize: number;
  offset: number;
}

const ENTRY = 0x02014b50;
const IN_ZIP64_FIELD = 0xffffffff;

/**
 * Opens an archive whose parts are unpacked on demand, from one allowance. The libraries trust the sizes
 * that an archive declares, which is just what a zip bomb lies about; zlib stops at the real limit.
 */
export function openZip(bytes: Uint8Array): Zip {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const entries = orDamaged(() => listEntries(file));
  const overflow = `unpacks to more than ${megabytes(LIMITS.decompressedBytes)}`;
  let allowance: number = LIMITS.decompressedBytes;

  function unpack({ encrypted, deflated, packedSize, offset }: Entry): Uint8Array {
    if (encrypted) throw unreadable("This file is encrypted. Save a copy without the password.");
    const start = offset + 30 + file.readUInt16LE(offset + 26) + file.readUInt16LE(offset + 28);
    const packed = file.subarray(start, start + packedSize);
    try {
      const part = deflated ? inflateRawSync(packed, { maxOutputLength: allowance }) : packed;
      allowance -= part.length;
      if (allowance <= 0) throw tooLarge(overflow);
      return part;
    } catch (error) {
      throw error instanceof RangeError ? tooLarge(overflow) : error;
    }
  }

  return {
    names: [...entries.keys()],
    read(name) {
      const entry = entries.get(name);
      return entry && orDamaged(() => unpack(entry));
    },
  };
}

function listEntries(file: Buffer): Map<string, Entry> {
  const end = file.lastIndexOf("PK\x05\x06");
  if (end < 0) throw new Error("The archive has no directory.");
  let at = file.readUInt32LE(end + 16);
  if (at === IN_ZIP64_FIELD) at = Number(file.readBigUInt64LE(file.lastIndexOf("PK\x06\x06") + 48));

  const entries = new Map<string, Entry>();
  while (file.readUInt32LE(at) === ENTRY) {
    const extraAt = at + 46 + file.readUInt16LE(at + 28);
    const commentAt = extraAt + file.readUInt16LE(at + 30);
    const sizes = [24, 20, 42].map((field) => file.readUInt32LE(at + field));
    const [, packedSize = 0, offset = 0] = widen(sizes, file.subarray(extraAt, commentAt));
    entries.set(file.toString("utf8", at + 46, extraAt).replaceAll("\\", "/"), {
      encrypted: (file.readUInt16LE(at + 8) & 1) === 1,
      deflated: file.readUInt16LE(at + 10) !== 0,
      packedSize,
      offset,
    });
    at = commentAt + file.readUInt16LE(at + 32);
  }
  return entries;
}

/** Streaming writers keep even small numbers in the entry's ZIP64 field, in this same order. */
function widen(sizes: number[], extra: Buffer): number[] {
  if (!sizes.includes(IN_ZIP64_FIELD)) return sizes;
  let field = 0;
  while (extra.readUInt16LE(field) !== 1) field += 4 + extra.readUInt16LE(field + 2);
  let taken = 0;
  return sizes.map((size) => (size === IN_ZIP64_FIELD ? Number(extra.readBigUInt64LE(field + 4 + 8 * taken++)) : size));
}

function orDamaged<T>(work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (cause instanceof SourceboundError) throw cause;
    throw unreadable("This Office or ZIP file is damaged or cut short. Get a fresh copy.", cause);
  }
}
