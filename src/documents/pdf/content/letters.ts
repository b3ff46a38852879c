import { removeInvisible } from "../../../text/invisible.js";
import { asShownIn } from "../../symbol-fonts.js";
import type { Font } from "./fonts.js";

/** Stands for a glyph whose font does not say what it is. Leaving it out could turn "5 μg" into "5 g". */
export const UNKNOWN = "\uFFFD";

const ACCENTS: Record<string, string> = {
  "´": "\u0301",
  "¨": "\u0308",
  ˆ: "\u0302",
  "˜": "\u0303",
  ˇ: "\u030C",
  "˘": "\u0306",
  "˚": "\u030A",
  "¸": "\u0327",
  "`": "\u0300",
};

const DINGBAT_BULLET = /^[\uF06C-\uF076\uF0A7\uF0A8\uF0B7\uF0D8\uF0FC]$/;
/** Ligatures, and the forms that fonts keep for Chinese radicals, joined Arabic and vertical punctuation. */
const PRESENTATION_FORM = /[\u2F00-\u2FDF\uFB00-\uFDFF\uFE10-\uFE12\uFE35-\uFE44\uFE70-\uFEFC]/g;

/** The text that a glyph stands for. */
export function letterOf(unicode: string, font: Font): string {
  // Such a font has no Latin letters, whatever its map to Unicode says. Its other signs may be mapped rightly.
  const isPrivate = /^[\uF020-\uF0FF]$/.test(unicode);
  if (font.isSymbol && isPrivate) return asShownIn("Symbol", unicode);
  if (font.symbols && font.isSymbol && /^[a-z]$/i.test(unicode)) return asShownIn(font.symbols, unicode);
  const sign = font.symbols && !font.isSymbol ? asShownIn(font.symbols, unicode) : "";
  if (/^[✓✗☑☒☐]$/.test(sign)) return sign;
  if (unicode.length === 1 && unicode >= " " && unicode <= "~") return unicode;
  if (DINGBAT_BULLET.test(unicode)) return "•";
  // A soft hyphen that is drawn is a visible one.
  const shown = unicode
    .replace("\u00AD", "-")
    .replace(/\s+/g, " ")
    .replace(/[\p{Private_Use}\p{Cc}]/gu, UNKNOWN);
  const letters = removeInvisible(shown).replace(PRESENTATION_FORM, (form) => form.normalize("NFKC"));
  // A line of Arabic or Hebrew is reversed later, so the letters of one ligature must stand as drawn too.
  return /^[\u0590-\u08FF]/.test(letters) ? [...letters].reverse().join("") : letters;
}

/** A glyph drawn over the one before, which is TeX's way to an accent. */
export function overstrike(text: string, glyph: string): string {
  const under = text.slice(-1);
  const accent = ACCENTS[under];
  if (accent) return text.slice(0, -1) + (glyph.replace("ı", "i") + accent).normalize("NFC");
  if (ACCENTS[glyph]) return text.slice(0, -1) + (under + ACCENTS[glyph]).normalize("NFC");
  return text + glyph;
}
