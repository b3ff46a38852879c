import { BorderStyle, type IParagraphStyleOptions, type IStylesOptions, ShadingType } from "docx";
import { COLOURS, type ParagraphStyle } from "../print/blocks.js";

// Lengths are in twentieths of a point, and type sizes in half points.
export const PAGE = { width: 11906, height: 16838, margin: 1247 };
export const TEXT_WIDTH = PAGE.width - 2 * PAGE.margin;
export const INDENT = 360;
export const CODE_FONT = "Consolas";
/** A table with many columns is set smaller. */
export const CELL_STYLES = { usual: { id: "TableText", size: 18 }, narrow: { id: "NarrowTableText", size: 15 } };

/** Word's own styles where it has one, so that its navigation pane and a house template work on the file. */
export const STYLE_IDS: Record<ParagraphStyle, string> = {
  title: "Title",
  heading1: "Heading1",
  heading2: "Heading2",
  heading3: "Heading3",
  body: "Normal",
  quote: "Quote",
  code: "Code",
  question: "Question",
  notice: "Notice",
  contents: "TOC1",
  small: "SmallPrint",
  colophon: "Colophon",
  divider: "Divider",
  reference: "Bibliography",
  note: "EndnoteText",
};

export const RULE = { style: BorderStyle.SINGLE, size: 4, color: COLOURS.rule };
const bar = (color: string): IParagraphStyleOptions["paragraph"] => ({
  border: { left: { style: BorderStyle.SINGLE, size: 18, color, space: 8 } },
  indent: { left: 200 },
});
const shaded = (fill: string): object => ({ shading: { type: ShadingType.CLEAR, fill } });
const heading = (size: number, before: number, outlineLevel: number): object => ({
  run: { size, bold: true, color: COLOURS.ink },
  paragraph: { keepNext: true, outlineLevel, spacing: { before, after: 100 } },
});

const OWN_STYLES: IParagraphStyleOptions[] = [
  { id: "Quote", name: "Quote", paragraph: bar(COLOURS.rule) },
  {
    id: "Code",
    name: "Code",
    run: { font: CODE_FONT, size: 17 },
    paragraph: { ...shaded(COLOURS.sunk), contextualSpacing: true },
  },
  { id: "Question", name: "Question", run: { size: 20, color: COLOURS.soft }, paragraph: bar(COLOURS.rule) },
  {
    id: "Notice",
    name: "Notice",
    run: { size: 20, bold: true, color: COLOURS.warn },
    paragraph: { ...bar(COLOURS.warn), ...shaded(COLOURS.warnWash) },
  },
  { id: "TOC1", name: "toc 1", run: { size: 19 }, paragraph: { contextualSpacing: true, spacing: { after: 160 } } },
  { id: "SmallPrint", name: "Small Print", run: { size: 18 }, paragraph: { spacing: { after: 50 } } },
  {
    id: "Colophon",
    name: "Colophon",
    run: { size: 18, color: COLOURS.soft },
    paragraph: { border: { bottom: { ...RULE, space: 8 } }, spacing: { after: 240 } },
  },
  { id: "Divider", name: "Divider", run: { color: COLOURS.soft }, paragraph: { alignment: "center", keepNext: true } },
  {
    id: "Bibliography",
    name: "Bibliography",
    run: { size: 18 },
    paragraph: { keepLines: true, indent: { left: 520, hanging: 520 }, spacing: { after: 70 } },
  },
  ...Object.values(CELL_STYLES).map(({ id, size }) => ({
    id,
    name: id.replace(/(?<=[a-z])(?=[A-Z])/g, " "),
    run: { size },
    paragraph: { spacing: { after: 0, line: 240, lineRule: "auto" } } as const,
  })),
  { id: "Footer", name: "footer", run: { size: 16, color: COLOURS.soft } },
];

/** The language picks Word's spelling rules, and for Chinese and Japanese the font. */
export function stylesFor(language: string): IStylesOptions {
  const tag = /^[a-z]{2,3}(?:-[a-z\d]{2,8})*$/i.test(language) ? language : "en";
  const eastAsia = { ja: "ja-JP", zh: "zh-CN", ko: "ko-KR" }[tag] ?? (/^(?:ja|zh|ko)-/.test(tag) ? tag : undefined);
  const font = { ascii: "Calibri", hAnsi: "Calibri", cs: "Arial" };
  return {
    default: {
      document: {
        run: { font, size: 21, language: { value: tag, eastAsia, bidirectional: tag } },
        paragraph: { spacing: { after: 130, line: 264, lineRule: "auto" } },
      },
      title: { run: { size: 42, bold: true }, paragraph: { spacing: { after: 220, line: 240, lineRule: "auto" } } },
      heading1: heading(28, 340, 0),
      heading2: heading(23, 240, 1),
      heading3: heading(21, 200, 2),
      hyperlink: { run: { color: COLOURS.accent, underline: { type: "none" } } },
      endnoteReference: { run: { superScript: true, color: COLOURS.accent } },
      endnoteText: {
        run: { size: 17 },
        paragraph: { indent: { left: 400, hanging: 400 }, spacing: { after: 60, line: 240, lineRule: "auto" } },
      },
    },
    paragraphStyles: [
      { id: "Normal", name: "Normal", quickFormat: true },
      ...OWN_STYLES.map((style) => ({ ...style, basedOn: "Normal" })),
    ],
  };
}
