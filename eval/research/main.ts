// Does the loop earn its rounds? Runs the real graph over a frozen web, beside one plain search.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { research } from "../../src/index.js";
import { halfOf, loadSets, type Question, type QuestionSet } from "./data.js";
import { type FrozenWeb, serveFrozenWeb } from "./frozen-web.js";
import { type Attempt, foundAllPages, hasQuotableAnswer, holdsAnswer, MAX_SOURCES, searchOnce } from "./score.js";

const USAGE = `Usage: npm run eval:research -- DATA [--model NAME --base-url URL --price IN,OUT]
         [--depth ROUNDS] [--limit QUESTIONS] [--snippet CHARACTERS] [--misses]
         [--embeddings NAME] [--half both|unseen|tuning]`;

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    model: { type: "string", default: "none" },
    "base-url": { type: "string" },
    price: { type: "string" },
    embeddings: { type: "string", default: "none" },
    half: { type: "string", default: "both" },
    depth: { type: "string", default: "3" },
    limit: { type: "string", default: "Infinity" },
    snippet: { type: "string", default: "200" },
    misses: { type: "boolean", default: false },
  },
});

async function runGraph(question: string, web: FrozenWeb): Promise<Attempt> {
  // With a home of its own, no question gains from another's cache.
  const home = mkdtempSync(join(tmpdir(), "sourcebound-eval-"));
  process.env.SEARXNG_URL = web.origin;
  const started = performance.now();
  try {
    const { sources, claims, usage } = await research(question, {
      search: ["searxng"],
      model: flags.model,
      embeddings: flags.embeddings,
      baseUrl: flags["base-url"],
      price: flags.price,
      depth: Number(flags.depth),
      maxSources: MAX_SOURCES,
      allowPrivate: true,
      hostDelay: 0,
      home,
    });
    return {
      urls: sources.flatMap(({ url }) => web.originalUrl(url) ?? []),
      claims: claims.map(({ text }) => text),
      searches: usage.searches,
      tokens: usage.inputTokens + usage.outputTokens,
      seconds: (performance.now() - started) / 1000,
    };
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

function summarise(trials: [Question, Attempt][]): Record<string, string | number> {
  const quotable = trials.filter(([question]) => hasQuotableAnswer(question));
  const share = (among: typeof trials, passes: typeof holdsAnswer): string => {
    const count = among.filter((trial) => passes(...trial)).length;
    return `${((100 * count) / among.length).toFixed(1)}% (${count}/${among.length})`;
  };
  const mean = (measure: (attempt: Attempt) => number): number =>
    Number((trials.reduce((sum, [, attempt]) => sum + measure(attempt), 0) / trials.length).toFixed(2));
  return {
    "all gold pages": share(trials, foundAllPages),
    "answer in 15 claims": share(quotable, holdsAnswer),
    sources: mean(({ urls }) => urls.length),
    searches: mean(({ searches }) => searches),
    tokens: mean(({ tokens }) => tokens),
    seconds: mean(({ seconds }) => seconds),
  };
}

async function evaluate({ name, articles, questions: all }: QuestionSet): Promise<void> {
  await using web = await serveFrozenWeb(articles, Number(flags.snippet));
  const questions = halfOf(all, flags.half).slice(0, Number(flags.limit));
  const trials: [Question, Attempt][] = [];
  for (const asked of questions) {
    const attempt = await runGraph(asked.question, web);
    trials.push([asked, attempt]);
    if (flags.misses && !foundAllPages(asked, attempt)) console.log(`No gold page: ${asked.question}`);
    if (flags.misses && hasQuotableAnswer(asked) && !holdsAnswer(asked, attempt))
      console.log(`No answer: ${asked.question}`);
  }
  console.log(`${name}: ${questions.length} questions, ${articles.length} pages; costs are means for a question`);
  console.table({
    "one search": summarise(questions.map((asked) => [asked, searchOnce(asked.question, web.search)])),
    sourcebound: summarise(trials),
  });
}

// The model comes from scripts/download-model.ts.
process.env.HF_HUB_OFFLINE = "1";
const sets = positionals.flatMap(loadSets);
if (sets.length === 0) {
  console.error(`DATA must be a folder of sets, each with corpus.jsonl.gz and questions.jsonl.\n${USAGE}`);
  process.exitCode = 2;
}
for (const set of sets) await evaluate(set);
