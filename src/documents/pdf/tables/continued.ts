import { type Box, boxAround, overlapOf } from "../geometry.js";
import { isParagraph, type LaidOutPage, type PageBlock } from "../layout/lay-out-page.js";
import { isBold, isFigure, type Line, phrasesOf } from "../layout/lines.js";
import { shareOf } from "../lists.js";
import { type Cell, filledCells, type Table, textOf } from "./table.js";

const CONTINUED = /\bcont(?:inued|'d|\.)|fortsetzung|suite\b|続き|续/i;
const YEAR = /^(?:19|20)\d\d$/;
const GUTTER = 0.8;
const MAX_LOOSE_ROWS = 3;

/** Gives a table that goes on from the page before that page's header, so that no record is taken for one. */
export function repeatHeaders(pages: LaidOutPage[]): void {
  for (const [index, page] of pages.entries()) {
    const before = pages[index - 1];
    const earlier = before?.number === page.number - 1 ? lastTable(before.blocks) : undefined;
    if (!earlier) continue;
    const start = page.blocks.findIndex(
      (block) => !isParagraph(block) || !CONTINUED.test(textOf(block.lines).slice(0, 200)),
    );
    const { rows, blocks } = openingRows(page.blocks.slice(Math.max(0, start)), columnsOf(earlier));
    const [header = [], ...records] = earlier.rows;
    if (!rows[0] || !isRecord(rows[0], header, records)) continue;
    // The further rows of a header have no figures under the first's columns of figures.
    const count = Math.max(
      0,
      records.slice(0, 3).findIndex((row) => isRecord(row, header, records)),
    );
    page.blocks.splice(start, blocks, {
      ...boxAround(rows.flat(2)),
      rows: [header, ...records.slice(0, count), ...rows],
    });
  }
}

/** The table that ends a page, but for footnotes and a remark that it goes on. */
function lastTable(blocks: PageBlock[]): Table | undefined {
  const at = blocks.findLastIndex((block) => !isParagraph(block));
  const table = blocks[at];
  if (!table || isParagraph(table)) return undefined;
  const size = table.rows.at(-1)?.flat()[0]?.size ?? 0;
  const after = blocks.slice(at + 1).filter(isParagraph);
  const isLast = after.every(
    ({ kind, lines }) => kind === "aside" || (lines[0]?.size ?? 0) < 0.95 * size || CONTINUED.test(textOf(lines)),
  );
  return isLast ? table : undefined;
}

function columnsOf({ rows }: Table): Box[] {
  const full = rows.filter((row) => filledCells(row).length > row.length / 2);
  return (rows[0] ?? []).map((_, column) => boxAround(full.flatMap((row) => row[column] ?? [])));
}

/** The rows that open a page, set in these columns. One or two rows alone were not seen as a table. */
function openingRows(blocks: PageBlock[], columns: Box[]): { rows: Cell[][]; blocks: number } {
  const [first] = blocks;
  if (first && !isParagraph(first)) {
    const own = columnsOf(first);
    // Facing pages may have different margins.
    const shift = (columns[0]?.left ?? 0) - (own[0]?.left ?? 0);
    const fits =
      own.length === columns.length &&
      own.every(
        (box, at) => overlapOf({ ...box, left: box.left + shift, right: box.right + shift }, columns[at] as Box) > 0,
      );
    const rows = fits ? first.rows : first.rows.map((row) => inColumns(filledCells(row), columns));
    return { rows: rows.every((row) => row !== undefined) ? rows : [], blocks: 1 };
  }
  const rows: Cell[][] = [];
  let taken = 0;
  for (const block of blocks) {
    const lines: Line[] = isParagraph(block) ? block.lines : [];
    const placed = lines.map((line) =>
      inColumns(
        phrasesOf(line, GUTTER).map((phrase) => [phrase]),
        columns,
      ),
    );
    const isRow = (row: Cell[] | undefined): row is Cell[] =>
      row !== undefined && filledCells(row).length > Math.max(1, columns.length / 2);
    if (lines.length === 0 || rows.length + lines.length > MAX_LOOSE_ROWS || !placed.every(isRow)) break;
    rows.push(...placed);
    taken++;
  }
  return { rows, blocks: taken };
}

/** Undefined unless each cell stands in a column of its own. */
function inColumns(cells: Cell[], columns: Box[]): Cell[] | undefined {
  const row: Cell[] = columns.map(() => []);
  for (const cell of cells) {
    const box = boxAround(cell);
    const [column, another] = columns.flatMap((edges, at) => (overlapOf(edges, box) > 0 ? at : []));
    if (column === undefined || another !== undefined || row[column]?.length) return undefined;
    row[column] = cell;
  }
  return row;
}

function isRecord(row: Cell[], header: Cell[], records: Cell[][]): boolean {
  const isRepeated = shareOf(row, (cell, at) => cell.length > 0 && textOf(cell) === textOf(header[at] ?? [])) >= 0.5;
  if (isRepeated || (row.flat().every(isBold) && !records.flat(2).every(isBold))) return false;
  const isAmount = (cell: Cell | undefined): boolean => isFigure(textOf(cell ?? [])) && !YEAR.test(textOf(cell ?? []));
  const ofAmounts = row.filter((cell, at) => {
    const filled = filledCells(records.map((record) => record[at] ?? []));
    return cell.length > 0 && shareOf(filled, isAmount) > 0.6;
  });
  return ofAmounts.length > 0 ? shareOf(ofAmounts, isAmount) > 0.5 : filledCells(row).length === row.length;
}
