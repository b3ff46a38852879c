import {
  BookmarkEnd,
  BookmarkStart,
  EndnoteReferenceRun,
  ExternalHyperlink,
  InternalHyperlink,
  type ParagraphChild,
  ShadingType,
  SimpleField,
  TextRun,
} from "docx";
import { COLOURS, type Span } from "../print/blocks.js";
import { CODE_FONT } from "./styles.js";

const RIGHT_TO_LEFT = /[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Thaana}\p{Script=Syriac}]/u;

/** Writes spans for one document. */
export class RunWriter {
  private bookmarks = 0;

  runs(spans: Span[]): ParagraphChild[] {
    return spans.flatMap((span): ParagraphChild[] => {
      const { text, note, href } = span;
      if (note === "raised") return this.bookmarked(`_RefNote${text}`, [new EndnoteReferenceRun(Number(text))]);
      // A field, so that Word keeps the number right when the report is edited.
      if (note) return [new SimpleField(`NOTEREF _RefNote${text} \\h`, text)];
      const children = [textRun(span)];
      if (!href) return children;
      if (href.startsWith("#")) return [new InternalHyperlink({ anchor: href.slice(1), children })];
      return [new ExternalHyperlink({ link: href, children })];
    });
  }

  /** The library's own Bookmark gives every one the same id. */
  bookmarked(name: string, children: ParagraphChild[]): ParagraphChild[] {
    const id = ++this.bookmarks;
    return [new BookmarkStart(name, id), ...children, new BookmarkEnd(id)];
  }
}

function textRun({ text, bold, italic, code, href, tone }: Span): TextRun {
  return new TextRun({
    text,
    bold: bold || undefined,
    italics: italic || undefined,
    font: code ? CODE_FONT : undefined,
    noProof: code || undefined,
    style: href && "Hyperlink",
    color: tone === "soft" || tone === "accent" ? COLOURS[tone] : undefined,
    shading: tone === "doubtful" ? { type: ShadingType.CLEAR, fill: COLOURS.warnWash } : undefined,
    rightToLeft: RIGHT_TO_LEFT.test(text) || undefined,
  });
}
