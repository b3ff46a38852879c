import { UNSPACED_LETTER } from "./layout/lines.js";

/** Joins the lines of a paragraph or cell into one. */
export type JoinLines = (lines: readonly { text: string }[]) => string;

const REACH = 60;
/** English words that are seldom a first syllable, and often the first half of a compound. */
const OPENS_COMPOUND =
  /^(?:self|well|non|cross|half|high|low|long|short|full|so|two|three|four|five|third|twenty|thirty|large|small)$/;
const CLOSES_COMPOUND =
  /^(?:based|related|specific|driven|oriented|term|scale|level|free|known|year|old|owned|income|quality)$/;
const ENDING = /^(?:er|ers|est|ly|ing|ness|ish|ed|sense|cial|lution|lutions|ciety|ings)$/;

/** Whether a hyphen at a line's end is a real one is judged by how the same document spells the word elsewhere. */
export function lineJoiner(words: Iterable<string>): JoinLines {
  const spellings = new Map<string, number>();
  const note = (spelling: string): void => void spellings.set(spelling, count(spelling) + 1);
  const count = (spelling: string): number => spellings.get(spelling) ?? 0;
  for (const word of words) {
    for (const compound of word.toLowerCase().match(/\p{L}+(?:[-‐]\p{L}+)*/gu) ?? []) {
      const parts = compound.split(/[-‐]/);
      for (const [index, part] of parts.entries()) {
        note(part);
        if (index > 0) note(`${parts[index - 1]}-${part}`);
      }
    }
  }

  function isRealHyphen(before: string, after: string): boolean {
    const head = /\p{L}+$/u.exec(before)?.[0] ?? "";
    const tail = /^\p{L}+/u.exec(after)?.[0] ?? "";
    if (head.length < 2 || !tail || /[/@]/.test(before)) return true;
    const [first, second] = [head.toLowerCase(), tail.toLowerCase()];
    const [closed, hyphenated] = [count(first + second), count(`${first}-${second}`)];
    if (closed !== hyphenated) return hyphenated > closed;
    if (/^\p{Lu}/u.test(tail) !== /\p{Lu}$/u.test(head)) return true;
    const isInChain = /\p{L}-\p{L}{1,3}$/u.test(before) || (/^\p{L}{1,3}-\p{L}/u.test(after) && count(first) > 1);
    const isCommon = (half: string): boolean => half.length > 3 && count(half) > 2;
    if (ENDING.test(second)) return false;
    return (
      isInChain ||
      CLOSES_COMPOUND.test(second) ||
      (OPENS_COMPOUND.test(first) && second.length > 3) ||
      (isCommon(first) && isCommon(second) && /^[a-z]+$/.test(first + second) && count("the") > count("die"))
    );
  }

  function ending(line: string, next: string): string {
    const lastWord = line.slice(-REACH).split(" ").at(-1) ?? "";
    if (/\S[-‐]$/.test(lastWord)) {
      // "pre- and post-war"
      if (/^(?:and|or|und|oder) /.test(next) && count(`${lastWord.slice(0, -1)}${next.split(" ")[0]}`) === 0)
        return `${line} `;
      return isRealHyphen(lastWord.slice(0, -1), next.slice(0, REACH)) ? line : line.slice(0, -1);
    }
    const isUnspaced = UNSPACED_LETTER.test(line.slice(-1)) && UNSPACED_LETTER.test(next.charAt(0));
    const isBrokenAddress = /^https?:\S*[/_=]$/.test(lastWord) && /^\S*[/.]\w/.test(next.slice(0, REACH));
    return isUnspaced || isBrokenAddress || /\S[–—]$/.test(lastWord) ? line : `${line} `;
  }

  return (lines) =>
    lines.map(({ text }, index) => (lines[index + 1] ? ending(text, lines[index + 1]?.text ?? "") : text)).join("");
}
