import { z } from "zod";
import { isSymbolFont } from "../../symbol-fonts.js";

export interface Font {
  /** From a glyph's width to ems. */
  unit: number;
  /** The height of its letters in ems: 1, except in fonts that draw their own glyphs at any scale. */
  height: number;
  /** How far its glyphs hang below their origin, in ems, as TeX's large brackets and sums do. */
  drop: number;
  bold: boolean;
  monospace: boolean;
  vertical: boolean;
  /** Set for a font that draws other signs in the places of letters. */
  symbols?: string;
  isSymbol: boolean;
}

const Numbers = z.array(z.number()).optional().catch(undefined);
const Flag = z.boolean().catch(false);
const LoadedFont = z.object({
  name: z.string().catch(""),

  fontMatrix: Numbers,
  bbox: Numbers,
  bold: Flag,
  vertical: Flag,
  isType3Font: Flag,
});

const BOLD = /bold|black|heavy|demi|-medi(?:ital)?$|cmbx|sfbx|[-.]B$|-bd/i;
const MONOSPACE = /mono(?!type)|courier|consol|menlo|typewriter|cmtt|sftt|nimbusmon|lucidaconsole/i;

/** Undefined for a font that pdf.js could not load. */
export function describeFont(loaded: unknown): Font | undefined {
  const font = LoadedFont.safeParse(loaded).data;
  if (!font) return undefined;
  const unit = font.fontMatrix?.[0] ?? 0.001;
  const drawnHeight = Math.abs(((font.bbox?.[3] ?? 0) - (font.bbox?.[1] ?? 0)) * (font.fontMatrix?.[3] ?? 0));
  return {
    unit,
    height: font.isType3Font && drawnHeight > 2 ? drawnHeight : 1,
    drop: /cmex|mathextension/i.test(font.name) ? 0.8 : 0,
    bold: font.bold || BOLD.test(font.name),
    monospace: MONOSPACE.test(font.name),
    vertical: font.vertical,
    symbols: isSymbolFont(font.name) ? font.name : undefined,
    isSymbol: /symbol/i.test(font.name),
  };
}
