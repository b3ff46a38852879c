import type { Effort } from "../../src/config/settings.js";
import { Result } from "../../src/state/result.js";
import { type Measured, measureCli } from "./measure.js";
import type { Model } from "./model.js";
import type { Web } from "./web.js";

export interface Setting {
  web: Web;
  model: Model;
  home: string;
  effort: Effort;
  /** In place of the effort's own cap. */
  sources?: number;
  concurrency: number;
  embeddings: string;
}

const QUESTION = "What is known about the history, costs and risks of these things, and who is behind them?";
/** A model call's share of the default token cap, for runs with more sources than that allows. */
const TOKENS_PER_SOURCE = 12_500;

/** One whole run over two rounds. */
export async function researchOnce(setting: Setting, ...more: string[]): Promise<Measured & { result: Result }> {
  const { web, model, home, effort, sources, concurrency, embeddings } = setting;
  const flags = {
    search: "searxng",
    "base-url": model.baseUrl,
    model: "scripted",
    price: "0.1,0.4",
    context: 128_000,
    depth: 2,
    effort,
    ...(sources && { "max-sources": sources, "max-tokens": sources * TOKENS_PER_SOURCE }),
    embeddings,
    concurrency,
  };
  const args = Object.entries(flags).flatMap(([name, value]) => [`--${name}`, String(value)]);
  const call = [QUESTION, "--json", "--allow-private", ...args, ...more];
  const measured = await measureCli(call, home, { SEARXNG_URL: web.searchUrl });
  return { ...measured, result: Result.parse(JSON.parse(measured.stdout)) };
}
