import { readPdf } from "../../../src/documents/pdf/read-pdf.js";
import { buildPdf } from "../../support/pdf.js";

export async function markdownOf(...pages) {
  return (await readPdf(await buildPdf(pages))).markdown;
}

/** A paragraph of several lines that starts and ends with its name. */
export function prose(name) {
  const sentence = "the tide rises and falls twice a day along most of the open coast";
  return `${name} says that ${sentence}, that ${sentence}, and that ${sentence} near ${name}.`;
}
