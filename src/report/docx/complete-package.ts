import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import type { Chart } from "../charts/chart.js";
import { chartXml, relationshipIdOf } from "./chart-xml.js";

const CHART_TYPE = "application/vnd.openxmlformats-officedocument.drawingml.chart+xml";
const CHART_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/chart";
/** Word counts endnotes in Roman numerals unless told otherwise. */
const DECIMAL_NOTES = '<w:endnotePr><w:numFmt w:val="decimal"/></w:endnotePr>';

/** Adds to a packed Word file what its library cannot write: the charts' own parts, and how notes are numbered. */
export function completePackage(docx: Uint8Array, charts: Chart[]): Uint8Array {
  const parts = unzipSync(docx);
  const insert = (name: string, before: string, xml: string): void => {
    parts[name] = strToU8(strFromU8(parts[name] ?? new Uint8Array()).replace(before, xml + before));
  };
  // Word reads the section's setting, and LibreOffice the document's.
  insert("word/document.xml", "<w:pgSz", DECIMAL_NOTES);
  insert("word/settings.xml", "<w:compat>", DECIMAL_NOTES);
  for (const [i, chart] of charts.entries()) {
    const path = `charts/chart${i + 1}.xml`;
    const relationship = `<Relationship Id="${relationshipIdOf(i + 1)}" Type="${CHART_RELATION}" Target="${path}"/>`;
    parts[`word/${path}`] = strToU8(chartXml(chart));
    insert("[Content_Types].xml", "</Types>", `<Override PartName="/word/${path}" ContentType="${CHART_TYPE}"/>`);
    insert("word/_rels/document.xml.rels", "</Relationships>", relationship);
  }
  return Buffer.from(zipSync(parts));
}
