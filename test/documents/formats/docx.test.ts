import * as docx from "docx";
import { expect, test } from "vitest";
import { readDocument } from "../../../src/documents/read-document.js";

const { Paragraph, TextRun } = docx;
const row = (...texts) =>
  new docx.TableRow({ children: texts.map((text) => new docx.TableCell({ children: [new Paragraph(text)] })) });

test("a Word file keeps its headings, lists, tables, links and footnotes, and its changes count as accepted", async () => {
  const change = { id: 1, author: "Ana", date: "2024-01-01T00:00:00Z" };
  const children = [
    new Paragraph({ text: "Tides", heading: "Title" }),
    new Paragraph({ text: "Related links", heading: "Heading2" }),
    new Paragraph({
      children: [
        new docx.DeletedTextRun({ ...change, text: "The sun" }),
        new docx.InsertedTextRun({ ...change, text: "The moon" }),
        new TextRun(" pulls"),
        new docx.FootnoteReferenceRun(1),
      ],
    }),
    new Paragraph({
      bullet: { level: 0 },
      children: [new docx.ExternalHyperlink({ link: "https://a.org/", children: [new TextRun("Tables")] })],
    }),
    new docx.Table({ rows: [row("Port", "Range"), row("Brest", "7 m")] }),
  ];
  const footnotes = { 1: { children: [new Paragraph("Twice a day.")] } };
  const file = await docx.Packer.toBuffer(new docx.Document({ creator: "Ana", footnotes, sections: [{ children }] }));

  const document = await readDocument(file);

  expect(document).toMatchObject({ format: "docx", title: "Tides", metadata: { authors: ["Ana"] } });
  expect(document.links).toEqual([{ url: "https://a.org/", text: "Tables" }]);
  expect(document.markdown.split("\n\n")).toEqual([
    "# Tides",
    "## Related links",
    "The moon pulls (note 1)",
    "- [Tables](https://a.org/)",
    "| Port | Range |\n| --- | --- |\n| Brest | 7 m |",
    "1. Twice a day.",
  ]);
});
