import { numberFacts } from "../../src/analyst/number-facts.js";
import { loadExcerpts } from "../../src/nodes/shared/load-excerpts.js";
import { notedSources } from "../../src/nodes/shared/noted-sources.js";
import { passagesByProgress } from "../../src/nodes/shared/passages-by-progress.js";
import { ResearchState } from "../../src/state/research-state.js";
import type { Store } from "../../src/store/store.js";
import { coverage, terms } from "../../src/text/terms.js";
import type { Brief } from "./briefs.js";

/** Without a judge, a fact counts as stated if one paragraph or row has this share of its terms. */
const MIN_COVERAGE = 0.6;

const lettersOf = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");

/** For each key fact, whether its passage was shown to the model, and whether the model noted it. */
export async function keyPassages(
  { facts }: Brief,
  runId: string,
  store: Store,
): Promise<{ shown: boolean[]; noted: boolean[] }> {
  const saved = await (await store.checkpointer()).getTuple({ configurable: { thread_id: runId } });
  const state = ResearchState.pick({ readings: true, notes: true }).parse(saved?.checkpoint.channel_values);
  const within = (passages: { passage: { text: string } }[]): boolean[] => {
    const text = lettersOf(passages.map(({ passage }) => passage.text).join(""));
    return facts.map(({ anchor }) => text.includes(lettersOf(anchor)));
  };
  const { read } = await passagesByProgress(state, store);
  return { shown: within(read), noted: within(await loadExcerpts(numberFacts(notedSources(state)), store)) };
}

export function factsByWording({ facts }: Brief, body: string): boolean[] {
  const lines = body.split("\n").map((line) => new Set(terms(line)));
  return facts.map(({ fact }) => lines.some((line) => coverage(terms(fact), line) >= MIN_COVERAGE));
}

/** The demands of form that code can check: a stated range of words, and the columns of a table. */
export function formByCode({ form }: Brief, body: string, words: number): boolean[] {
  return form.flatMap((demand) => {
    const [, min, max] = /\(([\d,]+) to ([\d,]+)\)/.exec(demand)?.map((part) => Number(part.replace(",", ""))) ?? [];
    if (min && max) return words >= min && words <= max;
    const columns = /the columns (.*)/.exec(demand)?.[1];
    return columns ? body.split("\n").some((line) => lettersOf(line) === lettersOf(columns)) : [];
  });
}
