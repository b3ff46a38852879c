// Whether the passage that answers a question reaches the model, wherever in a long page it stands.
import { load } from "cheerio";
import { readDocument, research } from "../../src/index.js";
import { makeFolder } from "../../test/support/folder.js";
import { serveModel } from "../../test/support/model.js";
import { serveWeb } from "../../test/support/web.js";
import { chance, type SavedPage } from "./pages.js";
import { OPENING_CHARACTERS } from "./plain-agent.js";

/**
 * TOPIC becomes the page's two commonest long words, so that much of the page competes with the answer. The answer
 * names only one of them, and shares one or two other words with the question.
 */
const PLANTS = [
  ["How much does TOPIC cost each year?", "All told, the yearly cost of TOPIC came to CODE euros."],
  ["Who first proposed TOPIC?", "The idea behind TOPIC was proposed by a committee known as CODE."],
  ["When was the last review of TOPIC?", "Inspectors reviewed TOPIC in March, under the file number CODE."],
  ["What are the main risks of TOPIC?", "One risk that comes with TOPIC is a fault that engineers call CODE."],
  ["How many people use TOPIC?", "A survey counted CODE people who rely on TOPIC every day."],
] as const;
const CODE = "73914";

export interface Reach {
  pages: number;
  ours: number;
  /** How often it is within the first 15,000 characters. */
  opening: number;
}

function commonestWords(markdown: string): string[] {
  const counts = new Map<string, number>();
  const words =
    markdown
      .replace(/\]\([^)]*\)/g, "")
      .toLowerCase()
      .match(/\p{L}{6,}/gu) ?? [];
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1]).map(([word]) => word);
}

/** Adds the sentence to the end of one of the main content's paragraphs. */
function plant({ name, html }: SavedPage, markdown: string, sentence: string): string | undefined {
  const $ = load(html.toString());
  const paragraphs = $("p")
    .toArray()
    .filter((p) => $(p).text().length > 100 && markdown.includes($(p).text().trim().slice(0, 40)));
  const chosen = paragraphs[Math.floor(chance(name, "place") * paragraphs.length)];
  if (chosen) $(chosen).append(` ${sentence}`);
  return chosen && $.html();
}

export async function measureReach(pages: SavedPage[], most: number): Promise<Reach> {
  const reach = { pages: 0, ours: 0, opening: 0 };
  using folder = makeFolder();
  const home = folder.path;
  for (const page of pages) {
    if (reach.pages >= most) break;
    const { markdown } = await readDocument(page.html).catch(() => ({ markdown: "" }));
    if (markdown.length < OPENING_CHARACTERS) continue;
    const [first = "", second = ""] = commonestWords(markdown);
    const [question, answer] = PLANTS[reach.pages % PLANTS.length] ?? PLANTS[0];
    const html = plant(page, markdown, answer.replace("TOPIC", first).replace("CODE", CODE));
    if (!html) continue;

    await using web = await serveWeb({ "/page": html });
    await using model = await serveModel();
    const local = { url: [web.url("/page")], allowPrivate: true, hostDelay: 0, home, ...model.options };
    await research(question.replace("TOPIC", `${first} ${second}`), { ...local, depth: 1, maxSources: 40 });

    const planted = await readDocument(Buffer.from(html));
    reach.pages++;
    reach.ours += Number(model.callsFor("notes").some(({ user }) => user.includes(CODE)));
    reach.opening += Number(planted.markdown.slice(0, OPENING_CHARACTERS).includes(CODE));
  }
  return reach;
}
