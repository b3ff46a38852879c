// A page may hold a sentence without asserting it. What stands above, before and after the sentence tells.
import { terms } from "../../text/terms.js";
import type { Unit } from "../source-text.js";
import { AFFIRMATION, holds, NEGATION, STATEMENT, UNTRUE, UNTRUTH } from "../wording/cues.js";
import { parseSentence } from "../wording/parse-sentence.js";
import { contentTerms } from "../wording/vocabulary.js";

/** The words with which a page disowns one of its sentences. */
export interface Denial {
  text: string;
  /** A label is a heading, a list's lead-in, a column's name or the like. A rebuttal is the next sentence. */
  by: "label" | "rebuttal";
}

/** How many sentences back a label or a lead-in is looked for. */
const MAX_REACH = 60;
const MAX_LABEL_TERMS = 3;
const MAX_LEAD_IN_LENGTH = 300;
const OWN_LABEL = /^([^:：.|]{1,40}?)(?:[:：]| [-–—] )\s*(?=\S)/u;
const ENDS_SENTENCE = /\p{Sentence_Terminal}["'”’)]*$/u;
const POINTS_BACK =
  /^\W*(?:\p{L}+,? ){0,2}?(?:this|that|it|they|these|das|dies|c['’]est|esto|eso)\b|^[这這]|^[こそ]れ/iu;
const TURNS = /^\W*(?:in (?:fact|reality|truth)|actually|(?:but|however|yet),? (?:in fact|actually))\b/i;
/** "They do not." takes its verb from the sentence before. */
const BARE_NEGATION = /^\W*(?:\p{L}+,? ){0,4}(?:not(?: so| at all| really)?|\p{L}+n['’]t)[.!]$/iu;

/** Claim after claim asks about the same sentences. */
const denials = new WeakMap<Unit, Denial | undefined>();

/** The sentence that introduces the list in which a unit stands, or "". */
export function leadInAt(units: Unit[], position: number): string {
  if (units[position]?.block.kind !== "item") return "";
  const above = unitsAbove(units, position).find(({ block }) => block.kind !== "item");
  return above?.block.kind === "paragraph" && above.text.length <= MAX_LEAD_IN_LENGTH ? above.text : "";
}

/** What disowns the sentence at `position`, if anything does. `wanted` picks the cell of a table row. */
export function denialAt(units: Unit[], position: number, wanted: ReadonlySet<string>): Denial | undefined {
  const unit = units[position];
  if (!unit || unit.block.kind === "code") return undefined;
  if (unit.block.kind === "row") return findDenial(unit, units, position, wanted);
  if (!denials.has(unit)) denials.set(unit, findDenial(unit, units, position, wanted));
  return denials.get(unit);
}

function findDenial(unit: Unit, units: Unit[], position: number, wanted: ReadonlySet<string>): Denial | undefined {
  const label = unit.block.kind === "row" ? cellLabel(unit, wanted) : labelOver(unit, units, position);
  if (label) return { text: label, by: "label" };

  // A heading such as "Fact" may stand between a sentence and its rebuttal.
  const [next, further] = [units[position + 1], units[position + 2]];
  if (!next || next.block.kind === "row" || next.block.kind === "code") return undefined;
  const isLabelled = isBare(next.text) && isAffirming(next.text) && !holds(NEGATION, next.text);
  const reply = isLabelled ? further : next;
  const isOwn = isLabelled || (next.block.kind !== "heading" && !(next.block.kind === "item" && next.start === 0));
  return reply && isOwn && rebuts(reply.text, unit.text, isLabelled) ? { text: reply.text, by: "rebuttal" } : undefined;
}

function unitsAbove(units: Unit[], position: number): Unit[] {
  return units.slice(Math.max(0, position - MAX_REACH), position).reverse();
}

/** The nearest label decides: the sentence's own, then one earlier in its section, then its heading. */
function labelOver(unit: Unit, units: Unit[], position: number): string | undefined {
  const own = OWN_LABEL.exec(unit.text)?.[1] ?? "";
  if (isDenying(own)) return own;
  if (isAffirming(own) || TURNS.test(unit.text)) return undefined;

  const { kind, headings } = unit.block;
  const isEntry = kind === "heading" || (kind === "item" && unit.start === 0);
  const leadIn = isEntry ? leadInAt(units, position) : "";
  if (announcesUntruths(leadIn)) return leadIn;

  const section = unitsAbove(units, position).filter(({ block }) => block.headings === headings);
  for (const [distance, { text, block }] of section.entries()) {
    if (block.kind === "heading") break;
    const isLabel = !ENDS_SENTENCE.test(text) || isBare(text);
    if (distance === 0 && isLabel && announcesUntruths(text) && !OWN_LABEL.test(text) && !isVerdict(text)) return text;
    // The page has begun to answer.
    if (isAffirming(OWN_LABEL.exec(text)?.[1] ?? (isLabel ? text : "")) || TURNS.test(text)) return undefined;
    if (!isEntry && (holds(UNTRUE, text) || holds(UNTRUTH, text))) return undefined;
  }

  // "Myth: bats are blind" holds the myth itself, and what stands below it is the answer.
  const heading = headings.at(kind === "heading" ? -2 : -1) ?? "";
  if (!announcesUntruths(heading) || (OWN_LABEL.test(heading) && !isEntry)) return undefined;
  const isOpening = section.every(({ block }) => block.kind === "heading" || block === unit.block);
  // Under "Myths about winter", a list's item goes on to explain, and under such a title a page begins with its preface.
  const isExplanation = (kind === "item" || section.at(-1)?.block.level === 1) && !callsUntrue(heading, 0);
  const isWholeLabel = isDenying(heading) && isOpening && !isExplanation;
  const isAnswer = kind === "heading" ? isAffirming(unit.text) : isDenying(OWN_LABEL.exec(heading)?.[1] ?? "");
  return (isWholeLabel || isEntry) && !isAnswer ? heading : undefined;
}

/** In a table of myths and facts, the column. In one of statements and verdicts, the row's verdict. */
function cellLabel({ text, block }: Unit, wanted: ReadonlySet<string>): string | undefined {
  const [cells, columns] = [text.split(" | "), block.columns?.split(" | ") ?? []];
  const shares = cells.map((cell) => contentTerms(cell).filter((term) => wanted.has(term)).length);
  const most = Math.max(...shares);
  if (shares.filter((share) => share === most).length > 1) return undefined;
  const column = columns[shares.indexOf(most)] ?? "";
  if (holds(UNTRUTH, column) && isDenying(column)) return column;
  return holds(STATEMENT, column) ? cells.find((cell) => isBare(cell) && isDenying(cell)) : undefined;
}

function isBare(text: string): boolean {
  return terms(text).length <= MAX_LABEL_TERMS;
}

/** "False." looks back, and "False:" ahead. */
function isVerdict(text: string): boolean {
  return ENDS_SENTENCE.test(text) && holds(UNTRUE, text);
}

function isAffirming(label: string): boolean {
  return holds(AFFIRMATION, label.replace(UNTRUE, ""));
}

/** "Myth 3" and "False claims", but not "False positives", nor a setting's value. */
function isDenying(label: string): boolean {
  if (!isBare(label) || isAffirming(label)) return false;
  return holds(UNTRUTH, label) || (/^[^\p{Ll}`]/u.test(label) && callsUntrue(label, 0));
}

function announcesUntruths(text: string): boolean {
  if (isDenying(text)) return true;
  const isNegated = holds(NEGATION, text.replace(UNTRUE, ""));
  // "None of these statements is true".
  if (isNegated) return /\b(?:none|neither) of\b.*\b(?:true|correct)\b/i.test(text);
  return !isAffirming(text) && (holds(UNTRUTH, text) || (holds(UNTRUE, text) && holds(STATEMENT, text)));
}

/** Whether a text says "untrue", with at most `spare` words on anything but a statement. */
function callsUntrue(text: string, spare: number): boolean {
  if (!holds(UNTRUE, text) && !holds(UNTRUTH, text)) return false;
  const rest = text.replace(UNTRUE, " ").replace(UNTRUTH, " ").replace(STATEMENT, " ");
  return contentTerms(rest).filter((term) => !/^\d/.test(term)).length <= spare;
}

function rebuts(reply: string, sentence: string, isLabelled: boolean): boolean {
  // It opens the next of a series.
  if (isDenying(OWN_LABEL.exec(reply)?.[1] ?? "") && !holds(UNTRUE, reply)) return false;
  const [opening = ""] = reply.replace(TURNS, "").split(/[;:,，：；] ?(?=.{25})| [-–—] |—| (?:and|because|since) /u);
  const pointsBack = POINTS_BACK.test(opening.trim());
  const isNegated = holds(NEGATION, opening.replace(UNTRUE, ""));
  const isOfSetting = /\b(?:default|set|returns?|if|when|value)\b|`/i.test(opening);
  if (!isNegated && !isOfSetting && (ENDS_SENTENCE.test(reply) || holds(STATEMENT, opening))) {
    if (callsUntrue(opening, pointsBack ? 2 : 0)) return true;
  }
  if (isNegated && BARE_NEGATION.test(opening) && isBare(opening) && !holds(NEGATION, sentence)) return true;
  // "There is no evidence for this claim."
  if (isNegated && /\b(?:evidence|proof|basis)\b.*\b(?:this|that|it)(?: \w+)?\W*$/i.test(opening)) return true;
  return (isLabelled || TURNS.test(reply) || isAffirming(OWN_LABEL.exec(reply)?.[1] ?? "")) && negates(reply, sentence);
}

/** It says again what the sentence says, with a negation on one side only. */
function negates(reply: string, sentence: string): boolean {
  const [ours, theirs] = [parseSentence(sentence), parseSentence(reply)];
  const negated = [ours, theirs].map(({ words }) => words.filter((word) => word.negated));
  const shared = negated.flat().filter(({ term }) => ours.terms.has(term) && theirs.terms.has(term));
  return negated.some((words) => words.length === 0) && shared.length > 0;
}
