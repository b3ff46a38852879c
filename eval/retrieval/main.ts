// Does a run without a model find the answer? Each part sets the real graph beside plain BM25.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { halfOf } from "../research/data.js";
import { keywords } from "./keywords.js";
import { askManuals } from "./manuals.js";
import { scholarqa } from "./scholarqa.js";
import type { Rows, Trial } from "./trial.js";
import { xquad } from "./xquad.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    data: { type: "string", default: "" },
    embeddings: { type: "string", default: "none" },
    half: { type: "string", default: "unseen" },
    every: { type: "string", default: "1" },
    home: { type: "string" },
  },
});
const setsOf = (tuning: string, unseen: string): string[] =>
  ({ tuning: [tuning], unseen: [unseen] })[flags.half] ?? [tuning, unseen];

const half: Trial["half"] = (items) => halfOf(items, flags.half).filter((_, i) => i % Number(flags.every) === 0);

const PARTS: Record<string, (trial: Trial) => Promise<Rows>> = {
  newcomers: (trial) => askManuals("newcomers.jsonl", trial, setsOf("tuning", "unseen")),
  // All of these have been tuned on.
  manuals: (trial) => askManuals("manuals.jsonl", trial, ["tuning", "held back"]),
  keywords,
  xquad,
  scholarqa,
};

const lacksData = !flags.data && positionals.some((part) => ["xquad", "scholarqa"].includes(part));
if (positionals.length === 0 || positionals.some((part) => !PARTS[part]) || lacksData) {
  console.error(`Usage: npm run eval:retrieval -- ${Object.keys(PARTS).join("|")}... [--data DIR]
         [--embeddings NAME] [--half unseen|tuning|both] [--every N] [--home DIR]
xquad and scholarqa need --data.`);
  process.exit(2);
}

// The model comes from scripts/download-model.ts.
process.env.HF_HUB_OFFLINE = "1";
const home = flags.home ?? mkdtempSync(join(tmpdir(), "sourcebound-eval-"));
try {
  for (const part of positionals) {
    const options = { model: "none", embeddings: flags.embeddings, home } as const;
    console.log(`${part}, with --embeddings ${flags.embeddings}`);
    console.table(await PARTS[part]?.({ data: flags.data, options, half }));
  }
} finally {
  if (!flags.home) rmSync(home, { recursive: true, force: true });
}
