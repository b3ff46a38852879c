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
