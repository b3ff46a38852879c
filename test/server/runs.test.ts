import { expect, test, vi } from "vitest";
import { research } from "../../src/index.js";
import { FORMATS } from "../../src/report/formats.js";
import { refuse, serveModel } from "../support/model.js";
import { serveApi } from "../support/server.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";
const statuses = (events) =>
  events.filter(({ type }) => type !== "progress").map(({ type, data }) => `${type} ${data.status}`);

test("a run is started, followed to its one end, and read", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  await using api = await serveApi(against(web, model));

  const started = await api.post("/v1/runs", { question: QUESTION, options: { depth: 1 } });
  const events = await api.events(started.body.runId);
  const { body: run } = await api.get(started.headers.get("location"));

  expect(started.status).toBe(202);
  expect(statuses(events)).toEqual(["status queued", "status running", "end done"]);
  expect(events.map(({ id }) => id)).toEqual(events.map((_, i) => i + 1));
  expect(events.filter(({ data }) => data.type === "source").map(({ data }) => data.url)).toContain(web.url("/moon"));
  expect(run).toMatchObject({ status: "done", question: QUESTION, options: { depth: 1 }, shared: false });
  expect(run.result.report).toContain("gravity of the Moon");
  expect(run.usage.usd).toBeCloseTo(model.bill.usd, 9);
});

test("a stream resumes after Last-Event-ID, and says when nothing is left", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const runId = await api.start();

  const first = await api.events(runId, { until: ({ id }) => id === 4 });
  const rest = await api.events(runId, { after: 4 });
  const beyond = await api.get(`/v1/runs/${runId}/events`, { "last-event-id": String(rest.at(-1).id) });

  expect([...first, ...rest]).toEqual(await api.events(runId));
  expect(beyond.status).toBe(204);
});

test("the report downloads in every format, once there is one", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const { runId, result } = await api.finish();
  const paused = await api.start(QUESTION, { review: true });

  const downloads = await Promise.all(FORMATS.map((format) => api.get(`/v1/runs/${runId}/report?format=${format}`)));

  const by = Object.fromEntries(FORMATS.map((format, i) => [format, downloads[i]]));
  expect(downloads.map(({ status }) => status)).toEqual(FORMATS.map(() => 200));
  expect(by.md.text.trim()).toBe(result.report.trim());
  expect(by.json.body).toEqual(result);
  expect(by.html.headers.get("content-type")).toBe("text/html; charset=utf-8");
  expect(by.docx.text).toMatch(/^PK/);
  expect(by.csl.headers.get("content-disposition")).toMatch(/^attachment; filename="[a-z-]*tides[a-z-]*\.csl\.json"$/);
  expect((await api.get(`/v1/runs/${paused}/report`)).status).toBe(409);
});

test("runs are listed newest first, a page at a time", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  for (const question of ["Tides one?", "Tides two?", "Tides three?"]) await api.finish(question, { depth: 1 });

  const pages = [await api.get("/v1/runs?limit=2"), await api.get("/v1/runs?limit=2&offset=2")];

  expect(pages.map(({ body }) => [body.runs.map(({ question }) => question), body.hasMore])).toEqual([
    [["Tides three?", "Tides two?"], true],
    [["Tides one?"], false],
  ]);
});

test("a review is answered once, and the answer does not approve the next one", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const runId = await api.start(QUESTION, { review: true, reviewSources: true, depth: 1 });
  const answer = (body) => api.post(`/v1/runs/${runId}/review`, body);

  const plan = await api.events(runId, { until: ({ data }) => data.status === "paused" });
  await answer({ subQuestions: [{ text: "Where are the tides highest?", queries: ["Fundy"] }] });
  const sources = await api.reaches(runId, "paused");
  await answer({});
  const { result } = await api.reaches(runId, "done");

  expect([plan.at(-1).data.review.stage, sources.review.stage]).toEqual(["plan", "sources"]);
  expect(result.sources.map(({ url }) => url)).toEqual([web.url("/fundy")]);
  expect((await answer({})).status).toBe(409);
});

test("queued, running and paused runs are cancelled through another server on the store", async () => {
  let hangs = false;
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: () => (hangs ? "hang" : undefined) });
  const options = against(web, model);
  await using other = await serveApi(options);
  await using api = await serveApi(options, { parallelRuns: 1 });
  const paused = (await api.reaches(await api.start(QUESTION, { review: true }), "paused")).runId;
  hangs = true;
  const running = await api.start();
  const queued = await api.start("A question that waits its turn?");
  await vi.waitFor(() => expect(model.load.now).toBe(1), 20_000);

  for (const runId of [queued, running, paused]) {
    const { body } = await other.post(`/v1/runs/${runId}/cancel`);
    expect(body).toMatchObject({ status: "cancelled", result: { stopReason: "cancelled" } });
    expect(statuses(await api.events(runId)).filter((name) => name.startsWith("end"))).toEqual(["end cancelled"]);
  }

  await vi.waitFor(() => expect(model.load.now).toBe(0), 20_000);
  hangs = false;
  const { runId } = await api.finish();
  expect(model.calls.filter(({ user }) => user.includes("waits its turn"))).toEqual([]);
  expect((await api.post(`/v1/runs/${runId}/cancel`)).status).toBe(409);
});

