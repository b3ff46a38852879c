import { existsSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { z } from "zod";
import { readPdf } from "../../src/documents/pdf/read-pdf.js";
import { measureScale } from "./scale.js";
import { countPairs, type PairCounts, type Score, scoreOf } from "./score.js";

const TARGET_F1 = 0.8;
const Truth = z.record(z.string(), z.array(z.array(z.array(z.string()))));

const { positionals, values } = parseArgs({
  allowPositionals: true,
  options: { each: { type: "boolean" }, scale: { type: "boolean" } },
});
const folder = positionals
  .flatMap((data) => [join(data, "tables"), data])
  .find((path) => existsSync(join(path, "truth.json")));
if (!folder) {
  console.error(
    "Usage: npm run eval:tables -- DATA [--each] [--scale], where DATA or DATA/tables holds truth.json and the PDFs.",
  );
  process.exit(2);
}

const truth = Truth.parse(JSON.parse(await readFile(join(folder, "truth.json"), "utf8")));
const documents: PairCounts[] = [];
for (const [id, grids] of Object.entries(truth)) {
  const { markdown } = await readPdf(await readFile(join(folder, `${id}.pdf`)));
  const counts = countPairs(grids, markdown);
  documents.push(counts);
  if (values.each) console.log(`${id.padEnd(12)}  ${describe(scoreOf([counts]))}`);
}
const score = scoreOf(documents);
console.log(`${documents.length} documents  ${describe(score)}  (target: F1 ${TARGET_F1.toFixed(2)})`);
if (values.scale) await measureScale(Object.keys(truth).map((id) => join(folder, `${id}.pdf`)));
process.exitCode = score.f1 >= TARGET_F1 ? 0 : 1;

function describe({ f1, precision, recall }: Score): string {
  return `F1 ${f1.toFixed(3)}  P ${precision.toFixed(3)}  R ${recall.toFixed(3)}`;
}
