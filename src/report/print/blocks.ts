// What a document on pages says, as a flat list. DOCX and PDF are both drawn from it, so they say the same.
import type { Chart } from "../charts/chart.js";

export interface Span {
  text: string;
  bold?: boolean;
  italic?: boolean;
  code?: boolean;
  /** An address, or `#` and a heading's anchor. */
  href?: string;
  tone?: "doubtful" | "soft" | "accent";
  /** The text is the number of a note: raised after a claim, or mentioned in another note. */
  note?: "raised" | "mentioned";
  /** Others' words, which keep their own direction within the line. */
  isForeign?: boolean;
}

export type ParagraphStyle =
  | "title"
  | "heading1"
  | "heading2"
  | "heading3"
  | "body"
  | "quote"
  | "code"
  | "question"
  | "notice"
  | "contents"
  | "small"
  | "colophon"
  | "divider"
  | "reference"
  | "note";

export interface List {
  /** Undefined for bullets. */
  start?: number;
}

export interface ParagraphBlock {
  kind: "paragraph";
  style: ParagraphStyle;
  spans: Span[];
  /** How many lists and quotations it stands in. */
  depth?: number;
  /** It opens the item at `index` of a list. */
  item?: { list: List; index: number };
  /** Stands in the margin of a reference or a note. */
  label?: string;
  anchor?: string;
}

export interface TableBlock {
  kind: "table";
  header: Span[][];
  rows: Span[][][];
}

export type Block = ParagraphBlock | TableBlock | { kind: "chart"; chart: Chart };

export interface Printed {
  blocks: Block[];
  /** The first is note 1. They follow the last block. */
  notes: Span[][];
}

/** Ends the findings, in every language. */
export const DIVIDER = "· · ·";
export const COLOURS = {
  ink: "1E2125",
  soft: "61666D",
  accent: "1B5A96",
  rule: "D5D2C9",
  sunk: "F3F1EB",
  warn: "875400",
  warnWash: "FCF1D6",
};

export function styled(style: ParagraphStyle, spans: Span[], rest: Partial<ParagraphBlock> = {}): ParagraphBlock {
  return { kind: "paragraph", style, spans, ...rest };
}

export function textOf(spans: Span[]): string {
  return spans.map(({ text }) => text).join("");
}
