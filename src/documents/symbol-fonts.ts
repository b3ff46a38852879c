import { codePoint } from "dingbat-to-unicode";

const SYMBOL_FONT = /^(?:[A-Z]{6}\+)?(symbol|webdings|wingdings)[ -]?([23])?(?:mt|ps)?(?:[-,]\w+)?$/i;
/** Ticks, crosses and boxes in the forms that people search for and fonts can show. */
const USUAL_FORMS: Record<string, string> = {
  "🗶": "✗",
  "🗴": "✗",
  "🗸": "✓",
  "🗹": "☑",
  "🗷": "☒",
  "🗵": "☒",
  "◻": "☐",
  "🞎": "☐",
};

/** Whether a font draws other signs in the places of letters. */
export function isSymbolFont(font: string | undefined): font is string {
  return font !== undefined && SYMBOL_FONT.test(font);
}

/** What text shows when set in this font: in Symbol an m is a μ, and in Wingdings a ü is a tick. */
export function asShownIn(font: string | undefined, text: string): string {
  const [, family, number] = SYMBOL_FONT.exec(font ?? "") ?? [];
  if (!family) return text;
  // Word also writes these signs into the private use area, at U+F000 plus their code.
  return text.replace(/[!-~\xa1-\xff\uF020-\uF0FF]/g, (letter) => {
    if (/^symbol$/i.test(family) && /[µ×-]/.test(letter)) return letter;
    const sign = codePoint(number ? `${family} ${number}` : family, letter.charCodeAt(0) & 0xff)?.string ?? letter;
    return USUAL_FORMS[sign] ?? sign;
  });
}

export function tickBox(isTicked: boolean): string {
  return isTicked ? "☒" : "☐";
}
