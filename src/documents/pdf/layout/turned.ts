import type { Word } from "../content/words.js";
import { boxAround } from "../geometry.js";
import { runsOf } from "../lists.js";
import type { Line } from "./lines.js";

/** Lines of the words that run across the rest of the page, in the order in which they were drawn. */
export function turnedLines(words: Word[]): Line[] {
  const runs = runsOf(words, (word, previous) => Math.abs(word.baseline - previous.baseline) < 0.5 * word.size);
  return runs.map((run) => {
    const box = boxAround(run);
    const text = run.map((word) => word.text).join(" ");
    return { ...box, words: run, text, size: run[0]?.size ?? 0, baseline: box.bottom };
  });
}
