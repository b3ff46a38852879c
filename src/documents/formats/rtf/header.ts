import { decodeLegacy } from "../../../text/code-pages.js";
import { findGroup, type Group, groupsIn, isControl, valueIn } from "./parse.js";

export interface Header {
  fontName(font: number | undefined): string | undefined;
  styleName(style: number | undefined): string | undefined;
  decode(bytes: string, font: number | undefined): string;
}

/** Windows's numbers for character sets, and their code pages. */
const CODE_PAGES = new Map([
  [77, "macintosh"],
  [128, "cp932"],
  [129, "cp949"],
  [134, "cp936"],
  [136, "cp950"],
  [161, "cp1253"],
  [162, "cp1254"],
  [163, "cp1258"],
  [177, "cp1255"],
  [178, "cp1256"],
  [186, "cp1257"],
  [204, "cp1251"],
  [222, "cp874"],
  [238, "cp1250"],
  [0, "cp1252"],
  // Symbol fonts go by the byte itself.
  [2, "latin1"],
]);
const KNOWN_PAGE = /^(?:125[0-8]|437|85[02]|866|874|93[26]|949|950)$/;

/** The fonts, styles and code page that the rest of an RTF file refers to. */
export function readHeader(root: Group): Header {
  const stated = String(valueIn(root, "ansicpg"));
  const isMac = root.some((item) => isControl(item) && item.word === "mac");
  const usual = stated === "65001" ? "utf-8" : KNOWN_PAGE.test(stated) ? `cp${stated}` : isMac ? "macintosh" : "cp1252";

  const fonts = new Map<number | undefined, { name: string; encoding?: string }>();
  let font: { name: string; encoding?: string } = { name: "" };
  // Each font may or may not have a group of its own.
  for (const item of findGroup(root, "fonttbl")?.flat() ?? []) {
    if (typeof item === "string") font.name += item;
    else if (isControl(item) && item.word === "fcharset") font.encoding = CODE_PAGES.get(item.value ?? -1);
    else if (isControl(item) && item.word === "f") {
      font = { name: "" };
      fonts.set(item.value, font);
    }
  }
  const styles = new Map(
    groupsIn(findGroup(root, "stylesheet")).map((style) => [
      valueIn(style, "s") ?? -1,
      style.filter((item) => typeof item === "string").join(""),
    ]),
  );
  const defaultFont = valueIn(root, "deff");
  const tidy = (name: string | undefined): string | undefined => name?.split(";")[0]?.trim();
  return {
    fontName: (number) => tidy(fonts.get(number ?? defaultFont)?.name),
    styleName: (number) => tidy(styles.get(number ?? 0)),
    decode(bytes, number) {
      const own = fonts.get(number ?? defaultFont)?.encoding;
      const encoding = own === undefined || (own === "cp1252" && usual === "utf-8") ? usual : own;
      return /[\x80-\xff]/.test(bytes) ? decodeLegacy(Buffer.from(bytes, "latin1"), encoding) : bytes;
    },
  };
}
