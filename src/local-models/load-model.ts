import { existsSync, readFileSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import type { Tokenizer } from "@huggingface/tokenizers";
import { z } from "zod";
import { messageOf, SourceboundError } from "../common/errors.js";
import { hashOf } from "../common/hash.js";
import { createSingleFlight } from "../common/signals.js";
import { loadRuntime, type Runtime, type Tensor } from "./load-runtime.js";
import { type ModelSource, missingFile, nameOf, REQUIRED_FILES, weightFiles } from "./model-source.js";
import { type ResolveOptions, resolveModel } from "./resolve-model.js";

/** A transformer that runs in this process. */
export interface LocalModel {
  /** Changes whenever the weights do. */
  id: string;
  /** One of its JSON files, or undefined if it has none of that shape. */
  readConfig<T>(name: string, schema: z.ZodType<T>): T | undefined;
  /**
   * Its outputs, by name, for a text or a pair of texts, cut to fit. There are no batches: 8-bit models scale by the
   * whole batch, so a text's result would depend on its neighbours, and on a CPU padding costs what batching saves.
   */
  run(text: string, options?: { pair?: string; maxTokens?: number }): Promise<Record<string, Tensor | undefined>>;
}

const MAX_TOKENS = 512;
const MAX_CHARACTERS_A_TOKEN = 10;
const SESSION_OPTIONS = {
  intraOpNumThreads: Math.min(4, availableParallelism()),
  logSeverityLevel: 4,
  // Idle threads would otherwise spin, on cores that the rest of the run needs.
  extra: { session: { intra_op: { allow_spinning: "0" } } },
};

const loaded = new Map<string, LocalModel>();
const loadOnce = createSingleFlight<LocalModel>();

/** Finds or downloads a model, and loads it. A process does so once for each. */
export async function loadModel(source: ModelSource, { env, signal }: ResolveOptions): Promise<LocalModel> {
  const key = hashOf([source, env.HF_HUB_CACHE, env.HF_HOME]);
  const model =
    loaded.get(key) ??
    (await loadOnce(key, signal, async (wanted) => {
      // First, so that nothing is downloaded which could not be run.
      const runtime = await loadRuntime();
      return openModel(source, await resolveModel(source, { env, signal: wanted }), runtime);
    }));
  loaded.set(key, model);
  return model;
}

async function openModel(source: ModelSource, folder: string, runtime: Runtime): Promise<LocalModel> {
  function pathOf(names: string[]): string {
    const path = names.map((name) => join(folder, name)).find(existsSync);
    if (!path) throw missingFile(source, names);
    return path;
  }
  const weights = pathOf(weightFiles(source));
  const vocabulary = pathOf(REQUIRED_FILES.tokenizer);
  const readJson = (path: string): object => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : {});
  const readConfig: LocalModel["readConfig"] = (name, schema) => schema.safeParse(readJson(join(folder, name))).data;

  function explain(cause: unknown): never {
    const problem = `The model ${nameOf(source)} cannot be run: ${messageOf(cause).split("\n")[0]?.slice(0, 200)}`;
    throw new SourceboundError("usage", `${problem}. Replace the files in ${folder}, or name another.`, { cause });
  }

  try {
    const { Tokenizer } = await import("@huggingface/tokenizers");
    const tokenizer = new Tokenizer(readJson(vocabulary), readJson(join(folder, "tokenizer_config.json")));
    const session = await runtime.InferenceSession.create(weights, SESSION_OPTIONS);
    const window = readConfig("tokenizer_config.json", z.object({ model_max_length: z.number() }))?.model_max_length;
    const { size, mtimeMs } = statSync(weights);
    return {
      id: hashOf("checksums" in source ? source : [weights, size, mtimeMs]),
      readConfig,
      run(text, { pair, maxTokens = MAX_TOKENS } = {}) {
        const inputs = encode(tokenizer, text, pair, Math.min(maxTokens, window ?? MAX_TOKENS));
        const tensors = session.inputNames.map((name) => {
          const values = inputs[name] ?? [];
          return [name, new runtime.Tensor("int64", BigInt64Array.from(values, BigInt), [1, values.length])];
        });
        return session.run(Object.fromEntries(tensors)).catch(explain);
      },
    };
  } catch (cause) {
    return explain(cause);
  }
}

/** The longer text is shortened until both fit, which keeps the special tokens in their places. */
function encode(tokenizer: Tokenizer, text: string, pair: string | undefined, max: number): Record<string, number[]> {
  let first = text.slice(0, max * MAX_CHARACTERS_A_TOKEN);
  let second = pair?.slice(0, max * MAX_CHARACTERS_A_TOKEN);
  while (true) {
    const encoded = tokenizer.encode(first, { text_pair: second, return_token_type_ids: true });
    const { ids, attention_mask, token_type_ids = ids.map(() => 0) } = encoded;
    if (ids.length <= max || !(first || second)) return { input_ids: ids, attention_mask, token_type_ids };
    const shorten = (long: string): string => long.slice(0, Math.floor(long.length * 0.97 * (max / ids.length)));
    if (second && second.length > first.length) second = shorten(second);
    else first = shorten(first);
  }
}
