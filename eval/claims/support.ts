import { checkClaims, type Judge } from "../../src/evidence/check-claims.js";
import { checkCited } from "../../src/evidence/check-findings.js";
import { signalsOf } from "../../src/evidence/checker/check-by-entailment.js";
import type { Checker } from "../../src/evidence/checker/checker.js";
import { WEIGHTS } from "../../src/evidence/checker/weights.js";
import { collectFindings } from "../../src/evidence/collect-findings.js";
import { wantedFor } from "../../src/evidence/page-index.js";
import { prepareSource, type SourceText } from "../../src/evidence/source-text.js";
import { languageOf } from "../../src/evidence/wording/language-of.js";
import { parseSentence } from "../../src/evidence/wording/parse-sentence.js";
import { openChecker, openContext } from "./checkers.js";
import { halfOf, loadRows, type Row, sample } from "./data.js";
import { fitWeights, leaveOneSetOut, type Measured, predict } from "./fit-weights.js";
import type { EvalOptions } from "./options.js";
import { type Outcome, scoreOf } from "./score.js";

/** Balanced accuracy of the rules, and of the checker and the model if the options name them. */
export async function measureSupport(options: EvalOptions): Promise<void> {
  const all = sample(options.targets.flatMap(loadRows), options.limit);
  const rows = all.filter(({ set, group }) => !options.half || halfOf(`${set} ${group}`) === options.half);
  const results: [string, Outcome[]][] = [["rules", await checkAll(rows)]];
  const notes: string[] = [];

  const local = openChecker(options);
  if (local) {
    const measured: Measured[] = [];
    for (const row of rows) measured.push(await measure(row, local.checker));
    results.push(["checker, fitted on the other sets", leaveOneSetOut(measured)]);
    results.push(["checker, shipped weights", predict(measured, WEIGHTS)]);
    notes.push(`Fitted to all these rows: ${JSON.stringify(fitWeights(measured))}`, local.describeTime());
  }
  if (options.settings.model !== "none") {
    const judged = await checkAll(rows, (await openContext(options)).model?.judge);
    results.push([`with ${options.settings.model}`, judged]);
    const count = judged.filter(({ checkedBy }) => checkedBy === "model").length;
    notes.push(`The model judged ${count} of ${rows.length} claims; the rest kept the rules' verdict.`);
  }

  console.log(`Balanced accuracy on ${rows.length} claims, "supported" against the rest`);
  console.table(Object.fromEntries(results.map(([name, outcomes]) => [name, columnsOf(outcomes)])));
  for (const note of notes) console.log(note);
}

function sourceOf({ source }: Row): SourceText {
  return prepareSource({ id: 1, url: "", title: "", markdown: source });
}

async function checkAll(rows: Row[], judge?: Judge): Promise<(Outcome & { checkedBy?: string | null })[]> {
  const outcomes = [];
  for (const row of rows) {
    const [check] = await checkClaims([{ text: row.claim, sourceIds: [1] }], [sourceOf(row)], { judge });
    outcomes.push({ ...row, checkedBy: check?.checkedBy, accepted: check?.verdict === "supported" });
  }
  return outcomes;
}

async function measure(row: Row, checker: Checker): Promise<Measured> {
  const { gathered } = await collectFindings([wantedFor({ text: row.claim, sourceIds: [1] })], [sourceOf(row)]);
  const subject = { text: row.claim, language: languageOf(row.claim), read: parseSentence };
  const ruling = checkCited(subject, gathered[0]?.cited ?? [], 1);
  return { ...row, accepted: ruling.check.verdict === "supported", signals: await signalsOf(subject, ruling, checker) };
}

function columnsOf(outcomes: Outcome[]): Record<string, number> {
  const { bySet, mean, contradictedAccepted } = scoreOf(outcomes);
  const columns = [...bySet, ["mean", mean], ["contradicted accepted, %", contradictedAccepted]] as const;
  return Object.fromEntries(columns.map(([name, value]) => [name, Number(value.toFixed(1))]));
}
