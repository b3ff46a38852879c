import { removeInvisible } from "../../../text/invisible.js";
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

/** Word writes the Symbol font's letters and signs into the private use area, at U+F000 plus their code. */
const SYMBOL_RUNS: [firstCode: number, letters: string][] = [
  [0x20, " !∀#∃%&∋()∗+,−./0123456789:;<=>?≅ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ[∴]⊥_‾αβχδεφγηιϕκλμνοπθρστυϖωξψζ{|}∼"],
  [0xa1, "ϒ′≤⁄∞ƒ♣♦♥♠↔←↑→↓°±″≥×∝∂•÷≠≡≈…"],
];
const DINGBAT_BULLET = /^[\uF06C-\uF076\uF0A7\uF0A8\uF0B7\uF0D8\uF0FC]$/;
/** Ligatures, and the forms that fonts keep for Chinese radicals, joined Arabic and vertical punctuation. */
const PRESENTATION_FORM = /[\u2F00-\u2FDF\uFB00-\uFDFF\uFE10-\uFE12\uFE35-\uFE44\uFE70-\uFEFC]/g;

/** The text that a glyph stands for. */
export function letterOf(unicode: string, font: Font): string {
  if (unicode.length === 1 && unicode >= " " && unicode <= "~") return unicode;
  const code = unicode.charCodeAt(0) - 0xf000;
  const symbol = font.isSymbol && SYMBOL_RUNS.map(([first, letters]) => letters[code - first]).find(Boolean);
  if (symbol) return symbol;
  if (DINGBAT_BULLET.test(unicode)) return "•";
  // A soft hyphen that is drawn is a visible one.
  const shown = unicode
    .replace("\u00AD", "-")
    .replace(/\s+/g, " ")
    .replace(/[\p{Private_Use}\p{Cc}]/gu, UNKNOWN);
  return removeInvisible(shown).replace(PRESENTATION_FORM, (form) => form.normalize("NFKC"));
}

/** A glyph drawn over the one before: TeX's way to an accent, or a typewriter's way to bold. */
export function overstrike(text: string, glyph: string, offset: number, size: number): string {
  const under = text.slice(-1);
  const accent = ACCENTS[under];
  if (accent) return text.slice(0, -1) + (glyph.replace("ı", "i") + accent).normalize("NFC");
  if (ACCENTS[glyph]) return text.slice(0, -1) + (under + ACCENTS[glyph]).normalize("NFC");
  return under === glyph && Math.abs(offset) < 0.1 * size ? text : text + glyph;
}
