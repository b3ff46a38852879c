import { countWords } from "../../src/text/count-words.js";
import { makeFolder } from "../../test/support/folder.js";
import { bytesIn, type Measured, measureCli } from "./measure.js";
import { serveTimedModel } from "./model.js";
import type { SavedPage } from "./pages.js";
import { researchOnce, type Setting } from "./run.js";
import { megabytes, seconds, show, times } from "./show.js";
import { serveWeb } from "./web.js";

type Options = Pick<Setting, "concurrency" | "embeddings">;

interface Cost extends Measured {
  /** How many sources, files or words the run really had. */
  size: number;
  storedBytes: number;
}

const SOURCES = 40;
const WORDS = 500;

/** What ten times the sources, the files and the report's words cost, with no delays. */
export async function measureGrowth(pages: SavedPage[], options: Options): Promise<void> {
  await compare("sources", SOURCES, async (sources) => {
    const cost = await costOfWeb(pages, { ...options, sources });
    return { ...cost, size: cost.result.sources.length };
  });
  await compare("files", Math.floor(pages.length / 10), (files) => costOfFolder(pages.slice(0, files), options));
  await compare("words", WORDS, async (words) => {
    const cost = await costOfWeb(pages, { ...options, sources: SOURCES }, "--words", String(words));
    return { ...cost, size: countWords(cost.result.manuscript?.body ?? "") };
  });
}

async function compare(unit: string, least: number, costOf: (size: number) => Promise<Cost>): Promise<void> {
  console.log(`Ten times the ${unit}`);
  const [few, many] = [await costOf(least), await costOf(10 * least)];
  for (const { size, cpuMs, storedBytes, peakBytes } of [few, many]) {
    show(`${size} ${unit}`, `CPU ${seconds(cpuMs)}, stored ${megabytes(storedBytes)}, peak ${megabytes(peakBytes)}`);
  }
  const growth = (key: "size" | "cpuMs" | "storedBytes"): string => times(many[key], few[key]);
  show("Growth", `${growth("size")} ${unit}, ${growth("cpuMs")} CPU, ${growth("storedBytes")} stored`);
}

async function costOfWeb(pages: SavedPage[], setting: Options & { sources: number }, ...flags: string[]) {
  await using web = await serveWeb(pages, { seed: 1, hitsPerQuery: setting.sources / 4, pace: 0 });
  await using model = await serveTimedModel(0);
  using home = makeFolder();
  const world = { web, model, home: home.path, effort: "standard" as const };
  const measured = await researchOnce({ ...setting, ...world }, "--host-delay", "0", ...flags);
  return { ...measured, storedBytes: bytesIn(home.path) };
}

async function costOfFolder(pages: SavedPage[], { embeddings }: Options): Promise<Cost> {
  using docs = makeFolder(Object.fromEntries(pages.map(({ html }, i) => [`${i}.html`, html])));
  using home = makeFolder();
  const measured = await measureCli(["What does it cost?", "--docs", docs.path, "--embeddings", embeddings], home.path);
  return { ...measured, size: pages.length, storedBytes: bytesIn(home.path) };
}
