import { expect, test } from "vitest";
import { readDocument } from "../../../src/documents/read-document.js";
import { paragraph, presentation, shape } from "./office-files.js";

test("slides are pages in the order shown, with their lists and notes but no footers", async () => {
  const notes = `<p:notes>${shape("sldNum", paragraph("2"))}${shape("body", paragraph("Mention the sun."))}</p:notes>`;
  const deck = presentation([
    { shapes: [shape("ctrTitle", paragraph("Tides")), shape("ftr", paragraph("Confidential"))] },
    {
      shapes: [shape("body", paragraph("The moon"), paragraph("twice a day", 1)), shape("title", paragraph("Causes"))],
      related: [["notesSlide", notes]],
    },
  ]);
  expect(await readDocument(deck)).toMatchObject({
    format: "pptx",
    title: "Tides",
    markdown:
      "<!-- page 1 -->\n\n## Tides\n\n<!-- page 2 -->\n\n## Causes\n\n- The moon\n  - twice a day\n\nNotes: Mention the sun.",
  });
});

test("a table, and the numbers behind a chart, become tables", async () => {
  const cells = (...texts) => `<a:tr>${texts.map((text) => `<a:tc>${paragraph(text)}</a:tc>`).join("")}</a:tr>`;
  const point = (name, value) => `<c:${name}><c:pt idx="0"><c:v>${value}</c:v></c:pt></c:${name}>`;
  const chart = `<c:chart><c:ser>${point("tx", "Range")}${point("cat", "Brest")}${point("val", 7)}</c:ser></c:chart>`;
  const frames = [`<a:tbl>${cells("Port", "Sea")}${cells("Kiel", "Baltic")}</a:tbl>`, '<c:chart r:id="r0"/>'];
  const shapes = frames.map((content) => `<p:graphicFrame>${content}</p:graphicFrame>`);
  const { markdown } = await readDocument(presentation([{ shapes, related: [["chart", chart]] }]));
  expect(markdown).toContain("| Port | Sea |\n| --- | --- |\n| Kiel | Baltic |");
  expect(markdown).toContain("|  | Range |\n| --- | --- |\n| Brest | 7 |");
});

test("a slide keeps its powers, symbols and numbering, and a hidden one keeps only its number", async () => {
  const runs =
    '<a:r><a:t>10</a:t></a:r><a:r><a:rPr baseline="30000"/><a:t>6</a:t></a:r><a:r><a:rPr><a:latin typeface="Symbol"/></a:rPr><a:t> m</a:t></a:r>';
  const item = `<a:p><a:pPr><a:buAutoNum type="arabicPeriod" startAt="4"/></a:pPr>${runs}</a:p>`;
  const deck = presentation([
    { shapes: [shape("body", paragraph("Old"))], show: 0 },
    { shapes: [shape("body", item, item)] },
  ]);
  expect(await readDocument(deck)).toMatchObject({
    markdown: "<!-- page 1 -->\n\n<!-- page 2 -->\n\n4. 10^6 μ\n5. 10^6 μ",
    warnings: ["Left out of the text: hidden slides."],
  });
});
