import { LETTER_SCALES, SCALES } from "../../evidence/wording/measures.js";
import type { Point } from "./chart.js";
import { areCounts, isCountedThing, isKnownUnit, namesThings, unitInHeading } from "./units.js";

export interface Figures {
  /** Two series may share an axis only if this is equal. */
  unit: string;
  /** What a title must add to the heading, so that an axis can be read. */
  shownUnit: string;
  points: (Point | undefined)[];
}

interface Cell {
  text: string;
  digits: string;
  factor: number;
  unit: string;
}

const MAX_CELL_LENGTH = 40;
const ABOUT = /^(?:[~≈約约]|about|around|approx\.|ca\.|etwa|rund|environ|unos|khoảng) ?/i;
/** One number and its unit. A range, a bound, a date or a remark does not fit. */
const FIGURE =
  /^(?<sign>[-−+])?(?<currency>[A-Z]{0,3}\p{Sc} ?|(?:USD|EUR|GBP|CHF|JPY|CNY) )?(?<digits>\d(?:[\d.,]| (?=\d{3}))*(?<=\d))(?<rest>[\p{L}\p{M}\p{Sc} %‰°/²³×.]*)$/u;
const BOUND = /\b(?:or|and|oder|ou|o) \p{L}|\b(?:max|min|maximum|minimum)\.?$(?<=\p{L} \S+)|以[上下内]/u;
const WITH_DECIMAL_POINT = /^(?:[1-9]\d{0,2}(?:(?:,\d\d)*(?:[, ]\d{3})+)|\d+)(?:\.\d+)?$/;
const YEAR = /^(?:1[5-9]|2[01])\d\d$/;
/** Their worth differs from one language or unit to the next: 兆瓦 is a megawatt. */
const UNSURE_SCALES = /^(?:兆|billionen)$/;

/** The cells under one heading as figures of one unit, or undefined if they are not that. */
export function readFigures(heading: string, texts: string[], locale: string): Figures | undefined {
  const cells = texts.map(readCell);
  const found = cells.filter((cell) => cell !== undefined);
  const unit = found[0]?.unit;
  if (unit === undefined || namesThings(heading)) return undefined;
  if (found.some((cell) => singular(cell.unit) !== singular(unit))) return undefined;

  // "1.200" is read as the report's language would, unless the column as a whole is written the other way.
  const marks = (1.5).toLocaleString(locale).includes(",") ? [",", "."] : [".", ","];
  const mark = marks.find((mark) => found.every(({ digits }) => WITH_DECIMAL_POINT.test(withPoint(digits, mark))));
  if (!mark) return undefined;
  const isGrouped = found.some(({ digits }) => /[, ]/.test(withPoint(digits, mark)));
  const isScaled = found.some(({ factor }) => Math.abs(factor) > 1);
  const looksLikeYears = !isScaled && found.every(({ digits }) => YEAR.test(digits));

  const headed = unitInHeading(heading);
  const isQuantity = unit
    ? (isKnownUnit(unit) || isCountedThing(unit)) && !(looksLikeYears && (unit === "年" || !isKnownUnit(unit)))
    : headed !== undefined || (areCounts(heading, { isGrouped: isGrouped || isScaled }) && !looksLikeYears);
  // Under "(millions)", a cell that says "2 billion" is on another scale than its neighbours.
  if (!isQuantity || (headed && !unit && isScaled)) return undefined;

  const numberOf = ({ digits }: Cell): number => Number(withPoint(digits, mark).replace(/[, ]/g, ""));
  return {
    unit: [singular(unit), headed].filter(Boolean).join(" ") || heading,
    shownUnit: headed ? "" : unit,
    points: cells.map((cell) => cell && { text: cell.text, value: numberOf(cell) * cell.factor }),
  };
}

function readCell(text: string): Cell | undefined {
  if (text.length > MAX_CELL_LENGTH) return undefined;
  const narrow = text.replace(/[０-９％．，]/g, (wide) => wide.normalize("NFKC")).replace(ABOUT, "");
  const { sign, currency = "", digits, rest = "" } = FIGURE.exec(narrow)?.groups ?? {};
  // "5G" and "4K" are names, where "5 g" and "$4K" are not.
  if (!digits || BOUND.test(rest) || (!currency && /^[GK]$/.test(rest))) return undefined;
  const { scale, unit } = splitScale(rest, currency !== "");
  const factor = sign && sign !== "+" ? -scale : scale;
  return { text, digits, factor, unit: [currency.trim(), unit].filter(Boolean).join(" ") };
}

/** "1.2 million t" and "900,000 t" have one unit. An "m" is a million only on money. */
function splitScale(rest: string, isMoney: boolean): { scale: number; unit: string } {
  const text = rest.trim().replace(/\.$/, "");
  const [prefix = "", word = ""] = /^([千百]?[万萬][亿]?|[亿億]|\p{L}+)\.? ?/u.exec(text) ?? [];
  const letter = isMoney || (word !== "m" && /^[kMB](?!\p{L})/u.test(rest)) ? LETTER_SCALES.get(word) : undefined;
  const scale = UNSURE_SCALES.test(word.toLowerCase()) ? undefined : (SCALES.get(word.toLowerCase()) ?? letter);
  return scale ? { scale, unit: text.slice(prefix.length) } : { scale: 1, unit: text };
}

function withPoint(digits: string, decimalMark: string): string {
  return decimalMark === "." ? digits : digits.replace(/[.,]/g, (mark) => (mark === "," ? "." : ","));
}

function singular(unit: string): string {
  return unit.replace(/(?<=\p{Ll}{3})s$/u, "");
}
