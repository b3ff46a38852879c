import { parseArgs } from "node:util";
import { SourceboundError } from "../../src/common/errors.js";

export const USAGE = `Usage: npm run eval:claims -- [WHAT] TARGET [options]
  support DATA      Verdicts on the claim sets (the default)
  conflicts FILE    Pairs of statements that do, or only seem to, disagree
  confidence DATA   Whether right answers get a higher confidence than wrong ones
  planted RUN...    Errors planted in the reports of finished runs, which are under --home
Options: --checker NAME, --scores FILE (keeps the checker's scores), --limit ROWS, --half first|second,
  --model NAME, --base-url URL, --price IN,OUT, --budget USD, --model-timeout TIME, --home DIR, --as-check, --list`;

const TEXT = { type: "string" } as const;
const SWITCH = { type: "boolean" } as const;

export interface EvalOptions {
  targets: string[];
  limit: number;
  half?: "first" | "second";
  scores?: string;
  /** Leaves out the writer's own passages, as `sourcebound check` must. */
  asCheck: boolean;
  /** Prints each case. */
  list: boolean;
  /** The library's own options. */
  settings: { model: string; checker?: string; home?: string } & Record<
    "baseUrl" | "price" | "budget",
    string | undefined
  >;
}

export function readOptions(): EvalOptions {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      model: TEXT,
      "base-url": TEXT,
      "model-timeout": TEXT,
      price: TEXT,
      budget: TEXT,
      checker: TEXT,
      home: TEXT,
      scores: TEXT,
      limit: TEXT,
      half: TEXT,
      "as-check": SWITCH,
      list: SWITCH,
    },
  });
  const { model = "none", "base-url": baseUrl, "model-timeout": modelTimeout, price, budget, checker, home } = values;
  const { half, scores, list = false, "as-check": asCheck = false } = values;
  const limit = Number(values.limit ?? Number.POSITIVE_INFINITY);
  const isHalf = half === undefined || half === "first" || half === "second";
  if (positionals.length === 0 || !(limit >= 1) || !isHalf || (baseUrl && model === "none"))
    throw new SourceboundError("usage", USAGE);
  const settings = { model, baseUrl, modelTimeout, price, budget, checker, home };
  return { targets: positionals, limit, half, scores, asCheck, list, settings };
}
