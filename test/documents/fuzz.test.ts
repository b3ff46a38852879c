import fc from "fast-check";
import { strFromU8, unzipSync } from "fflate";
import { expect, test } from "vitest";
import { SourceboundError } from "../../src/common/errors.js";
import { readDocument } from "../../src/documents/read-document.js";
import {
  openDocument,
  paragraph,
  presentation,
  run,
  shape,
  textCell,
  wordFile,
  workbook,
  zip,
} from "./formats/office-files.js";
import { BIBTEX, EPUB_PARTS, JATS, MAIL, NOTEBOOK, ODS_BODY, ODT, RST, RTF } from "./formats/samples.js";

// For a longer search: FUZZ_RUNS=5000 FUZZ_SEED=2 npx vitest run test/documents/fuzz
const numRuns = Number(process.env.FUZZ_RUNS ?? 40);
const seed = Number(process.env.FUZZ_SEED ?? 1);

const WORD_BODY = `<w:p><w:pPr><w:numPr><w:ilvl w:val="1"/><w:numId w:val="1"/></w:numPr></w:pPr>${run("5", '<w:position w:val="6"/>')}
  <w:r><w:fldChar w:fldCharType="begin"/><w:instrText>SYMBOL 109</w:instrText><w:fldChar w:fldCharType="end"/><w:sym w:char="F06D"/></w:r></w:p>
  <w:tbl><w:tr><w:tc><w:tcPr><w:gridSpan w:val="2"/><w:vMerge/></w:tcPr><w:p>${run("a")}</w:p></w:tc></w:tr></w:tbl>`;
const NUMBERING =
  '<w:abstractNum w:abstractNumId="0"><w:lvl w:ilvl="1"><w:start w:val="3"/><w:numFmt w:val="lowerLetter"/></w:lvl></w:abstractNum><w:num w:numId="1"><w:abstractNumId w:val="0"/></w:num>';
const ROWS = `<row r="1">${textCell("A1", "a")}${textCell("B1", "b")}</row><row r="2"><c r="A2" s="1"><v>-9</v></c></row>`;
const partsOf = (file) =>
  Object.fromEntries(Object.entries(unzipSync(file)).map(([name, bytes]) => [name, strFromU8(bytes)]));

/** A text, or the parts of an archive, which are damaged before they are packed. */
const SAMPLES = {
  rtf: RTF,
  rst: RST,
  bib: BIBTEX,
  nxml: JATS,
  eml: MAIL,
  ipynb: NOTEBOOK,
  csv: '# note\n,A,,B,\nport,lo,hi,lo,hi\nKiel,1,"2",3,4\n\nname,age,,x,y\nAnn,31,,a,2',
  py: 'class A:\n    """doc"""\n    def b(self):\n        pass',
  html: '<link rel=next href="?page=2"><div id=share hidden><h1>A</h1><ol start=3 type=i><li>10<sup>6</sup></ol><table><tr><td colspan=2>a<tr><td><svg><title>b</title></svg><td>1</table></div>',
  docx: partsOf(wordFile(WORD_BODY, [["numbering", "numbering.xml", NUMBERING]])),
  xlsx: partsOf(
    workbook({
      sheets: [{ name: "S", rows: ROWS, after: '<mergeCell ref="A1:B2"/><col min="1" max="1"/>' }],
      formats: ["0;[Red]0"],
    }),
  ),
  pptx: partsOf(presentation([{ shapes: [shape("body", paragraph("a"), paragraph("b", 1))] }])),
  odt: partsOf(ODT),
  ods: partsOf(openDocument(ODS_BODY)),
  epub: EPUB_PARTS,
};

const INSERTS = [
  ..."{}<>\\\"'`|+=@#$\n\t ",
  "\n\n",
  "    ",
  "-1",
  "0",
  "999999999",
  "1e99",
  ".5",
  "constructor",
  "\uFDD0",
];
const edits = fc.array(
  fc.tuple(fc.nat(), fc.nat(40), fc.constantFrom("cut", "repeat", "insert", "number"), fc.constantFrom(...INSERTS)),
  { minLength: 1, maxLength: 6 },
);

function damaged(text, [place, length, how, insert]) {
  const at = place % (text.length + 1);
  const [before, after] = [text.slice(0, at), text.slice(at)];
  if (how === "cut") return before + after.slice(length);
  if (how === "number") return before + after.replace(/\d+/, () => insert);
  return before + (how === "repeat" ? after.slice(0, length).repeat(50) : insert) + after;
}

test.each(Object.entries(SAMPLES))(
  "a damaged .%s file gives text or a reason, and no parser trips",
  async (ending, sample) => {
    const property = fc.asyncProperty(edits, async (changes) => {
      const parts = typeof sample === "string" ? { text: sample } : { ...sample };
      const names = Object.keys(parts).filter((name) => !/rels$|Types|mimetype/.test(name));
      for (const change of changes) {
        const name = names[change[1] % names.length];
        parts[name] = damaged(parts[name], change);
      }
      const bytes = typeof sample === "string" ? Buffer.from(parts.text) : zip(parts);
      const outcome = await readDocument(bytes, { url: `https://a.org/a.${ending}` }).catch((error) => error);
      if (!(outcome instanceof Error)) return void expect(outcome.markdown).toBeTypeOf("string");
      expect(outcome).toBeInstanceOf(SourceboundError);
      // A parser's own slip would be reported as a damaged file, and so pass unseen.
      expect(
        outcome.cause instanceof TypeError || outcome.cause instanceof RangeError ? outcome.cause : undefined,
      ).toBeUndefined();
    });
    await fc.assert(property, { seed, numRuns });
  },
  1000 * Math.max(60, numRuns),
);
