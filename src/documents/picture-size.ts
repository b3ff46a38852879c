/** The width and height that a PNG or JPEG picture declares, in pixels. */
export function pictureSize(bytes: Uint8Array): [width: number, height: number] | undefined {
  const file = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (file[0] === 0x89) return file.length < 24 ? undefined : [file.readUInt32BE(16), file.readUInt32BE(20)];
  for (let at = 2; at + 9 < file.length && file[at] === 0xff; at += 2 + file.readUInt16BE(at + 2)) {
    const isFrame = [0xc0, 0xc1, 0xc2].includes(file[at + 1] ?? 0);
    if (isFrame) return [file.readUInt16BE(at + 7), file.readUInt16BE(at + 5)];
  }
  return undefined;
}
