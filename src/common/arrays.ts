/** Batches of at most `maxSize`, and of even size, so that the last is not a stub. */
export function splitArray<T>(items: T[], maxSize: number): T[][] {
  const count = Math.ceil(items.length / maxSize);
  const size = Math.ceil(items.length / count);
  const batches: T[][] = [];
  for (let start = 0; start < items.length; start += size) batches.push(items.slice(start, start + size));
  return batches;
}

/** The first of each list, then the second of each, and so on. */
export function interleave<T>(lists: T[][]): T[] {
  const longest = Math.max(0, ...lists.map((list) => list.length));
  const mixed: T[] = [];
  for (let rank = 0; rank < longest; rank++) {
    for (const list of lists) mixed.push(...list.slice(rank, rank + 1));
  }
  return mixed;
}

/** The first item with each key, in order. */
export function uniqueBy<T>(items: T[], keyOf: (item: T) => unknown): T[] {
  const first = new Map<unknown, T>();
  for (const item of items) {
    const key = keyOf(item);
    if (!first.has(key)) first.set(key, item);
  }
  return [...first.values()];
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, Key>(items: T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
