import { basename, join } from "node:path";
import { z } from "zod";
import { research } from "../../src/index.js";
import { Article, readLines } from "../research/data.js";
import { plainBm25 } from "./plain-bm25.js";
import { percent, type Rows, type Trial, writeFolder } from "./trial.js";

const Question = z.object({ question: z.string(), evidence: z.array(z.object({ url: z.string() })) });
const SOURCES = 10;

/** What share of the papers that an expert cited is among ten sources? */
export async function scholarqa({ data, options, half }: Trial): Promise<Rows> {
  const papers = readLines(join(data, "web/scholarqa/corpus.jsonl.gz"), Article);
  const questions = half(readLines(join(data, "web/scholarqa/questions.jsonl.gz"), Question));
  const search = plainBm25(papers, ({ title, text }) => `${title}\n${text}`);

  using folder = writeFolder(papers);
  const [ours, plain, open]: [number[], number[], boolean[]] = [[], [], []];
  for (const { question, evidence } of questions) {
    const shareIn = (found: (Article | undefined)[]): number =>
      evidence.filter(({ url }) => found.some((paper) => paper?.url === url)).length / evidence.length;
    const result = await research(question, { ...options, docs: [folder.path], maxSources: SOURCES });
    ours.push(shareIn(result.sources.map(({ url }) => papers[Number(basename(url, ".md"))])));
    plain.push(shareIn(search(question).slice(0, SOURCES)));
    open.push(result.openQuestions.length > 0);
  }
  const figures = { sourcebound: percent(ours), "plain BM25": percent(plain), "called open": percent(open) };
  return { "cited papers found": { questions: questions.length, ...figures } };
}
