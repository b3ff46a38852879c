import { plainText } from "../text/inline.js";

/** A small sample of a text's phrases, from which its overlap with another text can be estimated. */
export interface Fingerprint {
  /** How many different phrases it has. */
  size: number;
  /** The lowest of their hashes, in order. */
  sample: number[];
}

const PHRASE_WORDS = 4;
const SAMPLE_SIZE = 96;
const WORD = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}]|[\p{L}\p{N}]{1,40}/gu;
/** Below this ratio of sizes, the longer text has enough of its own to be worth reading. */
const MIN_SIZE_RATIO = 0.6;

export function fingerprint(markdown: string): Fingerprint {
  // Link targets differ from mirror to mirror.
  const text = markdown.split("\n").map(plainText).join("\n");
  const words = (text.toLowerCase().match(WORD) ?? []).map(hashWord);
  const phrases = new Uint32Array(Math.max(Math.min(1, words.length), words.length - PHRASE_WORDS + 1));
  for (let i = 0; i < phrases.length; i++) phrases[i] = words.slice(i, i + PHRASE_WORDS).reduce(mix, 0);
  const distinct = phrases.sort().filter((hash, i) => hash !== phrases[i - 1]);
  return { size: distinct.length, sample: [...distinct.subarray(0, SAMPLE_SIZE)] };
}

/** Whether two texts are the same but for a header, a footer or light edits. */
export function isCopy(a: Fingerprint, b: Fingerprint): boolean {
  const [shorter, longer] = a.size <= b.size ? [a, b] : [b, a];
  if (shorter.size === 0 || shorter.size < longer.size * MIN_SIZE_RATIO) return false;

  // Beyond its sample's last hash, nothing is known of the longer text.
  const horizon = longer.size > SAMPLE_SIZE ? (longer.sample.at(-1) ?? 0) : Number.POSITIVE_INFINITY;
  let compared = 0;
  let shared = 0;
  let cursor = 0;
  for (const hash of shorter.sample) {
    if (hash > horizon) break;
    while ((longer.sample[cursor] ?? hash) < hash) cursor++;
    compared++;
    if (longer.sample[cursor] === hash) shared++;
  }
  return compared > 0 && shared / compared >= overlapNeeded(shorter.size);
}

/** A short page may be mostly template, with a few words that are all it has to say. */
function overlapNeeded(size: number): number {
  if (size < 150) return 1;
  return size < 400 ? 0.94 : 0.86;
}

function hashWord(word: string): number {
  let hash = 0;
  for (let i = 0; i < word.length; i++) hash = mix(hash, word.charCodeAt(i));
  return hash;
}

function mix(hash: number, value: number): number {
  const product = Math.imul(hash ^ value, 0x9e3779b1);
  return product ^ (product >>> 15);
}
