/** What a document shows about its own spelling. */
export interface Spellings {
  /** How often a word occurs, or two words with a hyphen between them. */
  count: (spelling: string) => number;
  /** False when it is seen to wrap its lines without ever splitting a word, as word processors do. */
  splitsWords: boolean;
}

const ENOUGH_BREAKS = 20;
/** English words that are seldom syllables, and often half of a compound. */
const OPENS_COMPOUND = /^(?:self|well|cross|half|high|low|long|short|full|two|three|four|five|third|large|small)$/;
const CLOSES_COMPOUND = /^(?:based|related|specific|driven|oriented|term|scale|level|free|year|owned|income)$/;
const ENDING =
  /^(?:.{1,3}|ness|lights?|ings|.?(?:[ts]ions?|ments?|able|ible|ally|ity|ities|ated|ance|ence|ical|tive))$/;

/** `breaks` holds the words either side of each line break. */
export function spellingsOf(words: string[], breaks: [string, string][]): Spellings {
  const counts = new Map<string, number>();
  const count = (spelling: string): number => counts.get(spelling.toLowerCase()) ?? 0;
  const note = (spelling: string): unknown => counts.set(spelling, (counts.get(spelling) ?? 0) + 1);
  for (const word of words) {
    for (const compound of word.toLowerCase().match(/\p{L}+(?:[-‐]\p{L}+)*/gu) ?? []) {
      const parts = compound.split(/[-‐]/);
      for (const [index, part] of parts.entries()) {
        note(part);
        if (index > 0) note(`${parts[index - 1]}-${part}`);
      }
    }
  }
  const hyphenated = breaks.filter(([before]) => /\p{L}[-‐]$/u.test(before));
  const isSplitWord = ([before, after]: [string, string]): boolean =>
    count(halvesOf(before.slice(0, -1), after).join("")) > 0;
  const seldom = breaks.length >= ENOUGH_BREAKS && hyphenated.length < 0.04 * breaks.length;
  return { count, splitsWords: !seldom || hyphenated.some(isSplitWord) };
}

/** Whether the hyphen that ends a line between these two is part of the spelling. */
export function keepsHyphen(before: string, after: string, { count, splitsWords }: Spellings): boolean {
  const [head, tail] = halvesOf(before, after);
  if (head.length < 2 || !tail || /[/@]/.test(before)) return true;
  const [closed, hyphenated] = [count(head + tail), count(`${head}-${tail}`)];
  if (closed !== hyphenated) return hyphenated > closed;

  const changesCase = /\p{Lu}$/u.test(head) !== /^\p{Lu}/u.test(tail);
  const isInChain = /\p{L}-(?:of|the|to|by|in|and|a)$/u.test(before) || /^(?:of|the|to|by|in|and|a)-\p{L}/u.test(after);
  if (changesCase || isInChain || CLOSES_COMPOUND.test(tail)) return true;
  if (ENDING.test(tail)) return false;
  if (!splitsWords || OPENS_COMPOUND.test(head.toLowerCase())) return true;
  // Two words that also stand alone make a compound, which English hyphenates and German does not.
  const standsAlone = (half: string): boolean => half.length > 3 && count(half) > 2;
  return standsAlone(head) && standsAlone(tail) && count("the") > count("die");
}

function halvesOf(before: string, after: string): [string, string] {
  return [/\p{L}+$/u.exec(before)?.[0] ?? "", /^\p{L}+/u.exec(after)?.[0] ?? ""];
}
