import { expect, test } from "vitest";
import { research } from "../../src/index.js";
import { makeFolder } from "../support/folder.js";
import { serveApi } from "../support/server.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const HIGHEST = "Where are the highest tides?";

test("a follow-up keeps the earlier options unless it has its own, and versions outlive one another", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const first = await api.finish(undefined, { budget: 0.3, depth: 1, words: 900, blockDomain: ["a.example"] });

  const second = await api.finish(HIGHEST, { follow: first.runId, budget: 0.2 });
  const third = await api.finish("When do spring tides happen?", { follow: second.runId, effort: "deep" });

  expect(second.options).toMatchObject({ budget: 0.2, depth: 1, blockDomain: ["a.example"] });
  expect(second.options.words).toBeUndefined();
  expect(third).toMatchObject({
    follows: second.runId,
    caps: { budget: 0.2, depth: 1, maxSources: 80, maxTokens: 1_500_000 },
  });
  await api.delete(`/v1/runs/${second.runId}`);
  expect((await api.get(`/v1/runs/${first.runId}`)).body.thread).toMatchObject([
    { runId: first.runId },
    { runId: third.runId },
  ]);
});

test("a run with no report, or with sources that the server lacks, is not followed, and nothing is stored", async () => {
  await using web = await serveWeb(TIDES);
  using folder = makeFolder({ "tides.md": "Tides are caused by the Moon." });
  const options = against(web);
  await using api = await serveApi(options);
  await research("What causes tides?", { home: options.home, model: "none", docs: [folder.path], runId: "private" });
  const paused = await api.reaches(await api.start(HIGHEST, { review: true }), "paused");

  const statuses = [];
  for (const follow of ["unknown", paused.runId, "private"]) {
    statuses.push((await api.post("/v1/runs", { question: "shorter", options: { follow } })).status);
  }

  expect(statuses).toEqual([404, 409, 409]);
  expect((await api.get("/v1/runs")).body.runs).toHaveLength(2);
  expect(web.requests).toEqual([]);
});

test("a run is kept for as long as an unfinished follow-up needs it", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const { runId } = await api.finish();
  const later = await api.reaches(await api.start(HIGHEST, { follow: runId, review: true }), "paused");

  expect((await api.delete(`/v1/runs/${runId}`)).body.error.message).toContain(later.runId);
  expect(await api.store.pruneRuns(Date.parse(later.updatedAt) - 1)).toBe(0);
  await api.post(`/v1/runs/${later.runId}/review`, {});
  await api.reaches(later.runId, "done");
  expect((await api.delete(`/v1/runs/${runId}`)).status).toBe(204);
});

test("what is set aside and shown is what the effort really gives, within the ceilings", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web, null, { ceiling: { maxSources: 50 } }));
  const client = await api.withKey({ monthlyTokens: 2_000_000 });
  const deep = { effort: "deep", review: true };
  const caps = { budget: 1, depth: 5, maxSources: 50, maxTokens: 1_500_000 };

  const run = await client.reaches(await client.start(HIGHEST, deep), "paused");

  expect([run.caps, (await client.get("/v1/config")).body.efforts.deep]).toEqual([caps, caps]);
  expect((await client.get("/v1/usage")).body.reserved.tokens).toBe(1_500_000);
  expect((await client.post("/v1/runs", { question: HIGHEST, options: deep })).status).toBe(402);
});
