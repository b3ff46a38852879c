import { asShownIn } from "../symbol-fonts.js";

/** The address that a field of Word's links to. */
export function fieldAddress(code: string): string | undefined {
  return /^\s*HYPERLINK\s+"([^"]+)"/.exec(code)?.[1];
}

/** What a field shows that stores no result: a symbol, a fraction, or a word with its reading above it. */
export function fieldText(whole: string): string {
  const code = whole.slice(0, 500).trim();
  const symbol = /^SYMBOL\s+(\d{1,5}|0x[\da-f]{1,4})\b/i.exec(code)?.[1];
  if (symbol) return asShownIn(/\\f\s*"([^"]+)"/.exec(code)?.[1], String.fromCharCode(Number(symbol)));
  if (!/^EQ\s/i.test(code)) return "";
  const base = /\\s\\up ?\d*\([^()]*\)[,;]([^()]*)\)/.exec(code)?.[1];
  const fraction = /^EQ\s+\\f\(([\w.]+)[,;]\s*([\w.]+)\)$/i.exec(code);
  return base ?? (fraction ? ` ${fraction[1]}/${fraction[2]}` : code.slice(2));
}
