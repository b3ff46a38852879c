const ROMAN = Object.entries({
  m: 1000,
  cm: 900,
  d: 500,
  cd: 400,
  c: 100,
  xc: 90,
  l: 50,
  xl: 40,
  x: 10,
  ix: 9,
  v: 5,
  iv: 4,
  i: 1,
});
const MAX_SPELT = 3999;

/** A list's number in the style of its first: "a", "A", "i", "I", "01", "①" or "一". Any other style gives digits. */
export function numeral(number: number, style: string | undefined): string {
  if (!(number >= 1 && number <= MAX_SPELT)) return String(number);
  if (style === "A" || style === "I") return numeral(number, style.toLowerCase()).toUpperCase();
  if (style === "a") return String.fromCharCode(97 + ((number - 1) % 26)).repeat(Math.ceil(number / 26));
  if (style === "i") return roman(number);
  if (style === "01") return String(number).padStart(2, "0");
  if (style === "①" && number <= 20) return String.fromCharCode(0x245f + number);
  if (style === "一" && number < 100) return chinese(number);
  return String(number);
}

function roman(number: number): string {
  let rest = number;
  let text = "";
  for (const [letters, value] of ROMAN) {
    text += letters.repeat(Math.floor(rest / value));
    rest %= value;
  }
  return text;
}

function chinese(number: number): string {
  const digit = (value: number): string => "一二三四五六七八九"[value - 1] ?? "";
  const tens = Math.floor(number / 10);
  return (tens > 1 ? digit(tens) : "") + (tens > 0 ? "十" : "") + digit(number % 10);
}