test("deleting a run under way stops it and leaves nothing of it", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: ({ task }) => (task === "notes" ? "hang" : undefined) });
  await using api = await serveApi(against(web, model));
  const runId = await api.start();
  await vi.waitFor(() => expect(model.callsFor("notes")).not.toEqual([]), 20_000);

  expect((await api.delete(`/v1/runs/${runId}`)).status).toBe(204);

  await vi.waitFor(() => expect(model.load.now).toBe(0), 20_000);
  const checkpointer = await api.store.checkpointer();
  await vi.waitFor(async () =>
    expect(await checkpointer.getTuple({ configurable: { thread_id: runId } })).toBeUndefined(),
  );
  expect((await api.get(`/v1/runs/${runId}`)).status).toBe(404);
  expect(await api.store.events.after(runId, 0)).toEqual([]);
});

test("a full queue gives 429 and keeps no trace of the run", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: () => "hang" });
  await using api = await serveApi(against(web, model), { parallelRuns: 1, maxQueue: 2 });

  const replies = await Promise.all(Array.from({ length: 6 }, () => api.post("/v1/runs", { question: QUESTION })));

  expect(replies.map(({ status }) => status).sort()).toEqual([202, 202, 202, 429, 429, 429]);
  expect(replies.find(({ status }) => status === 429).headers.get("retry-after")).toBe("10");
  expect((await api.get("/v1/runs")).body.runs).toHaveLength(3);
});

test("a cancelled run gives up its place in the queue", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: () => "hang" });
  await using api = await serveApi(against(web, model), { parallelRuns: 1, maxQueue: 1 });
  await api.start();

  await api.post(`/v1/runs/${await api.start()}/cancel`);

  expect((await api.post("/v1/runs", { question: QUESTION })).status).toBe(202);
});

test("a run that the provider stops tells only the operator why, and can be resumed", async () => {
  const log = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  let isBroke = true;
  const spent = refuse(429, { code: "insufficient_quota", message: "org-secret has no quota" });
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: () => (isBroke ? spent : undefined) });
  await using api = await serveApi(against(web, model));
  const runId = await api.start();

  const end = (await api.events(runId)).at(-1);
  isBroke = false;
  await api.post(`/v1/runs/${runId}/resume`);
  const rest = await api.events(runId, { after: end.id });

  expect(end).toMatchObject({
    type: "end",
    data: { status: "stopped", error: expect.stringContaining("out of credit") },
  });
  expect(end.data.error).not.toMatch(/org-secret|127\.0\.0\.1/);
  expect(log.mock.calls.join()).toContain(runId);
  expect(rest.at(-1).data.status).toBe("done");
  expect((await api.events(runId)).filter(({ type }) => type === "end")).toEqual([rest.at(-1)]);
  expect((await api.post(`/v1/runs/${runId}/resume`)).status).toBe(409);
  log.mockRestore();
});

test("a run from the command line can be read, but is continued only there", async () => {
  await using web = await serveWeb(TIDES);
  const options = against(web);
  await research(QUESTION, { ...options, runId: "mine" });
  await expect(research(QUESTION, { ...options, runId: "waiting", review: true })).rejects.toThrow("paused");
  await using api = await serveApi(options);

  expect(statuses(await api.events("mine"))).toEqual(["end done"]);
  expect((await api.post("/v1/runs/waiting/review", {})).body.error.message).toContain("sourcebound resume waiting");
});

test("a share link shows the report without a key until it is replaced, revoked or its key is", async () => {
  await using web = await serveWeb(TIDES);
  await using api = await serveApi(against(web));
  const owner = await api.withKey();
  const { runId } = await owner.finish();
  const share = async () => new URL((await owner.post(`/v1/runs/${runId}/share`)).body.url).pathname;

  const first = await share();
  const page = await api.get(first);
  expect(page.text).toContain("gravity of the Moon");
  expect(page.headers.get("referrer-policy")).toBe("no-referrer");
  expect(page.headers.get("cache-control")).toBe("no-store");

  const second = await share();
  expect([(await api.get(first)).status, (await api.get(second)).status]).toEqual([404, 200]);
  await owner.delete(`/v1/runs/${runId}/share`);
  expect((await api.get(second)).status).toBe(404);

  const third = await share();
  await api.store.keys.revoke(owner.id);
  expect((await api.get(third)).status).toBe(404);
});
