/** Cuts a list into runs of neighbours. `joins` is asked about each item and the run before it. */
export function runsOf<T>(items: readonly T[], joins: (item: T, previous: T, run: T[]) => boolean): T[][] {
  const runs: T[][] = [];
  for (const item of items) {
    const run = runs.at(-1);
    const previous = run?.at(-1);
    if (run && previous !== undefined && joins(item, previous, run)) run.push(item);
    else runs.push([item]);
  }
  return runs;
}

export function groupsOf<T, Key>(items: readonly T[], keyOf: (item: T) => Key): Map<Key, T[]> {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** The fraction of the items that pass; 0 when there are none. */
export function shareOf<T>(items: readonly T[], passes: (item: T, index: number) => boolean): number {
  return items.length ? items.filter(passes).length / items.length : 0;
}

export function quantile(values: readonly number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.floor((values.length - 1) * fraction)] ?? 0;
}

/** The value that the most characters have. */
export function commonest<T extends { text: string }>(items: readonly T[], measure: (item: T) => number): number {
  const weights = new Map<number, number>();
  let best = { value: 0, weight: 0 };
  for (const item of items) {
    const value = measure(item);
    const weight = (weights.get(value) ?? 0) + item.text.length;
    weights.set(value, weight);
    if (weight > best.weight) best = { value, weight };
  }
  return best.value;
}

/** How many of the ascending values are at most `limit`. */
export function countUpTo(ascending: readonly number[], limit: number): number {
  let [low, high] = [0, ascending.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((ascending[middle] ?? Infinity) <= limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
