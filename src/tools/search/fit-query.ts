import { isIP } from "node:net";
import { terms } from "../../text/terms.js";
import { withoutAsking } from "../../text/without-asking.js";
import type { QueryRules, SearchQuery } from "./provider.js";

/** No search box does better with more. */
const DEFAULT_MAX_CHARACTERS = 400;
const MAX_SITE_OPERATORS = 5;
const MIN_KEYWORDS = 2;
const OPERATOR = /^(AND|OR|NOT|ANDNOT)$/;
const KEYWORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}_+#]*(?:['’.-][\p{L}\p{M}\p{N}_+#]+)*/gu;

/**
 * The wordings to try in turn until one finds something. Each is within the provider's limits.
 * A query that fits is sent as it is; a longer one keeps its most telling words, in their order.
 */
export function fitQuery(query: SearchQuery, rules: QueryRules): string[] {
  const { maxCharacters = DEFAULT_MAX_CHARACTERS, maxWords = Number.POSITIVE_INFINITY } = rules;
  const operators = siteOperators(query, rules, maxCharacters / 2);
  const room = {
    characters: maxCharacters - operators.reduce((length, word) => length + word.length + 1, 0),
    words: maxWords - operators.length,
  };
  const text = query.text.replace(/[\s\p{Cc}\p{Cs}]+/gu, " ").trim();
  const fits = text.length <= room.characters && text.split(" ").length <= room.words;
  const first = fits && !rules.needsEveryWord ? text.split(" ") : keywords(text, room);
  const wordings = [first];
  if (rules.needsEveryWord && first.length > 1) {
    const fewer = Math.min(first.length - 1, Math.max(MIN_KEYWORDS, Math.floor(first.length / 2)));
    wordings.push(keywords(text, { ...room, words: fewer }));
  }
  return wordings.filter((words) => words.some(Boolean)).map((words) => [...words, ...operators].join(" "));
}

/** The lists are enforced on the results anyway; operators only help the provider to bring the right ones. */
function siteOperators(
  { allowDomain, blockDomain }: SearchQuery,
  { siteOperators }: QueryRules,
  room: number,
): string[] {
  const isPublic = (domain: string): boolean => domain.includes(".") && !isIP(domain);
  let words: string[] = [];
  if (siteOperators && allowDomain.length > 0) {
    // Naming only some of the allowed sites would hide the others.
    if (allowDomain.length > MAX_SITE_OPERATORS || !allowDomain.every(isPublic)) return [];
    words = allowDomain.flatMap((domain) => ["OR", `site:${domain}`]).slice(1);
  } else if (siteOperators === "allow-and-block") {
    const blocked = blockDomain.filter(isPublic).slice(0, MAX_SITE_OPERATORS);
    words = blocked.map((domain) => `-site:${domain}`);
  }
  return words.join(" ").length <= room ? words : [];
}

function keywords(text: string, room: { characters: number; words: number }): string[] {
  const chosen: Candidate[] = [];
  let length = -1;
  for (const candidate of candidates(withoutAsking(text)).sort((a, b) => b.weight - a.weight)) {
    if (chosen.length >= room.words) break;
    const word = candidate.word.slice(0, room.characters).replace(/[\ud800-\udbff]$/u, "");
    if (length + 1 + word.length > room.characters) continue;
    chosen.push({ ...candidate, word });
    length += 1 + word.length;
  }
  return chosen.sort((a, b) => a.position - b.position).map(({ word }) => word);
}

interface Candidate {
  word: string;
  position: number;
  weight: number;
}

/** Each content word once. Those in the sentence that asks count most, then names, codes and long words. */
function candidates(text: string): Candidate[] {
  const byStem = new Map<string, Candidate>();
  const all: Candidate[] = [];
  const segmenter = new Intl.Segmenter(undefined, { granularity: "word" });
  for (const sentence of text.split(/(?<=[.!?] |[。！？])/)) {
    const asks = /[?？] ?$/.test(sentence);
    for (const [place, word] of wordsOf(sentence, segmenter).entries()) {
      const isName = /\p{N}|_|.\p{Lu}/u.test(word) || (place > 0 && /^\p{Lu}/u.test(word));
      const weight = (asks ? 4 : 0) + (isName ? 2 : 0) + Math.min(word.length, 12) / 12;
      const candidate = { word, position: all.length, weight };
      all.push(candidate);
      const stem = terms(word).join(" ");
      if (stem && !OPERATOR.test(word) && weight > (byStem.get(stem)?.weight ?? 0)) byStem.set(stem, candidate);
    }
  }
  // A title such as "To be or not to be" has no content word.
  return byStem.size > 0 ? [...byStem.values()] : all;
}

function wordsOf(sentence: string, segmenter: Intl.Segmenter): string[] {
  return (sentence.match(KEYWORD) ?? []).flatMap((word) => {
    if (!/[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}]/u.test(word)) {
      return word.replace(/['’]s$/, "");
    }
    const segments = segmenter.segment(word.slice(0, 2000));
    return Array.from(segments, ({ segment }) => segment).filter((part) => !/^\p{Script=Hiragana}+$/u.test(part));
  });
}
