import { splitSentences } from "../../text/sentences.js";
import { findNames } from "./names.js";
import { parseQuestionText, queryOf } from "./parse-question.js";
import { bare, capitalised, resolve } from "./standalone-question.js";

const MAX_PARTS = 5;
/** Past this length, what surrounds a question is a story rather than a part of it. */
const MAX_PART_LENGTH = 400;
const NEXT_QUESTION =
  /,? (?:and|und) (?=(?:how|what|why|when|where|which|who|wie|warum) (?:to|is|are|was|do|does|did|can|should|many|much|ist|kann)\b)/i;

/** The separate questions in a text, each worded to stand alone. */
export function splitQuestions(text: string): string[] {
  const sentences = splitSentences(text.replace(/\?(?= \p{Ll})/gu, "?\n\n")).map((sentence) => sentence.text);
  const asked = sentences.filter((sentence) => /[?？]$/.test(sentence));
  const told = sentences.filter((sentence) => !asked.includes(sentence)).join(" ");
  if (asked.length === 0) return [shortened(text)];
  if (asked.length === 1 && told && text.length <= MAX_PART_LENGTH) return [text];

  const clauses = asked
    .flatMap((sentence) => sentence.split(NEXT_QUESTION))
    .flatMap(splitTasks)
    .slice(0, MAX_PARTS);
  const parts: string[] = [];
  for (const clause of clauses) {
    const question = /[?？]$/.test(clause) ? clause : `${clause}?`;
    const earlier = parts.at(-1);
    const alone = earlier ? resolve(question, { question: earlier, answer: "" }) : withSubject(question, told);
    parts.push(shortened(capitalised(alone)));
  }
  return [...new Set(parts)];
}

const HOW_DO_I = "(how (?:to|(?:do|can|should) (?:I|we|you)))";
const DETERMINER = "(?:an?|the|my|our)";
/** Each pattern, and the two questions to be made of its groups. */
const TWO_TASKS: [pattern: string, first: string, second: string][] = [
  [`${HOW_DO_I} (\\w+(?: up| on| off)?) and (\\w+(?: up| on| off)?) (.+)`, "$1 $2 $4", "$1 $3 $4"],
  [`${HOW_DO_I} (\\w+ .+) and (\\w+ (?:${DETERMINER} .+|it|them))`, "$1 $2", "$1 $3"],
  [
    `${HOW_DO_I} ((?:configure|set(?: up)?|use|enable|disable|handle) )((?:\\w+ )?\\w+s) and (\\w+s)((?: (?:in|for|on|with) .+)?)`,
    "$1 $2$3$5",
    "$1 $2$4$5",
  ],
  [String.raw`(how do) ((?:\w+ )?\w+) and ((?:\w+ )?\w+) (work(?: in .+)?)`, "$1 $2 $4", "$1 $3 $4"],
];

/** A manual treats timeouts in one place and retries in another, and a sentence on both is on neither. */
function splitTasks(question: string): string[] {
  const text = bare(question);
  for (const [pattern, ...wordings] of TWO_TASKS) {
    const whole = new RegExp(`^${pattern}$`, "i");
    if (text.length <= MAX_PART_LENGTH && whole.test(text))
      return wordings.map((wording) => text.replace(whole, wording));
  }
  return [question];
}

/** "What should I do?" takes its subject from the story before it. */
function withSubject(question: string, story: string): string {
  if (!story || parseQuestionText(question).keywords.length >= 3) return question;
  return `${bare(question)} (${gistOf(story, 6)})?`;
}

function shortened(text: string): string {
  return text.length <= MAX_PART_LENGTH ? text : gistOf(text, 12).slice(0, MAX_PART_LENGTH);
}

/** The words of a text that weigh most and come up most, in their order. */
export function gistOf(text: string, count: number): string {
  const { keywords, termsOf } = parseQuestionText(text);
  const all = termsOf(text);
  const worth = new Map(keywords.map((k) => [k, k.weight * Math.sqrt(all.filter((t) => t === k.terms[0]).length)]));
  const best = keywords.toSorted((a, b) => (worth.get(b) ?? 0) - (worth.get(a) ?? 0)).slice(0, count);
  return queryOf(keywords.filter((keyword) => best.includes(keyword)));
}

const SIDE = "([^,?？]{1,60}?)";
const END = "(?= (?:in|for|when|on) |[,?？:]|$)";
const CONTRASTS = [
  `(?:differences?|unterschied) (?:between|zwischen) ${SIDE} (?:and|und) ${SIDE}${END}`,
  `^compare ${SIDE} (?:and|with|to) ${SIDE}${END}`,
  `^how (?:does|do|is|are) ${SIDE} (?:differ(?:ent)? from|compare (?:to|with)) ${SIDE}${END}`,
  `^how do ${SIDE} and ${SIDE} (?:differ|compare)`,
  `^(?:when )?should (?:I|we) (?:use|choose) ${SIDE} (?:or|instead of|rather than|over|vs\\.?|versus) ${SIDE}${END}`,
  `(?:^|[,:] )${SIDE} (?:vs\\.?|versus) ${SIDE}${END}`,
  `^(?:which|what|who)[^,:]{1,80}[,:] ${SIDE} or ${SIDE}${END}`,
  `^${SIDE} ?[和与與と] ?${SIDE} ?(?:之间|有什么|有何|的|の){1,2}(?:区别|區別|不同|違い)`,
].map((pattern) => new RegExp(pattern, "i"));

/** The two things that a question compares, or none. */
export function sidesOf(question: string): string[] {
  for (const contrast of CONTRASTS) {
    const sides = contrast.exec(question)?.slice(1) ?? [];
    if (sides.length > 0) return sides.map((side) => side.trim().replace(/^(?:an?|the) /, ""));
  }
  if (!/\b(?:both|in common|the same)\b/i.test(question)) return [];
  const names = findNames(question);
  const first = names.findIndex((name, i) => question.includes(`${name} and ${names[i + 1]}`));
  return first < 0 ? [] : names.slice(first, first + 2);
}
