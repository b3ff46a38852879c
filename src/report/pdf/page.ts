/** A4, in points. */
export const PAGE = { width: 595.28, height: 841.89, margin: 62 };
export const TEXT_WIDTH = PAGE.width - 2 * PAGE.margin;
const TEXT_HEIGHT = PAGE.height - 2 * PAGE.margin;

/** A strip across the page that is never cut: a line, a table's row, a chart. */
export interface Box {
  height: number;
  /** Dropped at the top of a page. */
  gapBefore?: number;
  keepWithNext?: boolean;
  /** A link can lead here. */
  anchor?: string;
  /** What is drawn first when this box opens a page, such as its table's header. */
  reopen?(): Box[];
  draw(top: number): void;
}

export type Page = { box: Box; top: number }[];

/** Fills pages from the top. Boxes that keep together move on together, unless they would leave half a page empty. */
export function paginate(boxes: Box[]): Page[] {
  let page: Page = [];
  const pages = [page];
  let used = 0;
  const place = (box: Box): void => {
    used += page.length > 0 ? (box.gapBefore ?? 0) : 0;
    page.push({ box, top: PAGE.margin + used });
    used += box.height;
  };
  for (const [i, box] of boxes.entries()) {
    const needed = boxes[i - 1]?.keepWithNext ? heightOf(box) : heightOfGroup(boxes, i);
    if (page.length > 0 && used + needed > TEXT_HEIGHT) {
      page = [];
      pages.push(page);
      used = 0;
      for (const repeated of box.reopen?.() ?? []) place(repeated);
    }
    place(box);
  }
  return pages;
}

function heightOfGroup(boxes: Box[], first: number): number {
  let height = 0;
  for (let i = first; i < boxes.length && (i === first || height < TEXT_HEIGHT / 2); i++) {
    height += heightOf(boxes[i]);
    if (!boxes[i]?.keepWithNext) break;
  }
  return height;
}

function heightOf(box: Box | undefined): number {
  return (box?.gapBefore ?? 0) + (box?.height ?? 0);
}
