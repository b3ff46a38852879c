import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type Options, research } from "../../src/index.js";
import { confidenceLevel } from "../../src/state/confidence-level.js";
import { loadSets, type Question } from "../research/data.js";
import { serveFrozenWeb } from "../research/frozen-web.js";
import { hasQuotableAnswer, holdsAnswer, MAX_SOURCES } from "../research/score.js";
import type { EvalOptions } from "./options.js";

interface Trial {
  confidence: number;
  isRight: boolean;
}

const SNIPPET_LENGTH = 200;

/** Researches public questions on a frozen web. An answer is right if the report's opening holds the known one. */
export async function measureConfidence({ targets, limit, half, settings }: EvalOptions): Promise<void> {
  const trials: Trial[] = [];
  for (const { articles, questions } of targets.flatMap(loadSets)) {
    await using web = await serveFrozenWeb(articles, SNIPPET_LENGTH);
    process.env.SEARXNG_URL = web.origin;
    const own = questions.filter((_, i) => !half || i % 2 === (half === "first" ? 0 : 1));
    for (const question of own.filter(hasQuotableAnswer).slice(0, limit))
      trials.push(await ask(question, settings as Options));
  }

  const [right, wrong] = [trials.filter(({ isRight }) => isRight), trials.filter(({ isRight }) => !isRight)];
  const wins = right.flatMap((a) => wrong.map((b) => (1 + Math.sign(a.confidence - b.confidence)) / 2));
  const meanOf = (some: Trial[]): string => mean(some.map(({ confidence }) => confidence));
  console.log(
    `Mean confidence: ${meanOf(right)} for ${right.length} right answers, ${meanOf(wrong)} for ${wrong.length} wrong.`,
  );
  console.log(`A right answer outranks a wrong one with a chance of ${mean(wins)} (the area under the ROC curve).`);
  const rows = ["high", "medium", "low"].map((level) => {
    const own = trials.filter(({ confidence }) => confidenceLevel(confidence) === level);
    return [
      level,
      { reports: own.length, confidence: meanOf(own), right: mean(own.map(({ isRight }) => Number(isRight))) },
    ];
  });
  console.table(Object.fromEntries(rows));
}

async function ask(question: Question, settings: Options): Promise<Trial> {
  const home = mkdtempSync(join(tmpdir(), "sourcebound-eval-"));
  try {
    const options = { search: ["searxng"], maxSources: MAX_SOURCES, allowPrivate: true, hostDelay: 0, home };
    const { claims, confidence, manuscript } = await research(question.question, { ...settings, ...options });
    const heading = manuscript?.body.search(/^## /m) ?? -1;
    const opening = claims.filter(({ span }) => heading <= 0 || (span?.start ?? 0) < heading).map(({ text }) => text);
    return {
      confidence,
      isRight: holdsAnswer(question, { claims: opening, urls: [], searches: 0, tokens: 0, seconds: 0 }),
    };
  } finally {
    rmSync(home, { recursive: true, force: true });
  }
}

function mean(values: number[]): string {
  return (values.reduce((sum, value) => sum + value, 0) / Math.max(1, values.length)).toFixed(2);
}
