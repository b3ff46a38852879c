// Records a small store in the current format: npx tsx test/store/record-fixture.ts test/store/fixtures/format-N
// Run it once for each new format. A released format's fixture is never recorded again.
import "../support/own-environment.js";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import Database from "better-sqlite3";
import { setupFrom } from "../../src/graph/runtime/options.js";
import { research } from "../../src/index.js";
import { attachFile } from "../../src/operations/attach-file.js";
import { giveFeedback } from "../../src/operations/feedback.js";
import { NewKey } from "../../src/state/access-key.js";
import { digestOf } from "../../src/store/secrets.js";
import { openStore } from "../../src/store/store.js";
import { dumpHome } from "./dumps.js";
import { keptWorld, QUESTION, SECRET } from "./fixture-world.js";

const folder = process.argv[2];
const home = mkdtempSync(join(tmpdir(), "sourcebound-fixture-"));
const options = { ...keptWorld(), home, price: [1, 4], budget: 2, depth: 2 };

await research(QUESTION, { ...options, runId: "finished", notebook: "sea" });
await giveFeedback("finished", { rating: "good" }, setupFrom({ home }));

// Left at the second round's review, when the state holds notes, gaps and candidates.
const answers = ["approve"];
const paused = { runId: "paused", reviewSources: true, onReview: () => answers.shift() };
await research(QUESTION, { ...options, ...paused }).catch(() => undefined);

// Stopped in a fan-out, when the checkpoint holds the branches' inputs.
const stop = new AbortController();
const stopping = keptWorld((task) => task === "section" && stop.abort());
await research(QUESTION, { ...options, ...stopping, runId: "stopped", signal: stop.signal }).catch(() => undefined);

const bytes = Buffer.from("The pier was rebuilt in 1987.");
const attachments = [(await attachFile(setupFrom({ home }), { name: "pier.txt", bytes })).id];
await research("When was the pier rebuilt?", { ...keptWorld(), home, runId: "later", follow: "finished", attachments });

const { keys } = await openStore({ home });
await keys.create(NewKey.parse({ name: "kept", monthlyBudget: 5 }));

new Database(join(home, "store.db")).exec(`DELETE FROM cache; UPDATE access_keys SET hash = '${digestOf(SECRET)}'`);
dumpHome(home, folder);
rmSync(home, { recursive: true });
