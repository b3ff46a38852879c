import type { ParsedSentence, Word } from "../wording/parse-sentence.js";
import { vocabulary } from "../wording/vocabulary.js";
import type { Comparison } from "./comparison.js";

// A page seldom names its own publisher, and an abbreviation in brackets only repeats what stands before it.
const ATTRIBUTION = /\baccording to [^,]{0,80}$/i;
const ABBREVIATION = /^\(\p{Lu}[\p{Lu}\d]{1,6}s?\)/u;

/** The names in a claim, each a run of capitalised words. A lone capital that opens the claim proves nothing. */
function namesIn({ words, text }: ParsedSentence): Word[][] {
  const runs: Word[][] = [];
  for (const word of words.filter(({ isName }) => isName)) {
    const last = runs.at(-1)?.at(-1);
    const joint = last && text.slice(last.start + last.text.length, word.start);
    if (joint !== undefined && /^(?:|[-'’]|\.? {1,30}(?:of |de |von )?)$/.test(joint)) runs.at(-1)?.push(word);
    else runs.push([word]);
  }
  const opening = text.search(/[\p{L}\p{N}]/u);
  return runs.filter((run) => {
    const start = run[0]?.start ?? 0;
    if (run.length === 1 && /(?:^|[.:!?] )$/.test(text.slice(opening, start).slice(-2))) return false;
    return !ATTRIBUTION.test(text.slice(0, start)) && !ABBREVIATION.test(text.slice(start - 1, start + 10));
  });
}

/** The claim's names of which the sources have no word, and those of which they lack some. */
export function missingNames({ claim, absent }: Comparison): { wholly: string[]; partly: string[] } {
  const { general } = vocabulary();
  const isMissing = (word: Word): boolean => absent.has(word) && !general.has(word.term);
  const spell = (run: Word[]): string => [...new Set(run.map(({ text }) => text))].join(" ");
  const lacking = namesIn(claim).filter((run) => run.some(isMissing));
  return {
    wholly: lacking.filter((run) => run.every((word) => absent.has(word))).map(spell),
    partly: lacking.map(spell),
  };
}
