// Does a report of quotes open with the answer? Asks model-written questions of real manuals.
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { z } from "zod";
import { research } from "../../src/index.js";

const MANUALS = {
  undici: fileURLToPath(new URL("../../node_modules/undici/docs", import.meta.url)),
  postgresql: "/usr/share/doc/postgresql-doc-15/html",
  debian: "/usr/share/debian-reference",
};

const Question = z.object({
  set: z.string(),
  manual: z.enum(["undici", "postgresql", "debian"]),
  question: z.string(),
  /** A pattern that an answer matches; null where the manual has none. */
  answer: z.string().nullable(),
});
type Question = z.infer<typeof Question>;

interface Trial extends Question {
  opensRight: boolean;
  holdsAnswer: boolean;
  /** There is no report, or it says that the question stayed open. */
  admitsGap: boolean;
}

async function ask(asked: Question, home: string): Promise<Trial> {
  const result = await research(asked.question, { docs: [MANUALS[asked.manual]], model: "none", home });
  const pattern = new RegExp(asked.answer ?? "$.");
  const body = result.manuscript?.body ?? "";
  const quotes = body.split(/^## .*/m).filter((part) => part.trim());
  // With no answer above the headings, each section opens its own.
  const opening = body.startsWith("## ") ? quotes.map((part) => part.trim().split("\n\n")[0]).join("\n") : quotes[0];
  return {
    ...asked,
    opensRight: pattern.test(opening ?? ""),
    holdsAnswer: pattern.test(quotes.join("\n")),
    admitsGap: body === "" || result.openQuestions.length > 0,
  };
}

function summarise(trials: Trial[]): Record<string, string> {
  const count = (among: Trial[], passes: (trial: Trial) => boolean): string =>
    `${among.filter(passes).length}/${among.length}`;
  const answerable = trials.filter(({ answer }) => answer !== null);
  const unanswerable = trials.filter(({ answer }) => answer === null);
  return {
    "answer in the opening": count(answerable, ({ opensRight }) => opensRight),
    "answer in the report": count(answerable, ({ holdsAnswer }) => holdsAnswer),
    "admits having none": count(unanswerable, ({ admitsGap }) => admitsGap),
  };
}

const lines = readFileSync(new URL("manuals.jsonl", import.meta.url), "utf8")
  .trim()
  .split("\n");
const questions = lines.map((line) => Question.parse(JSON.parse(line)));
for (const folder of Object.values(MANUALS))
  if (!existsSync(folder)) console.log(`Not installed, so skipped: ${folder}`);

const home = mkdtempSync(join(tmpdir(), "sourcebound-eval-"));
const trials: Trial[] = [];
try {
  for (const asked of questions.filter(({ manual }) => existsSync(MANUALS[manual]))) {
    const trial = await ask(asked, home);
    trials.push(trial);
    if (trial.answer !== null && !trial.opensRight)
      console.log(`${trial.holdsAnswer ? "Further down" : "Missed"}: ${trial.question}`);
  }
} finally {
  rmSync(home, { recursive: true, force: true });
}
const sets = [...new Set(trials.map(({ set }) => set))];
console.table(Object.fromEntries(sets.map((name) => [name, summarise(trials.filter(({ set }) => set === name))])));
