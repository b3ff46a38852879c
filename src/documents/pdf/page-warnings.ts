import { runsOf } from "./lists.js";

const MAX_RANGES = 10;

/** "Page 3 is" or "Pages 1–4, 9 are". */
export function namePages(numbers: number[]): string {
  const runs = runsOf(numbers, (number, previous) => number === previous + 1);
  const ranges = runs.slice(0, MAX_RANGES).map((run) => (run.length > 1 ? `${run[0]}–${run.at(-1)}` : run[0]));
  const list = ranges.join(", ") + (runs.length > MAX_RANGES ? " and others" : "");
  return numbers.length === 1 ? `Page ${list} is` : `Pages ${list} are`;
}

export function unreadScans(numbers: number[]): string {
  return `${namePages(numbers)} scanned, with no text to read.`;
}
