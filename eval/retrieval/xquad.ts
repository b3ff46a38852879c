import { readdirSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { research } from "../../src/index.js";
import { readLines } from "../research/data.js";
import { plainBm25 } from "./plain-bm25.js";
import { cpuSeconds, OPENING_CHARACTERS, percent, type Rows, type Trial, writeFolder } from "./trial.js";

const Article = z.object({
  title: z.string(),
  text: z.string(),
  questions: z.array(z.object({ question: z.string(), answer: z.string() })),
});
const EVERY = 5;

/** Is the answer in the report's first characters, in each language? */
export async function xquad({ data, options, half }: Trial): Promise<Rows> {
  const rows: Rows = {};
  for (const file of readdirSync(join(data, "xquad"))) {
    const articles = readLines(join(data, "xquad", file), Article);
    const questions = half(articles.flatMap((article) => article.questions).filter((_, i) => i % EVERY === 0));
    const search = plainBm25(
      articles.flatMap(({ text }) => text.split(/\n+/)),
      String,
    );
    const opensWith = (text: string, answer: string): boolean => text.slice(0, OPENING_CHARACTERS).includes(answer);

    using folder = writeFolder(articles);
    const began = cpuSeconds();
    const ours: boolean[] = [];
    const open: boolean[] = [];
    for (const { question, answer } of questions) {
      const { report, openQuestions } = await research(question, { ...options, docs: [folder.path] });
      ours.push(opensWith(report.replaceAll("\\", ""), answer));
      open.push(openQuestions.length > 0);
    }
    rows[file.slice(0, 2)] = {
      questions: questions.length,
      "CPU s each": Number(((cpuSeconds() - began) / questions.length).toFixed(2)),
      sourcebound: percent(ours),
      "plain BM25": percent(questions.map(({ question, answer }) => opensWith(search(question).join("\n"), answer))),
      "called open": percent(open),
    };
  }
  return rows;
}
