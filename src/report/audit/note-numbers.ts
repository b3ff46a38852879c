// Exports often lose the brackets or the raised type that set a note's number apart from the text.
import { STOP_WORDS } from "../../text/language.js";

export interface Numbering {
  isListed(number: string): boolean;
  /** The whole report, if bare numbers are its only way of citing. Else only those that can be nothing else count. */
  bareIn?: string;
}

const RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LIST = String.raw`\d{1,3}(?:[,–-] ?\d{1,3}){0,20}`;
const SPACED = String.raw`\d{1,3}(?:,? \d{1,3}|,\d{1,3}){0,20}`;
const EMPHASIS = "[*_]{0,3}";
/** After a figure, a unit or a lone letter, a raised number is a power. */
const AFTER_WORD = String.raw`(?<=(?:\p{L}{3}|[.,;:!?)"”’%\x60])${EMPHASIS})`;
const STOP = String.raw`${EMPHASIS}\\?[.!?]["”]?${EMPHASIS}`;
const NO_ABBREVIATION = String.raw`(?<!\b(?:[Ff]ig|[Vv]ol|[Cc]h|[Ss]ec|pp|No|vs|approx)\. ?)`;
const NEXT_SENTENCE = String.raw`(?=\s+[*_"“]{0,3}[\p{Lu}\x60]|\s*$)`;
const PAUSE = String.raw`(?=\\?[.,;:](?:[\s*]|$))`;

const CERTAIN = [
  // Typed or pasted: "rise.¹"
  `${AFTER_WORD}([${RAISED_DIGITS}]{1,3}(?:[,˒⁻][${RAISED_DIGITS}]{1,3}){0,20})`,
  // Pandoc's "rise.^1^", and our own reading of a Word file's "rise.^1".
  String.raw`${AFTER_WORD}\^\(?(${LIST})(?:(?<=\([^()]*)\)|\^|(?![\p{L}\d]))`,
  `${AFTER_WORD}<sup>(${LIST})</sup>`,
  // Set down on the line: "rise.1 The", "**rise**.1"
  String.raw`(?<=(?:\p{L}{2}|[)%"”\x60])${STOP})${NO_ABBREVIATION}(${LIST})${NEXT_SENTENCE}`,
  // The footnotes of a Word file, as we read them.
  String.raw`(?<= )\(note (\d{1,4})\)`,
];
const LIKELY = [
  // In a PDF: "rise. 1 2 The", "rise 1 2 ."
  String.raw`(?<=[^\s\d]${STOP}|\d{4}\.)${NO_ABBREVIATION} (${SPACED})${NEXT_SENTENCE}`,
  String.raw`(?<=\S) (${SPACED}) (?=[.,;:](?:\s|$))`,
  // "in 2019.2 The", "rise,1 and"
  String.raw`(?<=\b(?:1[5-9]|20)\d\d\\?\.)(${LIST})${NEXT_SENTENCE}`,
  String.raw`(?<=(?<![\d.])\d[\d,]{0,12}\\?\.)(${LIST})(?=\s+(?:The|This|These|It|In|However|A)\b)`,
  String.raw`(?<=(?:\p{L}{2}|[)%])${EMPHASIS}[,;:])(${LIST})(?=\s|$)`,
  String.raw`(?<=[)%”]|\S\*\*) ?(${LIST})${PAUSE}`,
];
// "rise1." and "rise 1,": the word before must tell.
const AFTER_ITS_WORD = String.raw`(?<=(?<![\p{L}\d_/-])(?<word>[\p{L}-]{3,40}))(?<gap> ?)(${LIST})${PAUSE}`;
const LITERAL = String.raw`(?<literal>\x60[^\x60]{1,1000}\x60|\]\([^\s)]{1,2000}\)|\b(?:https?|file)://\S+)`;
const SPELLINGS = {
  certain: patternOf(CERTAIN),
  bare: patternOf([...CERTAIN, ...LIKELY, AFTER_ITS_WORD]),
};
/** A number after one of these is a label or an amount. */
const TAKES_NUMBER =
  /^(?:version|step|phase|stage|level|tier|type|grade|page|chapter|section|table|figure|number|day|week|aged?|around|least|nearly|roughly|approximately|reach(?:ed|es)?|scored?)$/;

/** Code and addresses match too, so that nothing is found inside them. The look ahead spares the looks behind. */
function patternOf(spellings: string[]): RegExp {
  return new RegExp(String.raw`${LITERAL}|(?= ?\d|[${RAISED_DIGITS}^<(])(?:${spellings.join("|")})`, "gu");
}

/** Puts into square brackets the note numbers in a line of Markdown, where the report lists such a note. */
export function withBracketedNumbers(line: string, { isListed, bareIn }: Numbering): string {
  let bracketed = "";
  let from = 0;
  for (const { 0: written, groups = {}, index } of line.matchAll(bareIn ? SPELLINGS.bare : SPELLINGS.certain)) {
    const { literal, word, gap } = groups;
    const numbers = (/\d(?:.*\d)?/.exec(written.replaceAll("˒", ",").normalize("NFKC"))?.[0] ?? "").replace("−", "-");
    if (literal || !numbers.match(/\d+/g)?.every(isListed)) continue;
    if (word && !(gap ? mayEndClause(word) : isWordByItself(word, numbers, bareIn ?? ""))) continue;
    bracketed += `${line.slice(from, index)}\\[${numbers.replace(/,? /g, ",")}\\]`;
    from = index + written.length;
  }
  return bracketed + line.slice(from);
}

function mayEndClause(word: string): boolean {
  return /^\p{Ll}+$/u.test(word) && !STOP_WORDS.has(word) && !TAKES_NUMBER.test(word);
}

/** "Web3" and "base64" are names, and come again with the same digits in mid-sentence. */
function isWordByItself(word: string, numbers: string, report: string): boolean {
  if (report.includes(`${word}${numbers} `)) return false;
  return /^\p{Ll}{3}|\p{Ll}{4}$/u.test(word) || report.includes(` ${word} `);
}
