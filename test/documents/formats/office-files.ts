// Small Office files, written part by part as the formats define them.
import { strToU8, zipSync } from "fflate";

const TYPES = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
const R = `xmlns:r="${TYPES}"`;
const SHEET = `xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"`;

export function zip(parts) {
  return zipSync(
    Object.fromEntries(
      Object.entries(parts).map(([name, text]) => [name, typeof text === "string" ? strToU8(text) : text]),
    ),
  );
}

/** `targets` are pairs of a kind and a target; their ids are r0, r1 and so on. */
export function relations(targets) {
  const items = targets.map(([kind, target], i) => {
    const mode = target.startsWith("http") ? ' TargetMode="External"' : "";
    return `<Relationship Id="r${i}" Type="${TYPES}/${kind}" Target="${target}"${mode}/>`;
  });
  return `<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">${items.join("")}</Relationships>`;
}

function office(main, parts) {
  const types = `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types"></Types>`;
  return zip({ "[Content_Types].xml": types, "_rels/.rels": relations([["officeDocument", main]]), ...parts });
}

/** Style n + 1 has `formats[n]`: a built-in id or a code. */
export function workbook({ sheets, strings = [], formats = [], date1904 = false, parts: more = {} }) {
  const idOf = (format, i) => (typeof format === "number" ? format : 164 + i);
  const codes = formats.map((code, i) =>
    idOf(code, i) < 164 ? "" : `<numFmt numFmtId="${164 + i}" formatCode='${code}'/>`,
  );
  const styles = [0, ...formats.map(idOf)].map((id) => `<xf numFmtId="${id}"/>`);
  const listed = sheets.map(
    ({ name, state = "visible" }, i) => `<sheet name="${name}" state="${state}" r:id="r${i}"/>`,
  );
  const parts = sheets.map(({ rows, after = "" }, i) => [
    `xl/worksheets/sheet${i + 1}.xml`,
    `<worksheet ${SHEET}><sheetData>${rows}</sheetData>${after}</worksheet>`,
  ]);
  return office("xl/workbook.xml", {
    "xl/workbook.xml": `<workbook ${SHEET} ${R}><workbookPr date1904="${date1904}"/><sheets>${listed.join("")}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": relations([
      ...parts.map(([name]) => ["worksheet", `/${name}`]),
      ["sharedStrings", "sharedStrings.xml"],
      ["styles", "styles.xml"],
    ]),
    "xl/sharedStrings.xml": `<sst ${SHEET}>${strings.map((item) => `<si>${item}</si>`).join("")}</sst>`,
    "xl/styles.xml": `<styleSheet ${SHEET}><numFmts>${codes.join("")}</numFmts><cellXfs>${styles.join("")}</cellXfs></styleSheet>`,
    ...Object.fromEntries(parts),
    ...more,
  });
}

/** `related` are [kind, name, content]; their ids are r0, r1 and so on. */
export function wordFile(body, related = []) {
  return office("word/document.xml", {
    "word/document.xml": `<w:document ${R}><w:body>${body}</w:body></w:document>`,
    "word/_rels/document.xml.rels": relations(related.map(([kind, name]) => [kind, name])),
    ...Object.fromEntries(related.map(([, name, content]) => [`word/${name}`, content])),
  });
}

export const run = (text, properties = "") => `<w:r><w:rPr>${properties}</w:rPr><w:t>${text}</w:t></w:r>`;

export function openDocument(body, styles = "", parts = {}) {
  const content = `<office:document-content><office:automatic-styles>${styles}</office:automatic-styles><office:body>${body}</office:body></office:document-content>`;
  return zip({ mimetype: "application/vnd.oasis.opendocument.text", "content.xml": content, ...parts });
}

export const textCell = (place, text) => `<c r="${place}" t="inlineStr"><is><t>${text}</t></is></c>`;

export const paragraph = (text, level = 0) => `<a:p><a:pPr lvl="${level}"/><a:r><a:t>${text}</a:t></a:r></a:p>`;

export function shape(role, ...paragraphs) {
  return `<p:sp><p:nvSpPr><p:nvPr><p:ph type="${role}"/></p:nvPr></p:nvSpPr><p:txBody>${paragraphs.join("")}</p:txBody></p:sp>`;
}

/** The slides' parts are numbered backwards, as after a reordering. A slide's `related` are [kind, xml or address]. */
export function presentation(slides) {
  const parts = {};
  const names = slides.map(({ shapes, related = [], show = 1 }, i) => {
    const name = `slide${slides.length - i}.xml`;
    parts[`ppt/slides/${name}`] =
      `<p:sld ${R} show="${show}"><p:cSld><p:spTree>${shapes.join("")}</p:spTree></p:cSld></p:sld>`;
    const targets = related.map(([kind, content]) => {
      if (content.startsWith("http")) return [kind, content];
      parts[`ppt/${kind}/${name}`] = content;
      return [kind, `../${kind}/${name}`];
    });
    parts[`ppt/slides/_rels/${name}.rels`] = relations(targets);
    return name;
  });
  const ids = names.map((_, i) => `<p:sldId id="${256 + i}" r:id="r${i}"/>`).join("");
  return office("ppt/presentation.xml", {
    "ppt/presentation.xml": `<p:presentation ${R}><p:sldIdLst>${ids}</p:sldIdLst></p:presentation>`,
    "ppt/_rels/presentation.xml.rels": relations(names.map((name) => ["slide", `slides/${name}`])),
    ...parts,
  });
}
