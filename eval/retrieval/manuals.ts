import { existsSync } from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { z } from "zod";
import { groupBy } from "../../src/common/arrays.js";
import { research } from "../../src/index.js";
import { readBlocks } from "../../src/text/blocks.js";
import { openFolder } from "../../src/tools/folder/folder.js";
import { walk } from "../../src/tools/folder/walk.js";
import { readLines } from "../research/data.js";
import { plainBm25 } from "./plain-bm25.js";
import { OPENING_CHARACTERS, type Rows, type Trial } from "./trial.js";

export const MANUALS = {
  undici: fileURLToPath(new URL("../../node_modules/undici/docs", import.meta.url)),
  postgresql: "/usr/share/doc/postgresql-doc-15/html",
  python: "/usr/share/doc/python3.11/html",
  sqlite: "/usr/share/doc/sqlite3",
  policy: "/usr/share/doc/debian-policy",
  debian: "/usr/share/debian-reference",
};

const Question = z.object({
  set: z.string(),
  manual: z.enum(["undici", "postgresql", "python", "sqlite", "policy", "debian"]),
  question: z.string(),
  /** A pattern that an answer matches; null where the manual has none. */
  answer: z.string().nullable(),
});

/** Does the report open with the answer, and admit it when there is none? The questions are model-labelled. */
export async function askManuals(file: string, { options }: Trial, sets: string[]): Promise<Rows> {
  const questions = readLines(fileURLToPath(new URL(file, import.meta.url)), Question);
  const outcomes: { answerable: boolean; opens: boolean; holds: boolean; admits: boolean; plain: boolean }[] = [];
  for (const [manual, own] of groupBy(
    questions.filter(({ set }) => sets.includes(set)),
    ({ manual }) => manual,
  )) {
    const folder = MANUALS[manual];
    if (!existsSync(folder)) throw new Error(`${folder} is not installed. docs/without-a-model.md names the packages.`);
    // The baseline does not depend on the embeddings, and takes minutes.
    const search = options.embeddings === "none" && plainBm25(await paragraphsOf(folder, options.home), String);
    for (const { question, answer } of own) {
      const { report, manuscript, openQuestions } = await research(question, { ...options, docs: [folder] });
      const pattern = new RegExp(answer ?? "$.");
      // Without the title, which is the question.
      const opening = report
        .slice(0, OPENING_CHARACTERS)
        .replace(/^# .*/, "")
        .split(/^(?:---|\*\*Contents\*\*)$/m)[0];
      const opens = pattern.test(opening?.replace(/\\(?=\W|_)/g, "") ?? "");
      const admits = !manuscript || openQuestions.length > 0;
      const plain = search && pattern.test(search(question).slice(0, 50).join("\n").slice(0, OPENING_CHARACTERS));
      outcomes.push({
        answerable: answer !== null,
        opens,
        admits,
        plain,
        holds: opens || pattern.test(manuscript?.body ?? ""),
      });
      if (answer ? !opens : !admits) console.error(`${answer ? "Missed" : "Not admitted"}: ${question}`);
    }
  }
  const count = (answerable: boolean, what: keyof (typeof outcomes)[number]): string => {
    const among = outcomes.filter((outcome) => outcome.answerable === answerable);
    return `${among.filter((outcome) => outcome[what]).length}/${among.length}`;
  };
  return {
    "answer in the opening": {
      sourcebound: count(true, "opens"),
      ...(options.embeddings === "none" && { "plain BM25": count(true, "plain") }),
    },
    "answer in the report": { sourcebound: count(true, "holds") },
    "no answer, and says so": { sourcebound: count(false, "admits") },
    "an answer, but called open": { sourcebound: count(true, "admits") },
  };
}

async function paragraphsOf(path: string, home: string): Promise<string[]> {
  const folder = await openFolder(path, { home });
  const pages = [...walk(path, home).files.keys()].map((file) => folder.read(pathToFileURL(file).href).catch(() => {}));
  const blocks = (await Promise.all(pages)).flatMap((page) => readBlocks(page?.document.markdown ?? ""));
  return blocks.flatMap(({ kind, text }) => (kind === "heading" ? [] : text));
}
