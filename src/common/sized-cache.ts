export interface SizedCache<Value> {
  get(key: string): Value | undefined;
  /** Returns the value. One that is larger than the whole cache is not kept. */
  set(key: string, value: Value, size: number): Value;
}

/** Keeps values in memory up to a total size, and drops the oldest first. */
export function createSizedCache<Value>(maxSize: number): SizedCache<Value> {
  const entries = new Map<string, { value: Value; size: number }>();
  let total = 0;

  function drop(key: string): void {
    total -= entries.get(key)?.size ?? 0;
    entries.delete(key);
  }

  return {
    get: (key) => entries.get(key)?.value,
    set(key, value, size) {
      if (size > maxSize) return value;
      drop(key);
      entries.set(key, { value, size });
      total += size;
      for (const oldest of entries.keys()) {
        if (total <= maxSize) break;
        drop(oldest);
      }
      return value;
    },
  };
}
