import { markScript, scriptNamed, spellScripts } from "../../text/inline.js";
import { asShownIn } from "../symbol-fonts.js";
import { ISO_DATE, numberText } from "./number-format.js";
import { isOn, readPart } from "./office.js";
import { childOf, elementsOf, find, textOf, type XmlElement } from "./xml-tree.js";
import type { Zip } from "./zip.js";

interface CellStyle {
  /** A code, or the id of a built-in format. */
  format: string | number;
  font?: string;
  isBold: boolean;
}

/** What the cells of a workbook refer to. */
export interface Tables {
  strings: Text[];
  styles: CellStyle[];
  date1904: boolean;
}

/** Plain text, which is set in its cell's font, or runs, of which some name their own. */
type Text = string | XmlElement[];

/** Built-in formats that follow the viewer's locale. Their dates are shown in the one way that nobody misreads. */
const LOCAL_FORMATS = new Map([
  ...[14, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58].map((id) => [id, ISO_DATE] as const),
  [22, `${ISO_DATE} hh:mm`],
]);

export function readStrings(zip: Zip, part: string | undefined): Text[] {
  const strings: Text[] = [];
  if (part) readPart(zip, part, (element) => element.name === "si" && strings.push(textIn(element)) > 0);
  return strings;
}

export function readStyles(zip: Zip, part: string | undefined): CellStyle[] {
  const styles = part ? readPart(zip, part) : undefined;
  const codes = new Map(
    elementsOf(find(styles, "numFmts")).map(({ attributes }) => [Number(attributes.numFmtId), attributes.formatCode]),
  );
  const fonts = elementsOf(find(styles, "fonts"));
  return elementsOf(find(styles, "cellXfs")).map(({ attributes }) => {
    const [id, font] = [Number(attributes.numFmtId ?? 0), fonts[Number(attributes.fontId)]];
    const bold = childOf(font, "b");
    return {
      format: codes.get(id) ?? LOCAL_FORMATS.get(id) ?? id,
      font: childOf(font, "name")?.attributes.val,
      isBold: bold !== undefined && isOn(bold.attributes.val ?? "1"),
    };
  });
}

/** A cell as the spreadsheet shows it. */
export function cellText(cell: XmlElement, { strings, styles, date1904 }: Tables): string {
  const { t: type = "n", s = 0 } = cell.attributes;
  const { format = 0, font } = styles[Number(s)] ?? {};
  if (type === "inlineStr") return shown(textIn(childOf(cell, "is")), font);
  const value = textOf(childOf(cell, "v"));
  if (value === "") return "";
  if (type === "s") return shown(strings[Number(value)] ?? "", font);
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  if (type === "d") return value.replace(/T00:00:00[.0]*Z?$/, "");
  if (type !== "n" || Number.isNaN(Number(value))) return asShownIn(font, value);
  return numberText(Number(value), format, date1904);
}

/** Without the readings that Japanese workbooks keep beside a text. */
function textIn(element: XmlElement | undefined): Text {
  const runs = elementsOf(element).filter(({ name }) => name === "t" || name === "r");
  return runs.some(({ name }) => name === "r") ? runs : unescaped(runs.map(textOf).join(""));
}

function shown(text: Text, cellFont: string | undefined): string {
  if (typeof text === "string") return asShownIn(cellFont, text);
  const runs = text.map((run) => {
    const setting = (name: string): string | undefined => childOf(run, "rPr", name)?.attributes.val;
    const letters = asShownIn(setting("rFont") ?? cellFont, unescaped(textOf(childOf(run, "t") ?? run)));
    return markScript(letters, scriptNamed(setting("vertAlign")));
  });
  return spellScripts(runs.join(""));
}

function unescaped(text: string): string {
  return text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}
