import { existsSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { loadRuntime } from "../../src/local-models/load-runtime.js";

/** The folder of a real entailment model, for `describe.skipIf(!folder)`. Its lack is announced, and fails CI. */
export async function needsChecker() {
  const folder = process.env.CHECKER_DIR || join(homedir(), ".cache", "sourcebound-checker");
  const hasRuntime = await loadRuntime().then(Boolean, () => false);
  if (hasRuntime && existsSync(join(folder, "onnx", "model.onnx"))) return folder;
  const lack = "an entailment model and its runtime. Run: scripts/set-up-checker.sh";
  if (process.env.CI) throw new Error(`CI skips no test, and these need ${lack}`);
  process.stderr.write(`Skipping the tests that need ${lack}\n`);
}
