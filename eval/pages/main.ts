import { parseArgs } from "node:util";
import { findSet, pagesIn } from "./data.js";
import { type Reader, readability, sourcebound } from "./readers.js";
import { markdownToText, type PageScore, type Score, scorePage, shingleScore, wordScore } from "./score.js";

const SETS = [
  { name: "zyte", metric: "shingle", summarise: shingleScore },
  { name: "wcxb", metric: "word", summarise: wordScore },
];

interface Trial {
  name: string;
  read: Reader;
  scores: (PageScore & { type: string })[];
  cpuMs: number;
}

/** The readers take turns page by page, so that a busy machine slows them alike. */
async function compare(folder: string, readers: Record<string, Reader>): Promise<Trial[]> {
  const trials = Object.entries(readers).map(([name, read]): Trial => ({ name, read, scores: [], cpuMs: 0 }));
  for (const { html, url, type, truth } of pagesIn(folder)) {
    for (const trial of trials) {
      const start = process.cpuUsage();
      const markdown = await trial.read(html, url);
      const { user, system } = process.cpuUsage(start);
      trial.cpuMs += (user + system) / 1000;
      trial.scores.push({ type, ...scorePage(truth, markdownToText(markdown)) });
    }
  }
  return trials;
}

function row(label: string, { f1, precision, recall }: Score): string {
  return `  ${label.padEnd(22)}F1 ${f1.toFixed(3)}  P ${precision.toFixed(3)}  R ${recall.toFixed(3)}`;
}

function printTrial({ name, scores, cpuMs }: Trial, summarise: (pages: PageScore[]) => Score): void {
  console.log(`${row(name, summarise(scores))}  ${(cpuMs / scores.length).toFixed(1)} CPU ms a page`);
  const types = [...new Set(scores.map(({ type }) => type))].sort();
  for (const type of types.length > 1 ? types : []) {
    const pages = scores.filter((score) => score.type === type);
    console.log(row(`  ${type} (${pages.length})`, summarise(pages)));
  }
}

const { values, positionals } = parseArgs({ allowPositionals: true, options: { alone: { type: "boolean" } } });
const [data] = positionals;
const sets = SETS.flatMap((set) => {
  const folder = data && findSet(data, set.name);
  return folder ? [{ ...set, folder }] : [];
});
if (sets.length === 0) {
  console.error("Usage: npm run eval:pages -- DATA [--alone], where DATA holds zyte/ or wcxb/, or pages/ with those.");
  process.exit(2);
}

const readers: Record<string, Reader> = values.alone ? { sourcebound } : { sourcebound, readability };
// Loading the code is no part of reading a page.
for (const read of Object.values(readers)) await read("<html><body><p>Ready.</p></body></html>", undefined);

const totalMs = { ours: 0, theirs: 0 };
for (const { name, metric, summarise, folder } of sets) {
  const trials = await compare(folder, readers);
  const [ours, theirs] = trials;
  console.log(`${name}: ${ours?.scores.length} pages, ${metric} metric`);
  for (const trial of trials) printTrial(trial, summarise);
  if (ours && theirs) console.log(`  CPU time: ${(ours.cpuMs / theirs.cpuMs).toFixed(2)} of Readability's`);
  totalMs.ours += ours?.cpuMs ?? 0;
  totalMs.theirs += theirs?.cpuMs ?? 0;
}
if (!values.alone) console.log(`All pages: ${(totalMs.ours / totalMs.theirs).toFixed(2)} of Readability's CPU time`);
