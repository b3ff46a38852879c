// npm run bench -- PAGES [--folder DIR] [--only PART] [--effort LEVEL] [--embeddings NAME] [--seeds N] [--concurrency N]
// docs/figures.md has the method.
import { spawnSync } from "node:child_process";
import { parseArgs } from "node:util";
import { Effort } from "../../src/config/settings.js";
import { HOSTED_DEFAULTS } from "../../src/llm/providers.js";
import { tokensOf } from "../../src/state/budget.js";
import { makeFolder } from "../../test/support/folder.js";
import "../../test/support/own-environment.js";
import { criticalPathMs } from "./critical-path.js";
import { measureGrowth } from "./growth.js";
import { countShown, withKeyPassage } from "./key-passages.js";
import { CLI, measureCli, median } from "./measure.js";
import { serveTimedModel } from "./model.js";
import { loadPages } from "./pages.js";
import { runPlainAgent } from "./plain-agent.js";
import { measureReach } from "./planted.js";
import { researchOnce, type Setting } from "./run.js";
import { megabytes, seconds, show, times } from "./show.js";
import { serveWeb } from "./web.js";

type World = Pick<Setting, "web" | "model" | "home"> & AsyncDisposable;

const SOURCES = 40;
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    folder: { type: "string" },
    only: { type: "string", multiple: true },
    seeds: { type: "string", default: "2" },
    effort: { type: "string", multiple: true },
    embeddings: { type: "string", default: "none" },
    concurrency: { type: "string", default: String(HOSTED_DEFAULTS.concurrency) },
  },
});
const [pagesFolder] = positionals;
const { embeddings } = values;
const concurrency = Number(values.concurrency);
const efforts = Effort.array().parse(values.effort ?? Effort.options);
const seeds = Array.from({ length: Number(values.seeds) }, (_, i) => i + 1);
if (!pagesFolder) {
  console.error("Name a folder of HTML pages: npm run bench -- PAGES [--folder A_LARGE_MANUAL]");
  process.exit(2);
}

async function serveWorld(folder: string, seed: number): Promise<World> {
  const web = await serveWeb(loadPages(folder, seed).map(withKeyPassage), { seed, hitsPerQuery: 10, pace: 1 });
  const model = await serveTimedModel(1);
  const home = makeFolder();
  return {
    web,
    model,
    home: home.path,
    async [Symbol.asyncDispose]() {
      await Promise.all([web[Symbol.asyncDispose](), model[Symbol.asyncDispose]()]);
      home[Symbol.dispose]();
    },
  };
}

async function measureEffort(folder: string, seed: number, effort: Effort): Promise<void> {
  await using world = await serveWorld(folder, seed);
  const { web, model } = world;
  const setting = { ...world, effort, sources: effort === "standard" ? SOURCES : undefined, concurrency, embeddings };

  const { result, wallMs, startMs, cpuMs, peakBytes } = await researchOnce(setting);
  const pathMs = criticalPathMs(model.calls, concurrency);
  const byNode = Object.entries(result.usage.byNode).filter(([, spend]) => tokensOf(spend) > 0);
  const shown = await countShown(web.pagesAt(result.sources.map(({ url }) => url)), model.calls);
  console.log(`Seed ${seed}, ${effort}: ${result.sources.length} sources, ${result.claims.length} claims`);
  show("Wall time", `${seconds(wallMs)}, ${times(wallMs, pathMs)} the critical path of ${seconds(pathMs)}`);
  show("Once started", `${seconds(wallMs - startMs)}, ${times(wallMs - startMs, pathMs)} the critical path`);
  show("Tokens", `${tokensOf(result.usage)}, with ${shown}`);
  show("By node", byNode.map(([node, spend]) => `${node} ${tokensOf(spend)}`).join(", "));
  show("CPU, peak memory", `${seconds(cpuMs)}, ${megabytes(peakBytes)}`);
}

async function measureRepeat(folder: string): Promise<void> {
  await using world = await serveWorld(folder, 1);
  const { downloads } = world.web;
  const setting = { ...world, effort: "standard" as const, sources: SOURCES, concurrency, embeddings };
  const { result } = await researchOnce(setting);
  const leftBehind = result.skipped.flatMap(({ url, reason }) => (reason.startsWith("It was slow") ? url : []));
  const before = new Set(downloads.splice(0).filter((url) => !leftBehind.includes(url)));
  await researchOnce(setting);
  const again = downloads.filter((url) => before.has(url)).length;
  console.log("The same run again");
  show("Downloads", `${again} of ${before.size} pages again; ${downloads.length - again} that had been left behind`);
}

async function measurePlainAgent(folder: string, seed: number): Promise<void> {
  await using world = await serveWorld(folder, seed);
  const { web, model } = world;
  const began = performance.now();
  await runPlainAgent(web.searchUrl, model.baseUrl, SOURCES);
  const wallMs = performance.now() - began;
  const tokens = model.calls.reduce((total, call) => total + call.tokens, 0);
  console.log(`Seed ${seed}, the plain agent: ${SOURCES} sources`);
  show("Wall time", seconds(wallMs));
  show("Tokens", `${tokens}, with ${await countShown(web.pagesAt(web.downloads), model.calls)}`);
}

function launchMs(...args: string[]): number {
  const began = performance.now();
  spawnSync(process.execPath, args, { env: {} });
  return performance.now() - began;
}

const PARTS: Record<string, (folder: string) => Promise<void>> = {
  // First, while this process is small: starting another takes longer from a large one.
  async start() {
    const pairs = Array.from({ length: 21 }, () => ({ help: launchMs(CLI, "--help"), bare: launchMs("-e", "0") }));
    const [help, bare] = [median(pairs.map((pair) => pair.help)), median(pairs.map((pair) => pair.bare))];
    console.log("Starting");
    show("--help", `${help.toFixed(0)} ms, ${times(help, bare)} a bare node`);
    using docs = makeFolder({ "tides.md": "Tides are caused by the Moon." });
    using home = makeFolder();
    const starts: number[] = [];
    for (let i = 0; i < 9; i++) {
      starts.push(
        (await measureCli(["What causes tides?", "--docs", docs.path, "--embeddings", "none"], home.path)).startMs,
      );
    }
    show("A run's first line", `${median(starts).toFixed(0)} ms, ${times(median(starts), bare)} a bare node`);
  },
  async run(folder) {
    for (const seed of seeds) for (const effort of efforts) await measureEffort(folder, seed, effort);
  },
  async plain(folder) {
    for (const seed of seeds) await measurePlainAgent(folder, seed);
  },
  repeat: measureRepeat,
  async planted(folder) {
    const { pages, ours, opening } = await measureReach(loadPages(folder, 1), 100);
    console.log("A planted answer");
    show("Reaches the prompt", `in ${ours} of ${pages} long pages; the first 15,000 characters hold it in ${opening}`);
  },
  scale: (folder) => measureGrowth(loadPages(folder, 1), { concurrency, embeddings }),
  async folder() {
    if (!values.folder) return console.log("No --folder was given, so its index was not measured.");
    using home = makeFolder();
    const ask = (question: string) =>
      measureCli([question, "--docs", values.folder ?? "", "--embeddings", embeddings], home.path);
    const first = await ask("How do I make a backup?");
    const second = await ask("Which kinds of index are there?");
    console.log("A large folder");
    show(
      "Two questions",
      `${seconds(first.wallMs)}, then ${seconds(second.wallMs)}: ${times(first.wallMs, second.wallMs)} as fast`,
    );
  },
};

for (const [name, measure] of Object.entries(PARTS)) {
  if (!values.only || values.only.includes(name)) await measure(pagesFolder);
}
