import { NewKey } from "../../../src/state/access-key.js";
import { NO_USAGE } from "../../../src/state/budget.js";
import { Result } from "../../../src/state/result.js";

/** Text that SQL, or a text column, might take for something else. */
export const AWKWARD = `It's a "tide"? $1 \\ %_ now_ms() \0 \uffff0041 潮汐 🌊`;
export const HALF_A_PAIR = "cut \ud83c here";

export const NO_LIMIT = { usd: Infinity, tokens: Infinity };

export const documentOf = (markdown) => ({
  ...{ title: "Tides", markdown, format: "html" },
  ...{ links: [], images: [], metadata: {}, warnings: [] },
});

export const resultOf = (runId, report = "The Moon.") =>
  Result.parse({
    ...{ runId, question: "Why?", report, stopReason: "answered", usage: NO_USAGE },
    ...{ manuscript: null, comparison: null, confidence: 0.5, confidenceReasons: [] },
    ...{ sources: [], claims: [], removedClaims: [], conflicts: [], openQuestions: [], warnings: [], skipped: [] },
  });

export const reviewOf = (stage) => ({
  ...{ stage, question: AWKWARD, subQuestions: [], sources: [] },
  ...{ toRead: 0, mostCost: { usd: 1, tokens: 100 } },
});

export const callOf = (runId, usd, rest = {}) => ({
  ...{ runId, key: "call", node: "plan", kind: "model" },
  worstCase: { usd, inputTokens: 100, outputTokens: 50 },
  ...rest,
});

export const addRun = ({ runs }, id, owner = "local") => runs.create({ id, owner, question: "Why?", settings: {} });

export const addKey = ({ keys }, wanted = {}) => keys.create(NewKey.parse({ name: "test", ...wanted }));

/** Works on a run for a moment, and leaves it so. */
export async function endRun({ leases, runs }, id, ending) {
  const lease = await leases.take(id);
  lease.stopRenewing();
  await runs.end(id, lease.holder, ending);
}

/** Does `work` many times at once, half of them through the store's twin. */
export const race = (store, times, work) =>
  Promise.all(Array.from({ length: times }, (_, i) => work(i % 2 ? store : store.twin, i)));
