import type { PageContent } from "../content/read-page.js";
import { hasRule } from "../content/rules.js";
import type { Word } from "../content/words.js";
import { heightOf, middleOf } from "../geometry.js";
import { commonest, groupsOf, quantile, runsOf } from "../lists.js";
import { type Line, linesOf, phrasesOf } from "./lines.js";
import { turnedLines } from "./turned.js";

interface Candidate {
  page: number;
  line: Line;
  /** Its distance from the top or the bottom of the page. */
  inset: number;
  /** The candidates between it and the page's edge. */
  outer: Candidate[];
}

const MARGIN = 0.16;
const MAX_LINES = 3;
/** A chapter's running title shows again within this many pages. */
const NEARBY = 2;
const PAGE_NUMBER =
  /^[-–— ]*(?:(?:page|p\.|seite|página) ?)?(?:(?:[a-z]{1,2}-|\d\d?-)?\d{1,4}|[ivx]{1,6})(?: ?(?:\/|of|von|de) ?\d{1,4})?[-–— ]*$/i;

/** Takes the running headers, footers and page numbers off the pages. */
export function withoutRunningText(pages: PageContent[]): PageContent[] {
  const candidates = pages.flatMap(candidatesOn);
  const repeated = new Set<Candidate>();
  for (const same of groupsOf(candidates, ({ line }) => wordingOf(line)).values()) {
    for (const candidate of repeats(same, isInSamePlace)) repeated.add(candidate);
  }
  // A header that names the current section differs on every page, but its number keeps step with the pages.
  const numbered = candidates.filter((candidate) => !Number.isNaN(numberOffset(candidate)));
  for (const same of groupsOf(numbered, numberOffset).values()) {
    if (same.length >= 3) for (const candidate of repeats(same, isInSamePlace)) repeated.add(candidate);
  }

  const isRunning = (candidate: Candidate): boolean =>
    repeated.has(candidate) || (candidate.outer.length === 0 && PAGE_NUMBER.test(candidate.line.text));
  const running = candidates.filter((candidate) => isRunning(candidate) && candidate.outer.every(isRunning));
  const dropped = new Set(running.flatMap(({ line }) => line.words));
  const wordings = new Set(running.map(({ line }) => wordingOf(line)));
  const keep = (words: Word[]): Word[] => words.filter((word) => !dropped.has(word));
  return pages.map((page) => ({
    ...page,
    words: keep(page.words),
    turnedWords: turnedLines(page.turnedWords).flatMap((line) => (wordings.has(wordingOf(line)) ? [] : line.words)),
  }));
}

/** The few lines at the top and at the bottom of a page that a gap sets off from its body. */
function candidatesOn({ box, words, rules }: PageContent, page: number): Candidate[] {
  const lines = linesOf(words);
  const bodySize = commonest(words, (word) => word.size);
  const usualGap = quantile(
    lines.slice(1).map((line, index) => line.top - (lines[index] as Line).bottom),
    0.5,
  );
  const setsOff = Math.min(Math.max(0.7 * bodySize, 1.5 * usualGap), 2.5 * bodySize);
  const bands = runsOf(lines, (line, previous) => line.top - previous.bottom < setsOff && line.size === previous.size);

  /** Titles repeat on slides, and so do the rows of a table that runs over several pages. */
  function isContent(line: Line): boolean {
    const isRuledRow = hasRule(rules.upright, line.left, line.right, middleOf(line));
    const cells = phrasesOf(line, 1).length;
    return line.size > 1.3 * bodySize || (line.size >= bodySize && (cells > 3 || (isRuledRow && cells > 1)));
  }

  function fromEdge(inward: Line[][], insetOf: (line: Line) => number): Candidate[] {
    const found: Candidate[] = [];
    for (const band of inward) {
      const isInMargin = band.every((line) => insetOf(line) < MARGIN * heightOf(box));
      if (!isInMargin || found.length + band.length > MAX_LINES || band.some(isContent)) break;
      for (const line of band) found.push({ page, line, inset: insetOf(line), outer: [...found] });
    }
    return found;
  }

  const upward = bands.map((band) => band.toReversed()).reverse();
  return [
    ...fromEdge(bands, (line) => line.baseline - box.top),
    ...fromEdge(upward, (line) => box.bottom - line.baseline),
  ];
}

function wordingOf(line: Line): string {
  return line.text.toLowerCase().replace(/^[ivx]{1,6}\b|\b[ivx]{1,6}$|[\d\s]/g, "");
}

function numberOffset({ line, page, outer }: Candidate): number {
  const number = /^\d{1,4}(?= )|(?<= )\d{1,4}(?=(?: ?\/ ?\d{1,4})?$)/.exec(line.text)?.[0];
  return outer.length === 0 ? Number(number) - page : Number.NaN;
}

function isInSamePlace(a: Candidate, b: Candidate): boolean {
  return a.page !== b.page && Math.abs(a.page - b.page) <= NEARBY && Math.abs(a.inset - b.inset) < 3;
}

function repeats(inPageOrder: Candidate[], matches: (a: Candidate, b: Candidate) => boolean): Candidate[] {
  const reach = NEARBY * MAX_LINES;
  return inPageOrder.filter((candidate, index) =>
    inPageOrder.slice(Math.max(0, index - reach), index + reach + 1).some((other) => matches(candidate, other)),
  );
}
