import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { leaveOneSetOut } from "../../eval/claims/fit-weights.js";
import { plantErrors } from "../../eval/claims/plant-errors.js";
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

  writeFileSync(join(data, "conflicts.jsonl"), JSON.stringify({ conflict: true, a: source, b: source }));

  const flags = ["--model", "scripted", "--base-url", model.options.baseUrl, "--price", "1,4", "--limit", "2"];
  const { stdout, stderr } = await runScript(MAIN, [data, ...flags]);

  expect(stdout, stderr).toMatch(/rules\W+100\W+100\W+0\b/);
  // The scripted model accepts everything.
  expect(stdout).toMatch(/with scripted\W+50\W+50\W+100\b/);
  expect(model.callsFor("judge")).toHaveLength(2);
});

test("a set is scored by weights that never saw it", () => {
  const signals = { entails: 0, contradicts: 0, overlap: 0, objection: 0 };
  const setOf = (set, sign) => [
    { set, label: "supported", signals: { ...signals, entails: sign } },
    { set, label: "unsupported", signals: { ...signals, entails: -sign } },
  ];

  // Only the first set shows that entailment can mislead.
  const [first] = leaveOneSetOut([...setOf("odd", -2), ...setOf("usual", 1)]);

  expect(first).toMatchObject({ label: "supported", accepted: false });
});

test("an error is planted only where the evidence shows it to be one", () => {
  const fact = (text, quote) => ({ kind: "fact", verdict: "supported", text, evidence: [{ sourceId: 1, quote }] });
  const claims = [fact("Pumps may fail.", "Pumps always fail."), fact("Valves may leak.", "Valves might leak.")];

  expect([...plantErrors(claims)]).toEqual([[1, { kind: "dropped may", from: "may", to: "will" }]]);
});
