import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** What every part of the measurement is given. */
export interface Trial {
  data: string;
  /** For `research`: no model, the chosen embeddings, and one home for all the questions. */
  options: { model: "none"; embeddings: string; home: string };
  /** The half that was tuned on, the half that was not, or both; thinned by --every. */
  half<T>(items: T[]): T[];
}

export type Rows = Record<string, Record<string, string | number>>;

export const OPENING_CHARACTERS = 1200;

export function percent(passed: (boolean | number)[]): string {
  return `${((100 * passed.reduce<number>((sum, value) => sum + Number(value), 0)) / passed.length).toFixed(1)}%`;
}

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** Articles as a folder of Markdown files, each named by its position. */
export function writeFolder(articles: { title: string; text: string }[]): { path: string } & Disposable {
  const path = mkdtempSync(join(tmpdir(), "sourcebound-eval-"));
  for (const [at, { title, text }] of articles.entries())
    writeFileSync(join(path, `${at}.md`), `# ${title}\n\n${text.replace(/\n+/g, "\n\n")}\n`);
  return { path, [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }) };
}
