import { plainText } from "../../text/inline.js";
import type { PlanTask } from "../analyst.js";
import { keywordsOf } from "./keywords.js";
import { findNames, mentions, namesAskedOf } from "./names.js";

type Turn = PlanTask["history"][number];

const CONTINUES = /^(?:(?:and |but )?(?:what|how) about|and|but|also|or|und|aber)\b,? ?|^(?:那么|那|では|じゃあ)/i;
const OWN_QUESTION = /^(?:how|what|why|when|where|who|which|is|are|was|do|does|did|can|should|wie|warum)\b/i;
const PRONOUN =
  /\b(?:it(?! (?:possible|safe|true|better|take))|its|they|them|their|he|him|his|she|her|es(?! gibt)|(?:that|this|those|these|one|there|das)(?= ?(?:[?.]|$|off\b|on\b|work|mean|in\b|for\b)))\b|它|这个|それ|これ/i;
/** Asked of something, these mean nothing by themselves. */
const ASPECT =
  /^(?:defaults?|values?|examples?|limits?|limitations?|alternatives?|drawbacks?|syntax|options?|else|detail)$/i;
const OPENER =
  /^(?:how (?:to|(?:do|can|should) (?:I|we|you)) \w+(?: up| off| on)?|(?:how|what|why|when|where|who|which)(?: (?:is|are|was|were|do|does|did|\w+ed))?|is|are|does|do|can|explain|tell me about) /i;

/** Rewords a follow-up to stand alone, with the subject of the turn before it. Any other question stays as it is. */
export function standAlone(question: string, history: Turn[]): string {
  const turns = [...history.slice(-5), { question, answer: "" }];
  return turns.reduce((earlier, turn) => ({ ...turn, question: resolve(turn.question, earlier) })).question;
}

export function resolve(question: string, earlier: Turn): string {
  const rest = question.replace(CONTINUES, "");
  const [keywords, names] = [keywordsOf(rest), namesAskedOf(rest)];
  const pronoun = PRONOUN.exec(rest);
  // In "What is TOAST and how does it work?" the pronoun has its subject at hand.
  if (pronoun && !hasOwnSubject(rest.slice(0, pronoun.index)) && (names.length === 0 || keywords.length <= 5)) {
    const subject = referentOf(pronoun[0], earlier);
    const possessive = /^(?:its|their|his)$/i.test(pronoun[0]) ? "'s" : "";
    return capitalised(rest.replace(PRONOUN, () => subject + possessive));
  }
  if (rest !== question && !OWN_QUESTION.test(rest)) return varied(earlier.question, bare(rest));
  if (keywords.length === 0) return `${bare(rest)}: ${earlier.question}`;
  if (keywords.every((word) => ASPECT.test(word))) return `${capitalised(bare(rest))} of ${topicOf(earlier.question)}?`;
  return question;
}

function hasOwnSubject(opening: string): boolean {
  return keywordsOf(opening).length > 2 || namesAskedOf(opening).length > 0 || /,|_| and /.test(opening);
}

function referentOf(pronoun: string, { question, answer }: Turn): string {
  if (!/^(?:he|him|his|she|her)$/i.test(pronoun) || !/^who (?:\w+ed|wrote|(?:is|was) the)\b/i.test(question)) {
    return topicOf(question);
  }
  const quote = plainText(answer.replace(/^#.*/gm, "").slice(0, 400));
  return findNames(quote).find((name) => name.includes(" ") && !mentions(question, name)) ?? topicOf(question);
}

/** What a question is about: its identifier or name, else its first noun phrase. */
export function topicOf(question: string): string {
  const keywords = keywordsOf(question);
  const named =
    keywords.find((word) => /^\p{Ll}.*[_A-Z]/u.test(word)) ??
    namesAskedOf(question).find((name) => !question.includes(` in ${name}`));
  if (named) return named;
  if (!OPENER.test(question)) return keywords.slice(0, 6).join(" ");
  const [phrase = ""] = bare(question)
    .replace(OPENER, "")
    .replace(/^(?:the (?:\w+ ){1,2}(?:of|for) )?(?:an? |the )?/, "")
    .split(/ (?:in|for|on|with|when|from|to|work|works|do|mean)\b/);
  return phrase;
}

/** "And shared_buffers?" puts a new subject in the old question; "and in version 2?" adds a condition to it. */
function varied(earlier: string, fragment: string): string {
  const [lead = ""] = /^(?:in|on|for|with|without|at|under|when|if) /i.exec(fragment) ?? [];
  const topic = topicOf(earlier);
  if (!lead && topic && earlier.includes(topic)) return earlier.replace(topic, () => fragment);
  const condition = new RegExp(` ${lead}${fragment.slice(lead.length).match(/^\w+ /)?.[0] ?? ""}[\\d.]+$`, "i");
  return `${bare(earlier).replace(condition, "")} ${fragment}?`;
}

export function bare(question: string): string {
  return question.trim().replace(/呢?[?？.。!]{1,5}$/, "");
}

export function capitalised(text: string): string {
  return text.replace(/^\p{Ll}(?=\p{Ll}*(?:\s|$))/u, (letter) => letter.toUpperCase());
}
