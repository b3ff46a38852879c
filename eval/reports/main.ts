// Runs the briefs of DATA/briefs/manuals.json with the model that the environment names, and scores the reports.
//   npm run eval:reports -- DATA [--only ID] [--effort LEVEL] [--judge MODEL] [--judge-url URL] [--out DIR]
// With --out the reports and their runs are kept there, so a second call scores them again at no cost.
import { mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { loadSettings } from "../../src/config/load-settings.js";
import { Effort } from "../../src/config/settings.js";
import { research } from "../../src/index.js";
import { isDoubtful } from "../../src/report/settle-claims.js";
import { tokensOf } from "../../src/state/budget.js";
import { openStore } from "../../src/store/store.js";
import { countWords } from "../../src/text/count-words.js";
import { loadBriefs } from "./briefs.js";
import { gradeReport } from "./judge.js";
import { factsByWording, formByCode, keyPassages } from "./score.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: "string", default: "" },
    effort: { type: "string", default: "standard" },
    manuals: { type: "string", default: "/usr/share/doc" },
    judge: { type: "string" },
    "judge-url": { type: "string" },
    out: { type: "string" },
  },
});
const [dataFolder] = positionals;
if (!dataFolder) {
  console.error("Name the data folder: npm run eval:reports -- DATA");
  process.exit(2);
}

const out = values.out ?? mkdtempSync(join(tmpdir(), "sourcebound-reports-"));
const home = join(out, "home");
const effort = Effort.parse(values.effort);
const share = (marks: boolean[]): string => `${marks.filter(Boolean).length}/${marks.length}`;
mkdirSync(out, { recursive: true });

const rows = [];
for (const brief of loadBriefs(dataFolder).filter(({ id }) => id.includes(values.only))) {
  const runId = `${brief.id}-${effort}`;
  const docs = brief.folders.map((folder) => join(values.manuals, folder));
  const { report, manuscript, claims, usage } = await research(brief.brief, { docs, home, effort, runId });
  writeFileSync(join(out, `${runId}.md`), report);

  const body = manuscript?.body ?? "";
  const words = countWords(body);
  const { shown, noted } = await keyPassages(brief, runId, await openStore(loadSettings({ home })));
  const grades = values.judge
    ? await gradeReport(brief, body, { model: values.judge, baseUrl: values["judge-url"] })
    : undefined;
  const scores = {
    shown,
    noted,
    facts: grades?.facts ?? factsByWording(brief, body),
    conclusions: grades?.conclusions ?? [],
  };
  const form = [...formByCode(brief, body, words), ...(grades?.form ?? [])];
  writeFileSync(join(out, `${runId}.json`), JSON.stringify({ ...scores, form }));
  rows.push({
    brief: brief.id,
    ...Object.fromEntries(Object.entries({ ...scores, form }).map(([name, marks]) => [name, share(marks)])),
    flagged: share(claims.map(isDoubtful)),
    words,
    tokens: tokensOf(usage),
    usd: usage.usd?.toFixed(2),
  });
}
console.table(rows);
if (!values.judge)
  console.log("With no --judge, facts are matched by wording, and only length and columns are checked of the form.");
console.log(`The reports are in ${out}.`);
