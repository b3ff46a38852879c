import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { setupFrom } from "../../src/graph/runtime/options.js";
import { standaloneContext } from "../../src/graph/runtime/standalone-context.js";
import { findHits } from "../../src/nodes/shared/find-candidates.js";
import { readFile } from "../../src/tools/folder/read-file.js";
import { MANUALS } from "./manuals.js";
import { plainBm25 } from "./plain-bm25.js";
import { percent, type Rows, type Trial } from "./trial.js";

const INDEX = "bookindex.html";
const ENTRY = /<dt[^>]*>([a-zA-Z][a-z-]+(?: [a-zA-Z-]+)+), (<a class="indexterm".*?)<\/dt>/g;

/** Do a few keywords, such as a model searches for, find the right page? The manual's own index says which it is. */
export async function keywords({ options, half }: Trial): Promise<Rows> {
  const folder = MANUALS.postgresql;
  const entries = [...readFileSync(join(folder, INDEX), "utf8").matchAll(ENTRY)].map(([, query = "", links = ""]) => ({
    query,
    pages: [...links.matchAll(/href="([^"#]+)/g)].map(([, page]) => page),
  }));
  const files: { name: string; text: string }[] = [];
  for (const name of readdirSync(folder).filter((name) => name.endsWith(".html")))
    files.push({ name, text: (await readFile(join(folder, name))).document.markdown });
  const search = plainBm25(files, ({ text }) => text);

  const { context } = await standaloneContext(setupFrom({ ...options, docs: [folder] }), { node: "search" });
  const [ours, plain]: [number[], number[]] = [[], []];
  for (const { query, pages } of half(entries)) {
    const placeIn = (names: string[]): number =>
      names.filter((name) => name !== INDEX).findIndex((name) => pages.includes(name));
    const hits = await findHits([query], { question: query, limit: 10 }, context);
    ours.push(placeIn(hits.map(({ url }) => basename(url))));
    plain.push(placeIn(search(query).map(({ name }) => name)));
  }
  const within = (count: number): Rows[string] => ({
    queries: ours.length,
    sourcebound: percent(ours.map((place) => place >= 0 && place < count)),
    "plain BM25": percent(plain.map((place) => place >= 0 && place < count)),
  });
  return { "first file": within(1), "first five": within(5) };
}
