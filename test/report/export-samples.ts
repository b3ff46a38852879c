// One short report, laid out as each assistant's Word and PDF exports lay theirs out.
import * as docx from "docx";
import { buildPdf } from "../support/pdf.js";

const TIDES = "https://ocean.example/education/tutorials/why-the-tides-rise-and-fall_twice/index.html";
const MOON = "https://sky.example/moon?topic=gravity";

/** A string is prose; a number cites that reference. */
const PARAGRAPHS = [
  ["Tides rise twice a day along most of the coasts of the world.", 1, " The Moon pulls on the water", 1, 2, "."],
  ["The Bay of Fundy has a range of 16 m, as measured in 2019.", 2, " Lakes have 2 small tides."],
];
export const CLAIMS = [
  { text: "Tides rise twice a day along most of the coasts of the world.", urls: [TIDES] },
  { text: "The Moon pulls on the water.", urls: [TIDES, MOON] },
  { text: "The Bay of Fundy has a range of 16 m, as measured in 2019.", urls: [MOON] },
  { text: "Lakes have 2 small tides.", urls: [] },
];
const urlOf = (number) => [TIDES, MOON][number - 1];
const siteOf = (number) => ["Ocean Service +2", "sky"][number - 1];

const link = (text, url) => new docx.ExternalHyperlink({ link: url, children: [new docx.TextRun(text)] });
const raised = (text) => new docx.TextRun({ text, superScript: true });
const line = (...parts) =>
  new docx.Paragraph({ children: parts.map((part) => (typeof part === "string" ? new docx.TextRun(part) : part)) });
const numbered = (...children) => new docx.Paragraph({ children, numbering: { reference: "list", level: 0 } });

function wordFile(cite, ending = []) {
  const body = PARAGRAPHS.map((parts) =>
    line(...parts.flatMap((part, i) => (typeof part === "string" ? part : cite(part, parts[i - 1])))),
  );
  const title = new docx.Paragraph({ text: "Tides", heading: docx.HeadingLevel.HEADING_1 });
  const numbering = { config: [{ reference: "list", levels: [{ level: 0, format: "decimal", text: "%1." }] }] };
  return docx.Packer.toBuffer(new docx.Document({ numbering, sections: [{ children: [title, ...body, ...ending] }] }));
}

export const WORD_FILES = {
  ChatGPT: () =>
    wordFile(
      (number) => link(`[${number}]`, `${urlOf(number)}#:~:text=tides`),
      [1, 2].flatMap((n) => [line(link(`[${n}]`, urlOf(n)), " All about the sea"), line(link(urlOf(n), urlOf(n)))]),
    ),
  Gemini: () =>
    wordFile(
      (number, previous) => raised(typeof previous === "number" ? `,${number}` : `${number}`),
      [
        new docx.Paragraph({ text: "Works cited", heading: docx.HeadingLevel.HEADING_4 }),
        ...[1, 2].map((n) => numbered(new docx.TextRun("The sea, accessed May 3, 2026, "), link(urlOf(n), urlOf(n)))),
      ],
    ),
  Claude: () => wordFile((number) => [" ", link(siteOf(number), urlOf(number))]),
  Perplexity: () =>
    wordFile((number) => raised(`[${number}]`), [line("⁂"), ...[1, 2].map((n) => numbered(link(urlOf(n), urlOf(n))))]),
};

/** Helvetica's widths come from the page's own font, so that runs stand flush. */
function pdfFile(cite, ...endings) {
  const body = (sheet) => {
    const font = sheet.page.doc.embedStandardFont("Helvetica");
    sheet.text("Tides", { y: 90, size: 20, font: "bold" });
    for (const [row, parts] of PARAGRAPHS.entries()) {
      let x = 72;
      const y = 140 + 30 * row;
      for (const [i, part] of parts.entries()) {
        const run = typeof part === "string" ? { text: part } : cite(part, parts[i - 1]);
        const { text, size = 9, rise = 0, gap = 0, url } = run;
        const width = font.widthOfTextAtSize(text, size);
        sheet.text(text, { x: x + gap, y: y - rise, size });
        if (url) sheet.link(url, { x: x + gap, y, width });
        x += width + 2 * gap;
      }
    }
    sheet.text(endings[0] ?? "", { y: 690, size: 9 });
  };
  return buildPdf([body, ...endings.slice(1).map((text) => (sheet) => sheet.text(text, { y: 80, size: 9 }))]);
}

const [HEAD, MIDDLE, TAIL] = [TIDES.slice(0, 36), TIDES.slice(36, 56), TIDES.slice(56)];

export const PDF_FILES = {
  ChatGPT: () =>
    pdfFile(
      (number) => ({ text: `${number}`, size: 6, rise: 1, gap: 5 }),
      `1  3  All about the sea\n${HEAD}${MIDDLE}\n${TAIL}\n\n2  The Moon\n${MOON}`,
    ),
  Gemini: () =>
    pdfFile(
      (number, previous) => ({ text: typeof previous === "number" ? `,${number}` : `${number}`, size: 6, rise: 3 }),
      `Works cited\n\n1. The sea, accessed May 3, 2026,\n${HEAD}\n${MIDDLE}`,
      `${TAIL}\n2. The Moon, accessed May 3, 2026,\n${MOON}`,
    ),
  Claude: () => pdfFile((number) => ({ text: siteOf(number), size: 7, gap: 3, url: urlOf(number) })),
  Perplexity: () =>
    pdfFile((number) => ({ text: `[${number}]`, size: 6, rise: 3 }), `1. ${HEAD}\n${MIDDLE}${TAIL}\n2. ${MOON}`),
};
