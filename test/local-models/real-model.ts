import { loadRuntime } from "../../src/local-models/load-runtime.js";
import { DEFAULT_EMBEDDING_MODEL } from "../../src/local-models/local-embeddings.js";
import { resolveModel } from "../../src/local-models/resolve-model.js";

/** The folder of the real embedding model, for `describe.skipIf(!folder)`. Its lack is announced, and fails CI. */
export async function needsModel() {
  const offline = { env: { ...process.env, HF_HUB_OFFLINE: "1" }, signal: new AbortController().signal };
  try {
    await loadRuntime();
    return await resolveModel(DEFAULT_EMBEDDING_MODEL, offline);
  } catch (cause) {
    const lack = "the embedding model and its runtime. Run: npx tsx scripts/download-model.ts";
    if (process.env.CI) throw new Error(`CI skips no test, and these need ${lack}`, { cause });
    process.stderr.write(`Skipping the tests that need ${lack}\n`);
  }
}
