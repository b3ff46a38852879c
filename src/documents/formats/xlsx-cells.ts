import ssf from "ssf";
import { readPart } from "./office.js";
import { elementsOf, find, textOf, type XmlElement } from "./xml-tree.js";
import type { Zip } from "./zip.js";

/** What the cells of a workbook refer to. */
export interface Tables {
  strings: string[];
  /** The number format of each cell style: a code, or the id of a built-in one. */
  formats: (string | number)[];
  date1904: boolean;
}

const ISO_DATE = "yyyy-mm-dd";
/** Built-in formats that follow the viewer's locale. Their dates are shown in the one way that nobody misreads. */
const LOCAL_FORMATS = new Map([
  ...[14, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58].map((id) => [id, ISO_DATE] as const),
  [22, `${ISO_DATE} hh:mm`],
]);

export function readStrings(zip: Zip, part: string | undefined): string[] {
  const strings: string[] = [];
  if (part) readPart(zip, part, (element) => element.name === "si" && strings.push(richText(element)) > 0);
  return strings;
}

export function readFormats(zip: Zip, part: string | undefined): Tables["formats"] {
  const styles = part ? readPart(zip, part) : undefined;
  const codes = new Map(
    elementsOf(find(styles, "numFmts")).map(({ attributes }) => [Number(attributes.numFmtId), attributes.formatCode]),
  );
  return elementsOf(find(styles, "cellXfs"))
    .map(({ attributes }) => Number(attributes.numFmtId ?? 0))
    .map((id) => codes.get(id) ?? LOCAL_FORMATS.get(id) ?? id);
}

/** A cell as the spreadsheet shows it. */
export function cellText(cell: XmlElement, { strings, formats, date1904 }: Tables): string {
  const { t: type = "n", s: style = 0 } = cell.attributes;
  if (type === "inlineStr") return richText(find(cell, "is"));
  const value = textOf(find(cell, "v"));
  if (value === "") return "";
  if (type === "s") return strings[Number(value)] ?? "";
  if (type === "b") return value === "1" ? "TRUE" : "FALSE";
  if (type === "d") return value.replace(/T00:00:00[.0]*Z?$/, "");
  if (type !== "n" || Number.isNaN(Number(value))) return value;
  return numberText(Number(value), formats[Number(style)] ?? 0, date1904);
}

function numberText(value: number, format: string | number, date1904: boolean): string {
  // "General" rounds to the column's width; all fifteen digits are of more use.
  const general = String(Number(value.toPrecision(15)));
  if (format === 0 || /^(general|@)$/i.test(String(format))) return general;
  try {
    return ssf.format(withQuotedDots(format), value, { date1904 }) || general;
  } catch {
    const isDate = typeof format === "string" && ssf.is_date(format);
    return (isDate && ssf.format(ISO_DATE, value, { date1904 })) || general;
  }
}

/** The formatter takes the dots of dd.mm.yyyy for decimal points. */
function withQuotedDots(format: string | number): string | number {
  return typeof format === "string" ? format.replace(/(?<=[dmy])\./gi, "\\.") : format;
}

/** The runs of a text, without the readings that Japanese workbooks keep beside them. */
function richText(element: XmlElement | undefined): string {
  return elementsOf(element)
    .filter(({ name }) => name === "t" || name === "r")
    .map((run) => textOf(find(run, "t") ?? run))
    .join("")
    .replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}
