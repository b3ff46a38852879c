/** An embedding at a byte a dimension, which ranks as well as four do. Only its direction counts. */
export type Vector = Int8Array;

export function quantize(values: number[]): Vector {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value)), 0) || 1;
  return Int8Array.from(values, (value) => Math.round((127 * value) / largest));
}

export function cosine(a: Vector, b: Vector): number {
  let [product, squareA, squareB] = [0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    const x = a[i] ?? 0;
    const y = b[i] ?? 0;
    product += x * y;
    squareA += x * x;
    squareB += y * y;
  }
  return product === 0 ? 0 : product / Math.sqrt(squareA * squareB);
}

export function toBytes(vector: Vector): Buffer {
  return Buffer.from(vector.buffer, vector.byteOffset, vector.length);
}

export function fromBytes(bytes: Uint8Array): Vector {
  return new Int8Array(bytes);
}
