import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { crossValidate, FOLDS, measure } from "../../eval/claims/cross-validate.js";
import { runScript } from "../support/cli.js";
import { serveModel } from "../support/model.js";

const MAIN = fileURLToPath(new URL("../../eval/claims/main.ts", import.meta.url));
const source = "Lake Orva is 80 m deep.";

test("the measurement scores a configured model beside the rules", async () => {
  await using model = await serveModel();
  const data = join(process.env.SOURCEBOUND_HOME, "claims");
  const rows = [
    { claim: "The depth of Orva is 80 metres.", source, label: "supported", group: 1 },
    { claim: "Lake Orva is 95 m deep.", source, label: "contradicted", group: 2 },
  ];
  mkdirSync(data, { recursive: true });
  writeFileSync(join(data, "lakes.jsonl"), rows.map((row) => JSON.stringify(row)).join("\n"));

  const flags = ["--model", "scripted", "--base-url", model.options.baseUrl, "--price", "1,4", "--limit", "2"];
  const { stdout, stderr } = await runScript(MAIN, [data, ...flags]);

  expect(stdout, stderr).toMatch(/rules, shipped setting\W+100\W+100\W+0\b/);
  // The scripted model accepts everything.
  expect(stdout).toMatch(/with scripted\W+50\W+50\W+100\b/);
  expect(model.callsFor("judge")).toHaveLength(2);
});

test("a fold is scored by a setting that never saw it", async () => {
  const { margins, ...row } = await measure({ set: "lakes", claim: source, source, label: "supported", group: 1 });
  const at = (fold: number, label: string, margin: number) => ({
    ...row,
    fold,
    label,
    margins: margins.map(() => margin),
  });
  const rest = Array.from({ length: FOLDS - 1 }, (_, i) => [
    at(i + 1, "supported", 0.7),
    at(i + 1, "unsupported", 0.45),
  ]);
  // Only the first fold shows that 0.6 is not enough.
  const [first] = crossValidate([at(0, "unsupported", 0.6), ...rest.flat()]);
  expect(first).toMatchObject({ label: "unsupported", accepted: true });
});
