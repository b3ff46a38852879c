import { readFileSync } from "node:fs";
import { z } from "zod";
import { findConflicts } from "../../src/evidence/conflicts/find-conflicts.js";
import { prepareSource } from "../../src/evidence/source-text.js";
import { openChecker, openContext } from "./checkers.js";
import type { EvalOptions } from "./options.js";

const Pair = z.object({ conflict: z.boolean(), kind: z.string(), title: z.string(), a: z.string(), b: z.string() });

/** Each pair is two pages. A report quotes the first, and the second was only read. */
export async function measureConflicts(options: EvalOptions): Promise<void> {
  const checker = openChecker(options)?.checker;
  const model = options.settings.model === "none" ? undefined : (await openContext(options)).model;
  const ways = {
    rules: {},
    ...(checker && { checker: { checker } }),
    ...(model && { model: { arbiter: model.arbiterFor("en") } }),
  };

  for (const file of options.targets) {
    const lines = readFileSync(file, "utf8").split("\n").filter(Boolean);
    const pairs = lines.map((line) => Pair.parse(JSON.parse(line)));
    const table: Record<string, Record<string, string>> = {};
    for (const [way, judges] of Object.entries(ways)) {
      const raised = new Set<object>();
      for (const pair of pairs) {
        const { title, a, b } = pair;
        const sources = [a, b].map((markdown, i) =>
          prepareSource({ id: i + 1, url: `https://s${i}.example/`, title, markdown }),
        );
        const found = await findConflicts([{ evidence: [{ sourceId: 1, quote: a }] }], sources, judges);
        if (found.length > 0) raised.add(pair);
        if (options.list && raised.has(pair) !== pair.conflict)
          console.log(`${way} ${pair.conflict ? "missed" : "raised"} (${pair.kind}): ${a} / ${b}`);
      }
      const count = (isReal: boolean): string => {
        const own = pairs.filter(({ conflict }) => conflict === isReal);
        return `${own.filter((pair) => raised.has(pair)).length} of ${own.length}`;
      };
      table[way] = { "real conflicts named": count(true), "false alarms": count(false) };
    }
    console.log(file);
    console.table(table);
  }
}
