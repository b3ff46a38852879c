// What does a notebook save, and what does it cost in evidence? Runs each question cold, then twice with one
// notebook that all the questions share: when it holds only the others, and when it holds this one too.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { research } from "../../src/index.js";
import { loadSets, type Question, type QuestionSet } from "../research/data.js";
import { type FrozenWeb, serveFrozenWeb } from "../research/frozen-web.js";
import { MAX_SOURCES } from "../research/score.js";

const SNIPPET_LENGTH = 200;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { limit: { type: "string", default: "Infinity" } },
});

type Totals = Record<"all gold pages" | "searches" | "fetches", number>;

async function runAll(questions: Question[], web: FrozenWeb, home: string, notebook?: string): Promise<Totals> {
  // The cache lasts no time, so that every saving is the notebook's.
  const options = { search: ["searxng"], model: "none", allowPrivate: true, hostDelay: 0, cacheTime: 0.001 };
  const before = { ...web.served };
  let complete = 0;
  for (const { question, evidence } of questions) {
    const { sources } = await research(question, { ...options, maxSources: MAX_SOURCES, home, notebook });
    const urls = sources.map(({ url }) => web.originalUrl(url));
    if (evidence.every(({ url }) => urls.includes(url))) complete++;
  }
  const { searches, pages } = web.served;
  return { "all gold pages": complete, searches: searches - before.searches, fetches: pages - before.pages };
}

async function evaluate({ name, articles, questions: all }: QuestionSet): Promise<void> {
  await using web = await serveFrozenWeb(articles, SNIPPET_LENGTH);
  process.env.SEARXNG_URL = web.origin;
  const questions = all.slice(0, Number(flags.limit));
  const folder = mkdtempSync(join(tmpdir(), "sourcebound-eval-"));
  try {
    console.log(`${name}: totals over ${questions.length} questions`);
    console.table({
      "no notebook": await runAll(questions, web, join(folder, "cold")),
      "notebook of other questions": await runAll(questions, web, join(folder, "warm"), "shared"),
      "asked again": await runAll(questions, web, join(folder, "warm"), "shared"),
    });
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const sets = positionals.flatMap(loadSets);
if (sets.length === 0) {
  console.error("Usage: npm run eval:notebooks -- DATA [--limit QUESTIONS], with DATA as for eval:research");
  process.exitCode = 2;
}
for (const set of sets) await evaluate(set);
