import { MONTHS } from "../../evidence/wording/measures.js";

const YEAR = String.raw`(?<year>(?:1[5-9]|2[01])\d\d)`;
const PART = "(?:[QT](?<quarter>[1-4])|H(?<half>[12]))";
const SPELLINGS = [
  String.raw`(?:FY ?|năm )?${YEAR}(?:[/–]\d\d| ?年度?)?`,
  `${YEAR}(?:-| ?年 ?)(?<month>0?[1-9]|1[0-2]) ?月?`,
  String.raw`(?<name>\p{L}+)\.? (?:de )?${YEAR}`,
  `${PART}[ /]${YEAR}`,
  `${YEAR}[ -]?${PART}`,
].map((spelling) => new RegExp(`^${spelling}$`, "iu"));

/** The month in which each period starts, counted from the year 0; undefined unless every label is a period. */
export function readPeriods(labels: string[]): number[] | undefined {
  const starts = labels.map(startOf).filter((start) => start !== undefined);
  return starts.length === labels.length ? starts : undefined;
}

function startOf(label: string): number | undefined {
  const groups = SPELLINGS.map((spelling) => spelling.exec(label)?.groups).find(Boolean);
  if (!groups) return undefined;
  const { year, quarter = 1, half = 1, name } = groups;
  const month = name ? MONTHS.get(name.toLowerCase()) : Number(groups.month ?? 1);
  return month && Number(year) * 12 + month + (Number(quarter) - 1) * 3 + (Number(half) - 1) * 6;
}
