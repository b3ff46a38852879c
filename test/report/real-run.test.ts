import { expect, test } from "vitest";
import { readDocument } from "../../src/documents/read-document.js";
import { research } from "../../src/index.js";
import { exportRun } from "../../src/report/formats.js";
import { serveModel } from "../support/model.js";
import { buildPdf } from "../support/pdf.js";
import { against, article, serveWeb } from "../support/web.js";

test("page numbers, conflicts, skipped pages and the comparison reach every format of a real run", async () => {
  const pdf = await buildPdf(["Roads were resurfaced in spring.", "The Karsk Bridge carries 41,000 vehicles a day."]);
  const pages = {
    "/a": article("Crossings", "The Karsk Bridge is 1,280 metres long.", "The Karsk Bridge was completed in 1962."),
    "/b": article("Walks", "The Karsk Bridge has a length of 1,410 metres."),
    "/survey.pdf": { unlisted: true, respond: (_, response) => response.end(pdf) },
  };
  await using web = await serveWeb(pages, { search: () => [...Object.keys(pages), "/gone"] });
  const script = {
    memory: "The Karsk Bridge was completed in 1971.",
    judge: { rulings: [] },
    conflicts: { conflicts: [{ pair: 1 }] },
  };
  await using model = await serveModel(script);

  // A page that is named is waited for, however long its reader takes to load.
  const options = against(web, model, { compare: true, url: [web.url("/survey.pdf")] });
  const result = await research("What is the Karsk Bridge?", options);

  const word = await readDocument(await exportRun(result, "docx"));
  for (const text of [result.report, await exportRun(result, "html"), word.markdown]) {
    expect(text).toContain("survey.pdf#page=2");
    expect(text).toMatch(/Where sources disagree.*1,280.*1,410/s);
    expect(text).toMatch(/\/gone.*HTTP 404/s);
    expect(text).toMatch(/completed in 1971.*seems contradicted: The closest passage has “1962”/s);
  }
});
