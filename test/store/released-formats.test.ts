// Stored data keeps opening. When this fails, add a migration or accept the old shape: never change a fixture.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { setupFrom } from "../../src/graph/runtime/options.js";
import { graph, research } from "../../src/index.js";
import { feedbackOn } from "../../src/operations/feedback.js";
import { recall } from "../../src/operations/notebooks.js";
import { exportRun } from "../../src/report/formats.js";
import { openDatabase } from "../../src/store/sqlite.js";
import { openStore } from "../../src/store/store.js";
import { freshHome } from "../support/services.js";
import { restoreHome } from "./dumps.js";
import { keptWorld, QUESTION, SECRET } from "./fixture-world.js";

const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));

function tablesOf(home) {
  const database = openDatabase(join(home, "store.db"));
  const statements = database.prepare("SELECT sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY name").pluck();
  return statements.all().map((sql) => sql.replace(/\s+/g, " "));
}

describe.each(readdirSync(FIXTURES))("a store of %s", (format) => {
  async function restored() {
    const home = freshHome();
    restoreHome(join(FIXTURES, format), home);
    return { home, store: await openStore({ home }) };
  }

  test("has the tables of a new one, once it is opened", async () => {
    const { home } = await restored();
    const newHome = freshHome();
    await openStore({ home: newHome });

    expect(tablesOf(home)).toEqual(tablesOf(newHome));
  });

  test("shows its finished run, with its cost and rating", async () => {
    const { home, store } = await restored();

    const result = await research(QUESTION, { ...keptWorld(expect.unreachable), home, runId: "finished" });

    expect(await exportRun(result, "html")).toContain("16 metres");
    expect(result.usage.usd).toBeGreaterThan(0);
    expect(await store.journal.usage("finished")).toEqual(result.usage);
    expect(await feedbackOn("finished", setupFrom({ home }))).toMatchObject({ rating: "good" });
  });

  test.each([
    ["paused", ["notes", "gaps", "outline", "section", "frame", "judge"]],
    ["stopped", ["section", "frame", "judge"]],
  ])("resumes its %s run where it stood", async (runId, tasksLeft) => {
    const { home, store } = await restored();
    const { status, settings } = await store.runs.get(runId);
    const tasks = [];
    const world = keptWorld((task) => void tasks.push(task));

    const result = await research(QUESTION, { ...settings, ...world, home, runId, onReview: () => "approve" });

    expect(status).toBe(runId);
    expect(tasks).toEqual(tasksLeft);
    expect(result.report).toMatch(/gravity of the Moon[\s\S]*16 metres/);
    expect(result.sources.map(({ title }) => title)).toEqual(["moon", "fundy"]);
    expect(result.warnings).toEqual([]);
  });

  test("has checkpoints whose every channel and node the graph still knows", async () => {
    const { store } = await restored();

    const { checkpoint } = await (await store.checkpointer()).getTuple({ configurable: { thread_id: "stopped" } });

    expect(Object.keys(graph.channels)).toEqual(expect.arrayContaining(Object.keys(checkpoint.channel_versions)));
  });

  test("recalls from its notebook", async () => {
    const { home } = await restored();

    const { claims } = await recall("sea", "What is the range of the tides at Fundy?", setupFrom({ home }));

    expect(claims[0].text).toContain("16 metres");
  });

  test("finds its runs by the words of their reports", async () => {
    const { store } = await restored();

    expect(await store.runs.list({ search: "16 metres" })).toContainEqual(expect.objectContaining({ id: "finished" }));
  });

  if (format !== "format-1") {
    test("holds its follow-up, with its attachment", async () => {
      const { store } = await restored();
      const [{ id }] = await store.attachments.ofRun("later");

      expect((await store.attachments.read("local", id)).document.markdown).toContain("1987");
      expect(await store.runs.thread("finished")).toMatchObject([{ id: "finished" }, { id: "later" }]);
    });
  }

  test("admits its key", async () => {
    const { store } = await restored();

    const { key } = await store.keys.use(SECRET);

    expect(key).toMatchObject({ name: "kept", status: "active", scopes: ["read", "research"], monthlyBudget: 5 });
  });
});
