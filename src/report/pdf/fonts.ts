import { createRequire } from "node:module";
import { type Font, openSync } from "fontkit";
import type { Span } from "../print/blocks.js";
import { scriptOf } from "./scripts.js";
import { findFont, systemFontFiles } from "./system-fonts.js";

export interface Face {
  font: Font;
  /** The font has no bold of its own here, so its outlines are thickened. */
  isThickened: boolean;
}

type Style = Pick<Span, "bold" | "italic" | "code">;

/** Stands for text that no font can draw. */
export const GAP = "[…]";
/** A letter with its marks, which must all come from one font. */
export const CLUSTER = /\P{M}[\p{M}\u200C\u200D]*|\p{M}+/gu;
const UNSEEN = /[\p{Default_Ignorable_Code_Point}\p{Cc}]/u;
/** Variation selectors and the like, which few fonts have. The joiners are part of spelling, and stay. */
const DISPENSABLE = /(?![\u200C\u200D])\p{Default_Ignorable_Code_Point}/gu;
/** Emoji come only in colour fonts, which a PDF cannot hold. Those that carry a table's meaning have plain twins. */
const PLAIN_TWINS: Record<string, string> = { "✅": "✓", "❌": "✗", "❎": "✗", "⭐": "★", "❓": "?", "❗": "!" };
const NOT_WORTH_A_SEARCH = /[\p{Emoji_Presentation}\p{Co}\p{Cn}]/u;
/** Their letters stand alone, so a rare one may come from another font than its neighbours. */
const MIXABLE = /^(?:Latin|Greek|Cyrillic)$/;

/** The fonts of one document: DejaVu, which comes with the package, and the system's for what DejaVu lacks. */
export class Fonts {
  private readonly bundled = new Map<string, Font>();
  private readonly byScript = new Map<string | undefined, Font>();
  private readonly chosen = new Map<string, Face | undefined>();

  private constructor(private readonly language: string) {}

  static async covering(text: string, language: string): Promise<Fonts> {
    const fonts = new Fonts(language);
    const scripts = new Map<string | undefined, string[]>();
    for (const character of new Set(normalised(text))) {
      const script = fonts.groupOf(character);
      if (UNSEEN.test(character) || NOT_WORTH_A_SEARCH.test(character)) continue;
      if (!scripts.has(script)) scripts.set(script, []);
      scripts.get(script)?.push(character);
    }
    let files: string[] | undefined;
    // Symbols come last, since a font that was found for a script may have them too.
    for (const [script, characters] of [...scripts].sort(([a], [b]) => Number(!a) - Number(!b))) {
      const known = [fonts.open({}), ...(script ? [] : fonts.byScript.values())];
      const lacking = characters.filter((character) => !known.some((font) => has(font, character)));
      if (lacking.length === 0) continue;
      files ??= await systemFontFiles();
      // Letters join and take marks only within one font, so a script changes font as a whole.
      const font = await findFont(script ? characters : lacking, script, files);
      if (font) fonts.byScript.set(script, font);
    }
    return fonts;
  }

  faceOf(cluster: string, { bold, italic, code }: Style = {}): Face | undefined {
    const key = `${Number(!!bold)}${Number(!!italic)}${Number(!!code)}${cluster}`;
    if (!this.chosen.has(key)) {
      const script = this.groupOf(cluster);
      const own = script && this.byScript.get(script);
      const styled = [this.open({ bold, italic: italic && !script, code: code && !script }), this.open({ bold })];
      const font = [...(own ? [own] : []), ...styled, this.open({}), ...this.byScript.values()].find((font) =>
        has(font, cluster),
      );
      this.chosen.set(key, font && { font, isThickened: Boolean(bold) && !styled.includes(font) });
    }
    return this.chosen.get(key);
  }

  /** The characters of a text that no font can draw. */
  missingIn(text: string): string[] {
    return (normalised(text).match(CLUSTER) ?? []).filter((cluster) => !this.faceOf(cluster));
  }

  /** The text as it can be drawn, with one `GAP` for each stretch that cannot. */
  drawable(text: string): string {
    const marked = normalised(text).replace(CLUSTER, (cluster) => (this.faceOf(cluster) ? cluster : "\0"));
    return marked.replace(/\0(?: ?\0)*/g, GAP);
  }

  private groupOf(character: string): string | undefined {
    const script = scriptOf(character, this.language);
    return MIXABLE.test(script ?? "") ? undefined : script;
  }

  private open({ bold, italic, code }: Style): Font {
    const style = `${bold ? "Bold" : ""}${italic && !code ? "Oblique" : ""}`;
    const name = `${code ? "DejaVuSansMono" : "DejaVuSansCondensed"}${style && `-${style}`}`;
    const path = (): string => createRequire(import.meta.url).resolve(`dejavu-fonts-ttf/ttf/${name}.ttf`);
    const font = this.bundled.get(name) ?? (openSync(path()) as Font);
    this.bundled.set(name, font);
    return font;
  }
}

function normalised(text: string): string {
  const plain = text.normalize().replace(DISPENSABLE, "");
  return plain.replace(/[✅❌❎⭐❓❗]/gu, (emoji) => PLAIN_TWINS[emoji] ?? emoji);
}

function has(font: Font, cluster: string): boolean {
  return [...cluster].every((one) => UNSEEN.test(one) || font.hasGlyphForCodePoint(one.codePointAt(0) ?? 0));
}
