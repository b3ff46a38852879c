const RAISED_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const LIST = String.raw`\d{1,3}(?:[,–-] ?\d{1,3}){0,20}`;
/** After a figure, a unit or a lone letter, a raised number is a power. */
const AFTER_WORD = String.raw`(?<=\p{L}{3}|[.,;:!?)"”’])`;

const SPELLINGS = [
  // Typed or pasted: "rise.¹"
  `${AFTER_WORD}([${RAISED_DIGITS}]{1,3}(?:[,˒⁻][${RAISED_DIGITS}]{1,3}){0,20})`,
  // Pandoc: "rise.^1^"
  String.raw`${AFTER_WORD}\^(${LIST})\^`,
  // A word processor's export, which sets them down on the line: "rise.1 The"
  String.raw`(?<=(?:\p{Ll}{2}|[)%"”])[.!?]["”]?)(?<!\b(?:[Ff]ig|[Vv]ol|[Cc]h|[Ss]ec|pp)\.)(${LIST})(?= \p{Lu}|\s*$)`,
  // The footnotes of a Word file, as we read them.
  String.raw`(?<= )\(note (\d{1,4})\)`,
];
const NUMBER = new RegExp(SPELLINGS.join("|"), "gu");

/** Puts into square brackets the note numbers that stand without them, where the report lists such a note. */
export function withBracketedNumbers(text: string, isListed: (number: string) => boolean): string {
  return text.replace(NUMBER, (written, ...groups: (string | undefined)[]) => {
    const numbers = (groups.find(Boolean) ?? "").replace("˒", ",").normalize("NFKC").replace("−", "-");
    return numbers.match(/\d+/g)?.every(isListed) ? `[${numbers}]` : written;
  });
}
