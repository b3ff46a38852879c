import { existsSync, readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { gunzipSync } from "node:zlib";
import { z } from "zod";

export const Article = z.object({ url: z.string(), title: z.string(), text: z.string() });
export type Article = z.infer<typeof Article>;

const Question = z.object({
  question: z.string(),
  answer: z.string(),
  aliases: z.array(z.string()),
  evidence: z.array(z.object({ url: z.string() })),
});
export type Question = z.infer<typeof Question>;

export interface QuestionSet {
  name: string;
  articles: Article[];
  questions: Question[];
}

/** The sets under the data root, under its `web` folder, or the one set that `path` is. */
export function loadSets(path: string): QuestionSet[] {
  const root = resolve(existsSync(join(path, "web")) ? join(path, "web") : path);
  const below = existsSync(root) ? readdirSync(root).map((name) => join(root, name)) : [];
  return [root, ...below]
    .filter((folder) => existsSync(join(folder, "questions.jsonl")))
    .map((folder) => ({
      name: basename(folder),
      articles: readLines(join(folder, "corpus.jsonl.gz"), Article),
      questions: readLines(join(folder, "questions.jsonl"), Question),
    }));
}

/** Every other item was kept out of tuning. */
export function halfOf<T>(items: T[], half: string): T[] {
  return half === "both" ? items : items.filter((_, i) => i % 2 === (half === "tuning" ? 0 : 1));
}

export function readLines<T>(path: string, schema: z.ZodType<T>): T[] {
  const bytes = path.endsWith(".gz") ? gunzipSync(readFileSync(path)) : readFileSync(path);
  const lines = bytes.toString().split("\n").filter(Boolean);
  return lines.map((line) => schema.parse(JSON.parse(line)));
}
