import { messageOf, SourceboundError } from "../../src/common/errors.js";
import { measureConfidence } from "./confidence.js";
import { measureConflicts } from "./conflicts.js";
import { type EvalOptions, readOptions, USAGE } from "./options.js";
import { measurePlanted } from "./planted.js";
import { measureSupport } from "./support.js";

const MEASURES = new Map<string, (options: EvalOptions) => Promise<void>>([
  ["support", measureSupport],
  ["conflicts", measureConflicts],
  ["confidence", measureConfidence],
  ["planted", measurePlanted],
]);

async function main(): Promise<void> {
  const options = readOptions();
  const [what = "", ...targets] = options.targets;
  const measure = MEASURES.get(what);
  if (measure && targets.length === 0) throw new SourceboundError("usage", USAGE);
  await (measure ? measure({ ...options, targets }) : measureSupport(options));
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 2;
});
