// Homes that each release's own command and server filled (record-home.ts) go on under this one. Never change a fixture.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test, vi } from "vitest";
import { research } from "../../src/index.js";
import { exportRun } from "../../src/report/formats.js";
import { openStore } from "../../src/store/store.js";
import { serveModel } from "../support/model.js";
import { clientOf, serveApi } from "../support/server.js";
import { freshHome } from "../support/services.js";
import { serveWeb, TIDES } from "../support/web.js";
import { restoreHome } from "./dumps.js";
import { DIRECTION, onePage, QUESTION, TWO_PARTS } from "./fixture-world.js";

const FIXTURES = fileURLToPath(new URL("fixtures", import.meta.url));
const WHOLE_REPORT = [/gravity of the Moon/, /Spring tides come whenever/, /16 metres/];

describe.each(readdirSync(FIXTURES))("a home of %s", (format) => {
  const folder = join(FIXTURES, format, "home");
  const { keys, share, served } = JSON.parse(readFileSync(join(folder, "given.json"), "utf8"));

  async function restored() {
    const [web, model] = await Promise.all([serveWeb(TIDES, { search: onePage }), serveModel(TWO_PARTS)]);
    const home = freshHome();
    restoreHome(folder, home, { web: new URL(web.origin).host, model: new URL(model.origin).host });
    vi.stubEnv("SEARXNG_URL", web.origin);
    const store = await openStore({ home });
    const settingsOf = async (runId) => ({ ...(await store.runs.get(runId)).settings, home });
    return {
      web,
      model,
      store,
      settingsOf,
      tasks: () => model.calls.map(({ task }) => task),
      resume: async (runId, options = {}) =>
        research(QUESTION, { ...(await settingsOf(runId)), runId, onReview: () => "approve", ...options }),
      [Symbol.asyncDispose]: () => Promise.all([web, model].map((server) => server[Symbol.asyncDispose]())),
    };
  }

  test.each([
    ["at-sources", ["notes", "notes", "gaps"]],
    ["in-fetch", ["notes", "notes", "gaps"]],
    ["in-extract", ["notes", "gaps"]],
    ["in-chunk-report", ["section", "frame"]],
    ["in-verify", ["judge"]],
  ])("finishes the run left %s, and pays only for what was still to do", async (runId, firstTasks) => {
    await using old = await restored();
    const before = await old.store.journal.usage(runId);

    const { report, claims, sources, usage, warnings } = await old.resume(runId);

    expect(old.tasks().slice(0, firstTasks.length)).toEqual(firstTasks);
    expect(usage.usd).toBeCloseTo(before.usd + old.model.bill.usd, 9);
    for (const part of WHOLE_REPORT) expect(report).toMatch(part);
    const [springs] = claims.find(({ text }) => text.includes("whenever")).sourceIds;
    expect(sources.find(({ id }) => id === springs).url).toBe(old.web.url("/sun"));
    expect(claims.filter(({ verdict }) => verdict !== "supported")).toEqual([]);
    expect(warnings).toEqual([]);
  });

  test("counts what a run had spent against its budget", async () => {
    await using old = await restored();
    const { usd } = await old.store.journal.usage("in-merge");

    const { report, usage } = await old.resume("in-merge", { budget: usd + 0.0001 });

    expect(old.tasks()).toEqual([]);
    expect(usage.usd).toBe(usd);
    expect(report).toContain("16 metres");
  });

  // A change to the plan's prompt fails this for the format before it: see keepShownPlan.
  test("shows and searches a revised plan as it was, without planning again", async () => {
    await using old = await restored();
    const { review } = await old.store.runs.get("redirected");
    const onReview = vi.fn(() => "approve");

    await old.resume("redirected", { onReview });

    expect(onReview.mock.calls.map(([request]) => request.subQuestions)).toEqual([review.subQuestions]);
    expect(old.web.queries().sort()).toEqual(["Fundy range", "tides gravity"]);
    expect(old.tasks()).not.toContain("plan");
  });

  test("takes a new direction at a paused plan", async () => {
    await using old = await restored();
    const onReview = vi.fn(() => "cancel").mockReturnValueOnce(DIRECTION);

    const { stopReason } = await old.resume("at-plan", { onReview });

    expect(onReview.mock.lastCall[0].subQuestions.at(-1).text).toBe("Fundy range?");
    expect([stopReason, old.tasks()]).toEqual(["cancelled", ["plan"]]);
  });

  test("exports the run that had no model", async () => {
    await using old = await restored();
    const { result } = await old.store.runs.get("no-model");

    for (const kind of ["md", "html", "json"]) expect(await exportRun(result, kind)).toContain("gravity of the Moon");
    for (const kind of ["bib", "ris", "csl"]) expect(await exportRun(result, kind)).toContain(old.web.url("/moon"));
  });

  test("follows up a finished run without fetching its pages again", async () => {
    await using old = await restored();
    const { home } = await old.settingsOf("finished");

    const { follows, report } = await research("Where are they highest?", { home, follow: "finished" });

    expect(follows).toBe("finished");
    expect(report).toContain("16 metres");
    expect(old.web.pagesRead()).toEqual([]);
  });

  test("is served to its keys, with their runs, spending and share link", async () => {
    await using old = await restored();
    const { notebook: _, ...settings } = await old.settingsOf("finished");
    await using server = await serveApi(settings);
    const api = clientOf(server.origin, keys.limited);

    expect((await server.get(share)).text).toContain("16 metres");
    expect((await clientOf(server.origin, keys.revoked).get("/v1/usage")).status).toBe(401);
    await api.reaches(served.killed, "done");
    expect((await api.get("/v1/usage")).body.reserved.usd).toBeCloseTo(0.5);
    await api.post(`/v1/runs/${served.paused}/review`, {});
    await api.reaches(served.paused, "done");

    const { runs } = (await api.get("/v1/runs")).body;
    const { total } = (await api.get("/v1/usage")).body;
    expect(runs.map(({ runId }) => runId)).toEqual([served.killed, served.paused, served.finished]);
    expect(total.usd).toBeGreaterThan(old.model.bill.usd);
    expect(total.usd).toBeCloseTo(runs[0].usage.usd + runs[1].usage.usd + runs[2].usage.usd, 9);
    expect(old.tasks()).not.toContain("plan");
  });

  if (format === "format-1") {
    test("lists and resumes runs whose domains were patterns, which still match nothing", async () => {
      await using old = await restored();
      for (const runId of [served.finished, "in-fetch"]) {
        const { settings } = await old.store.runs.get(runId);
        await old.store.runs.setSettings(runId, { ...settings, allowDomain: ["127.*"], blockDomain: ["a.org;b.org"] });
      }

      const { stopReason } = await old.resume("in-fetch");
      expect([stopReason, old.web.pagesRead()]).toEqual(["no-evidence", []]);

      await using server = await serveApi(await old.settingsOf("no-model"));
      expect((await clientOf(server.origin, keys.limited).get("/v1/runs")).body.runs).toHaveLength(3);
    });
  }
});
