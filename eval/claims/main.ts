import { parseArgs } from "node:util";
import { messageOf, SourceboundError } from "../../src/common/errors.js";
import { TUNING } from "../../src/evidence/rules/rules.js";
import { checkClaim, type Options } from "../../src/index.js";
import { crossValidate, FOLDS, fit, type Measured, measure } from "./cross-validate.js";
import { loadRows, type Row, sample } from "./data.js";
import { type Outcome, scoreOf } from "./score.js";

const USAGE =
  "Usage: npm run eval:claims -- DATA [--model NAME] [--base-url URL] [--price IN,OUT] [--budget USD] [--limit ROWS]";
const FLAG = { type: "string" } as const;

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: { model: FLAG, "base-url": FLAG, price: FLAG, budget: FLAG, limit: FLAG },
  });
  const { model, "base-url": baseUrl, price, budget } = values;
  const limit = Number(values.limit ?? Number.POSITIVE_INFINITY);
  if (!positionals[0] || !(limit >= 1) || (baseUrl && !model)) throw new SourceboundError("usage", USAGE);
  const rows = sample(loadRows(positionals[0]), limit);

  const shipped = await checkAll(rows, { model: "none" });
  const results: [string, Outcome[]][] = [["rules, shipped setting", shipped]];
  const notes = [`Shipped setting:    ${JSON.stringify(TUNING)}`];
  if (model && model !== "none") {
    const judged = await checkAll(rows, { model, baseUrl, price, budget });
    results.push([`with ${model}`, judged]);
    const count = judged.filter(({ checkedBy }) => checkedBy === "model").length;
    notes.push(`The model judged ${count} of ${rows.length} claims; the rest were quotes or kept the rules' verdict.`);
  } else {
    const measured: Measured[] = [];
    for (const row of rows) measured.push(await measure(row));
    results.unshift([`rules, ${FOLDS}-fold by group`, crossValidate(measured)]);
    notes.push(`Fitted to all rows: ${JSON.stringify(fit(measured).tuning)}`);
  }

  console.log(`Balanced accuracy on ${rows.length} claims, "supported" against the rest`);
  console.table(Object.fromEntries(results.map(([name, outcomes]) => [name, columnsOf(outcomes)])));
  console.log(notes.join("\n"));
}

async function checkAll(rows: Row[], options: Options): Promise<(Outcome & { checkedBy: string | null })[]> {
  const outcomes = [];
  for (const { set, label, claim, source } of rows) {
    const { verdict, checkedBy } = await checkClaim(claim, source, options);
    outcomes.push({ set, label, checkedBy, accepted: verdict === "supported" });
  }
  return outcomes;
}

function columnsOf(outcomes: Outcome[]): Record<string, number> {
  const { bySet, mean, contradictedAccepted } = scoreOf(outcomes);
  const columns = [...bySet, ["mean", mean], ["contradicted accepted, %", contradictedAccepted]] as const;
  return Object.fromEntries(columns.map(([name, value]) => [name, Number(value.toFixed(1))]));
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 2;
});
