import { readdir, readFile } from "node:fs/promises";
import { homedir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { create, type Font } from "fontkit";
import { promiseOf } from "./scripts.js";

/** Fonts that hold only pictures, or a box for every character. */
const NO_LETTERS = /emoji|lastresort|adobeblank|notdef/i;

/** Every font file in the usual folders of this system. */
export async function systemFontFiles(): Promise<string[]> {
  const listed = await Promise.all(
    fontFolders().map(async (folder) => {
      const names = await readdir(folder, { recursive: true }).catch(() => []);
      return names.sort().map((name) => join(folder, name));
    }),
  );
  return listed.flat().filter((path) => /\.(?:ttf|otf|ttc|otc)$/i.test(path) && !NO_LETTERS.test(basename(path)));
}

function fontFolders(): string[] {
  const { WINDIR = "C:\\Windows", LOCALAPPDATA = "", XDG_DATA_HOME, XDG_DATA_DIRS } = process.env;
  const home = homedir();
  if (process.platform === "win32") return [join(WINDIR, "Fonts"), join(LOCALAPPDATA, "Microsoft/Windows/Fonts")];
  if (process.platform === "darwin") return [join(home, "Library/Fonts"), "/Library/Fonts", "/System/Library/Fonts"];
  const shared = XDG_DATA_DIRS ? XDG_DATA_DIRS.split(delimiter) : ["/usr/local/share", "/usr/share"];
  const data = [XDG_DATA_HOME || join(home, ".local/share"), ...shared];
  return [join(home, ".fonts"), ...data.map((folder) => join(folder, "fonts"))];
}

/** The font that has most of these characters. Files are opened in order of promise, until one has them all. */
export async function findFont(
  characters: string[],
  script: string | undefined,
  files: string[],
): Promise<Font | undefined> {
  const byPromise = <Item>(items: Item[], nameOf: (item: Item) => string): Item[] =>
    items.toSorted((a, b) => promiseOf(nameOf(b), script) - promiseOf(nameOf(a), script));
  let best: { font?: Font; count: number } = { count: 0 };
  for (const file of byPromise(files, (path) => basename(path).normalize())) {
    try {
      const opened = create(await readFile(file));
      const faces = "fonts" in opened ? opened.fonts : [opened];
      for (const font of byPromise(faces, ({ postscriptName }) => postscriptName ?? "")) {
        const held = characters.filter((character) => font.hasGlyphForCodePoint(character.codePointAt(0) ?? 0));
        if (held.length > best.count && canEmbed(font, held[0] ?? "")) best = { font, count: held.length };
        if (best.count === characters.length) return font;
      }
    } catch {
      // A damaged font, or one of a kind that cannot be read, is no reason to give up on the others.
    }
  }
  return best.font;
}

/** Its licence must allow it, and its glyphs must be outlines of a kind that PDF knows. */
function canEmbed(font: Font, sample: string): boolean {
  const licence = font["OS/2"]?.fsType;
  if (licence?.noEmbedding || licence?.bitmapOnly || "CFF2" in font || !("glyf" in font || "CFF " in font))
    return false;
  const subset = font.createSubset();
  for (const glyph of font.layout(sample).glyphs) subset.includeGlyph(glyph);
  return subset.encode().length > 0;
}
