import { extentOf, filledCells, isFigure, isFilled, isLabel, isLabelsOver, type Row, SPANNED } from "./rows.js";

export interface Headed {
  /** The title and remarks. */
  above: Row[];
  header: Row;
  records: Row[];
}

const ROWS_SAMPLED = 300;
const RECORDS_COMPARED = 10;
const MAX_HEADER_ROWS = 4;

/** Tells a table's header from the remarks above it and the records below. None of the rows is empty. */
export function findHeader(rows: Row[]): Headed {
  const sample = rows.slice(0, ROWS_SAMPLED);
  let first = firstWideRow(sample);
  if (isRecord(sample, first)) {
    // The header has many empty cells, or there is none.
    if (filledCells(sample[first - 1]).length < 2)
      return { above: rows.slice(0, first), header: [], records: rows.slice(first) };
    first--;
  }
  let last = first;
  while (last - first + 1 < MAX_HEADER_ROWS && namesGroups(sample, last)) last++;
  while (first > 0 && last - first + 1 < MAX_HEADER_ROWS && namesGroups(sample, first - 1, last)) first--;
  return {
    above: rows.slice(0, first),
    header: joinHeader(rows.slice(first, last + 1)),
    records: rows.slice(last + 1),
  };
}

/** The first row that fills most of the table's width, or that is all labels and reaches across it. */
function firstWideRow(rows: Row[]): number {
  const width = Math.max(...rows.map((row) => filledCells(row).length));
  const [left, right] = extentOf(rows);
  const position = rows.findIndex((row, index) => {
    const filled = filledCells(row);
    // The corner above a column of row names is often left empty.
    const corner = isFilled(row[left]) ? 0 : 1;
    const isAcross = filled.length > 1 && isFilled(row[right]) && filled.every(isLabel);
    // "Station, Brest" above a table of three columns.
    const next = rows.findIndex((other, at) => at > index && filledCells(other).length > 2);
    const isField = filled.length === 2 && !corner && !isAcross && next > 0 && isHeaderAt(rows, next);
    return (filled.length + corner > width / 2 || isAcross) && !isField;
  });
  return Math.max(0, position);
}

function recordsAfter(rows: Row[], index: number): Row[] {
  return rows.slice(index + 1, index + 1 + RECORDS_COMPARED);
}

function isHeaderAt(rows: Row[], index: number): boolean {
  return isLabelsOver(rows[index] ?? [], recordsAfter(rows, index));
}

/** Whether a row has figures just where the next has. Whole numbers that rise may name columns, as ages or doses do. */
function isRecord(rows: Row[], index: number): boolean {
  const [row = [], next] = [rows[index], rows[index + 1]];
  const figures = filledCells(row).filter((cell) => !isLabel(cell));
  if (
    !next ||
    figures.length === 0 ||
    row.some((cell, at) => isFilled(cell) && isFigure(cell) !== isFigure(next[at]))
  ) {
    return false;
  }
  const isUnderLabels = filledCells(rows[index - 1]).length > 1 && filledCells(rows[index - 1]).every(isLabel);
  const isScale =
    figures.length > 1 && figures.every((cell, at) => at === 0 || !(Number(cell) <= Number(figures[at - 1])));
  return isUnderLabels || (!isScale && figures.length === filledCells(row).length);
}

/** Whether a row labels groups of the columns that the next names, as "2023" and "2024" over two pairs of "Q1" and "Q2". */
function namesGroups(rows: Row[], index: number, namesAt = index + 1): boolean {
  const [row = [], below = []] = [rows[index], rows[index + 1]];
  const [labels, names] = [filledCells(row), filledCells(below)];
  const [left] = extentOf([row, below]);
  if (!rows[namesAt + 1] || !labels.every(isLabel)) return false;
  const isTitle = labels.length === 1 && isFilled(row[left]);
  const isField = labels.length === 2 && isFilled(row[left]) && isFilled(row[left + 1]) && isFilled(below[left]);
  if (isTitle || (isField && row[left] !== below[left] && !row.includes(SPANNED))) return false;

  const repeats = new Set(names).size < names.length && new Set(names).size > 1;
  const isMerged = row.includes(SPANNED);
  if (isMerged && (names.every(isLabel) || repeats || below.includes(SPANNED))) return true;
  const isGroup = (cell: string, at: number): boolean =>
    isFilled(cell) && isFilled(below[at]) && (isFilled(row[at + 1]) ? row[at + 1] === cell : isFilled(below[at + 1]));
  const hasGaps = below.some((name, at) => isFilled(name) && !isFilled(row[at]));
  const isOuter = namesAt > index + 1 && hasGaps && labels.length > 1;
  if (!isOuter && (!row.some(isGroup) || labels.length < 2)) return false;
  // Words under words may be a record; they are names only if they recur in step, or stand over figures.
  const recurs = repeats && names.every(isLabel) && new Set(names).size <= names.length - 2;
  const isLevel = names.every(isLabel) && isHeaderAt(rows, namesAt + 1) && below.some((name) => !isFilled(name));
  return recurs || isLevel || isHeaderAt(rows, namesAt);
}

/** Each column's name, after those of its groups. */
export function joinHeader(rows: Row[]): Row {
  const names = rows.at(-1) ?? [];
  const levels = rows.slice(0, -1).map((row) => {
    const isMerged = row.includes(SPANNED);
    let group = "";
    return Array.from({ length: Math.max(row.length, names.length) }, (_, column) => {
      const cell = row[column];
      if (isFilled(cell)) group = cell;
      else if (isMerged ? cell !== SPANNED : !isFilled(names[column])) group = "";
      return group;
    });
  });
  let name = "";
  return Array.from({ length: Math.max(...rows.map((row) => row.length)) }, (_, column) => {
    name = names[column] === SPANNED ? name : (names[column] ?? "");
    return [...new Set([...levels.map((level) => level[column]), name].filter(isFilled))].join(" ");
  });
}
