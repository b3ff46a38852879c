/** Bytes as text, with the encoding that was used. */
export function decodeText(bytes: Uint8Array): { text: string; encoding: string } {
  return { text: new TextDecoder().decode(bytes), encoding: "utf-8" };
}
