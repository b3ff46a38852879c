import { expect, test, vi } from "vitest";
import { openStore } from "../../src/store/store.js";
import { runCli } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { serveModel } from "../support/model.js";
import { ask } from "../support/postgres.js";
import { serveApi } from "../support/server.js";
import { freshHome } from "../support/services.js";
import { describeWithPostgres, inAHurry } from "../support/stores.js";
import { against, serveWeb, TIDES } from "../support/web.js";
import { startWorker, workerOf } from "../support/workers.js";

vi.setConfig({ testTimeout: 180_000 });

const QUESTION = "What causes tides?";
const eventually = (check) => vi.waitFor(check, { timeout: 90_000, interval: 50 });
const ends = (events) => events.filter(({ type }) => type === "end").map(({ data }) => data.status);

/** Holds back the first model call of a task until it is opened. */
function gateAt(task) {
  const gate = { isUsed: false };
  const opened = new Promise((resolve) => Object.assign(gate, { open: () => resolve(undefined) }));
  const reached = new Promise((resolve) => Object.assign(gate, { reach: resolve }));
  function intercept(call) {
    if (call.task !== task || gate.isUsed) return undefined;
    gate.isUsed = true;
    gate.reach(call);
    return opened;
  }
  return { intercept, reached, open: gate.open };
}

describeWithPostgres("with workers in processes of their own", (cluster) => {
  /** A server that works on no run itself. Each worker has a home of its own, as on another machine. */
  async function startWorld({ intercept, settings, flags } = {}) {
    const web = await serveWeb(TIDES);
    const model = await serveModel({}, { intercept });
    const databaseUrl = await cluster().freshDatabase();
    const options = against(web, model, { databaseUrl, depth: 1, ...settings });
    const api = await serveApi(options, { parallelRuns: 0, ...flags });
    const parts = [api, web, model];
    return {
      api,
      web,
      model,
      databaseUrl,
      async hire(name, own = {}, how = {}) {
        const worker = await startWorker(name, { ...options, home: freshHome(), ...own }, how);
        parts.unshift(worker);
        return worker;
      },
      callers: (task) => model.callsFor(task).map(workerOf),
      async [Symbol.asyncDispose]() {
        for (const part of parts) await part[Symbol.asyncDispose]();
      },
    };
  }

  test("a worker that shares no disk reads an attachment, in a run and in its follow-up", async () => {
    await using world = await startWorld();
    const { api, web } = world;
    await world.hire("far");
    const { id } = (await api.attach("survey.md", "The tides at Quorrow reach 7 metres.")).body;

    const first = await api.finish("How high are the tides at Quorrow?", { attachments: [id], effort: "deep" });
    const second = await api.finish("What do the tides reach?", { follow: first.runId });

    expect([first, second].map(({ result }) => result.report)).toEqual(
      Array(2).fill(expect.stringContaining("7 metres")),
    );
    expect(second.caps.maxTokens).toBe(1_500_000);
    expect(web.requests).toEqual([]);
  });

  test("a killed worker's run goes on from its checkpoint on another, and ends once", async () => {
    const gate = gateAt("section");
    await using world = await startWorld(gate);
    const [first, runId] = await Promise.all([world.hire("first"), world.api.start()]);
    const events = world.api.events(runId);

    await gate.reached;
    first.child.kill("SIGKILL");
    await world.hire("second");
    const { result } = await world.api.reaches(runId, "done");

    expect(result.report).toContain("gravity of the Moon");
    expect(new Set([...world.callers("plan"), ...world.callers("notes")])).toEqual(new Set(["first"]));
    expect(world.callers("section")).toEqual(["first", "second"]);
    expect(result.usage.usd).toBeGreaterThan(world.model.bill.usd);
    expect(ends(await events)).toEqual(["done"]);
  });

  test("a worker that froze and wakes up cannot deliver the run that another has finished", async () => {
    const gate = gateAt("section");
    await using world = await startWorld(gate);
    const [first, runId] = await Promise.all([world.hire("first"), world.api.start()]);

    await gate.reached;
    first.child.kill("SIGSTOP");
    await world.hire("second");
    // Spares the test the wait for its lease to lapse.
    await ask(world.databaseUrl, "UPDATE sourcebound.runs SET held_until = 0");
    const delivered = await world.api.reaches(runId, "done");
    gate.open();
    first.child.kill("SIGCONT");
    await first.said(/: left/);

    const { body: later } = await world.api.get(`/v1/runs/${runId}`);
    expect([later.result, later.updatedAt]).toEqual([delivered.result, delivered.updatedAt]);
    expect(ends(await world.api.events(runId))).toEqual(["done"]);
  });

  test("SIGTERM lets the step finish, and the run goes on ahead of the queue with no call paid twice", async () => {
    const gate = gateAt("plan");
    await using world = await startWorld(gate);
    const runId = await world.api.start();
    const laterId = await world.api.start("Where are the tides highest?");
    const first = await world.hire("first", { parallelRuns: 1 });

    await gate.reached;
    first.child.kill("SIGTERM");
    await first.said(/Stopping/);
    gate.open();
    const { status, stderr } = await first.exited;

    expect(status).toBe(0);
    expect(stderr).not.toMatch(/error|drained/i);
    expect((await world.api.get(`/v1/runs/${runId}`)).body.status).toBe("queued");

    const second = await world.hire("second", { parallelRuns: 1 });
    const runs = [await world.api.reaches(runId, "done"), await world.api.reaches(laterId, "done")];

    expect(second.output.stderr.match(/\S+(?=: taken)/g)).toEqual([runId, laterId]);
    expect(world.callers("plan")).toEqual(["first", "second"]);
    expect(runs[0].usage.usd + runs[1].usage.usd).toBeCloseTo(world.model.bill.usd, 9);
  });

  test("a step that outlasts --grace is cut off, and its run is not lost", async () => {
    const gate = gateAt("plan");
    await using world = await startWorld(gate);
    const [first, runId] = await Promise.all([world.hire("first", { grace: "100ms" }), world.api.start()]);

    await gate.reached;
    first.child.kill("SIGTERM");
    expect((await first.exited).status).toBe(0);
    await world.hire("second");

    expect((await world.api.reaches(runId, "done")).result.report).toContain("gravity of the Moon");
  });

  test("a paused run holds no worker, and goes on with its answer on another", async () => {
    await using world = await startWorld();
    const first = await world.hire("first", { parallelRuns: 1 });
    const runId = await world.api.start(QUESTION, { review: true });
    await world.api.reaches(runId, "paused");
    await world.api.finish();
    first.child.kill("SIGKILL");

    const subQuestions = [{ text: "Where are the tides highest?", queries: ["Fundy"] }];
    await world.api.post(`/v1/runs/${runId}/review`, { subQuestions });
    await world.hire("second");
    const { result } = await world.api.reaches(runId, "done");

    expect(result.sources.map(({ title }) => title)).toEqual(["The Bay of Fundy"]);
    expect(world.callers("plan")).toEqual(["first", "first"]);
  });

  test("cancelling stops the worker's call, and frees it for the next run", async () => {
    const gate = gateAt("plan");
    await using world = await startWorld(gate);
    const [, runId] = await Promise.all([world.hire("only", { parallelRuns: 1 }), world.api.start()]);

    await gate.reached;
    await world.api.post(`/v1/runs/${runId}/cancel`);
    await world.api.finish("Where are the tides highest?");

    expect(ends(await world.api.events(runId))).toEqual(["cancelled"]);
    expect((await world.api.get(`/v1/runs/${runId}`)).body.usage.modelCalls).toBe(1);
  });

  test("a full queue gives 429 and stores nothing; a cancelled run and a worker each make room", async () => {
    await using world = await startWorld({ intercept: () => "hang", flags: { maxQueue: 2 } });
    const submit = () => world.api.post("/v1/runs", { question: QUESTION });
    const statuses = async (count) => (await Promise.all(Array.from({ length: count }, submit))).map((r) => r.status);

    expect((await statuses(5)).sort()).toEqual([202, 202, 429, 429, 429]);
    expect((await submit()).headers.get("retry-after")).toBe("10");
    const { runs } = (await world.api.get("/v1/runs")).body;
    expect(runs).toHaveLength(2);

    await world.api.post(`/v1/runs/${runs[0].runId}/cancel`);
    expect((await statuses(2)).sort()).toEqual([202, 429]);

    await world.hire("only", { parallelRuns: 2 });
    expect((await statuses(3)).sort()).toEqual([202, 202, 429]);
  });

  test("a provider's pace holds across workers", async () => {
    await using world = await startWorld();
    // A service that takes one request in ten minutes: a search gives up rather than wait so long.
    const service = `[endpoint.slow]\nurl = "${world.web.url("/search")}"\ndelay = 600000\n`;
    using folder = makeFolder({ "sourcebound.toml": service });
    const hire = (name) => world.hire(name, { search: ["slow"] }, { cwd: folder.path });

    const first = await hire("first");
    const served = await world.api.finish();
    first.child.kill("SIGTERM");
    await Promise.all([first.exited, hire("second")]);
    const refused = await world.api.reaches(await world.api.start("Where are the tides highest?"), "stopped");

    expect(world.callers("plan")).toEqual(["first", "second"]);
    expect(world.web.queries()).toHaveLength(1);
    expect(served.result.sources).not.toEqual([]);
    expect(refused.error).toContain("Some searches skipped slow, to keep within its rate limit.");
  });

  test("a key's monthly budget holds across workers, even those with higher caps of their own", async () => {
    const gate = gateAt("plan");
    await using world = await startWorld({ ...gate, settings: { budget: 0.125 } });
    const own = { parallelRuns: 1, budget: 5 };
    await Promise.all([world.hire("first", own), world.hire("second", own)]);
    const client = await world.api.withKey({ monthlyBudget: 0.375 });

    const asked = [1, 2, 3, 4, 5].map((n) => client.post("/v1/runs", { question: `What causes tide ${n}?` }));
    const replies = await Promise.all(asked);
    await eventually(() => expect(new Set(world.callers("plan")).size).toBe(2));
    gate.open();
    const admitted = replies.filter(({ status }) => status === 202);
    const runs = await Promise.all(admitted.map(({ body }) => client.reaches(body.runId, "done")));

    expect(replies.map(({ status }) => status).sort()).toEqual([202, 202, 202, 402, 402]);
    expect(runs.map(({ options }) => options.budget)).toEqual([0.125, 0.125, 0.125]);
    expect(world.model.bill.usd).toBeLessThanOrEqual(0.375);
    expect((await client.get("/v1/usage")).body.month.usd).toBeCloseTo(world.model.bill.usd, 9);
  });

  test("a run outlives a crash of the database with no call paid twice, and the queue goes on", async () => {
    const gate = gateAt("notes");
    await using world = await startWorld(gate);
    const [worker, runId] = await Promise.all([world.hire("only"), world.api.start()]);

    await gate.reached;
    await cluster().stop("SIGQUIT");
    gate.open();
    await worker.said(/queue: /);
    await cluster().start();
    const { usage } = await world.api.reaches(runId, "done");

    const prompts = world.model.calls.map(({ user }) => user);
    expect(prompts).toEqual([...new Set(prompts)]);
    expect(usage.usd).toBeGreaterThanOrEqual(world.model.bill.usd - 1e-12);
    expect((await world.api.finish("Where are the tides highest?")).result.report).toContain("Fundy");
    expect(worker.output.stderr).not.toContain(cluster().password);
  });

  test("while the database stays away, callers are told to try again, and not where it is", async () => {
    await using world = await startWorld();

    await cluster().stop();
    const { status, text } = await inAHurry(() => world.api.get("/health"));
    await cluster().start();

    expect([status, text]).toEqual([502, expect.stringContaining("database is not answering")]);
    expect(text).not.toContain("127.0.0.1");
    expect((await world.api.get("/health")).status).toBe(200);
  });

  test("a run that was stored but never queued is found by the next server, which can work on it itself", async () => {
    await using web = await serveWeb(TIDES);
    const options = against(web, undefined, { databaseUrl: await cluster().freshDatabase() });
    const { runs, jobs } = await openStore(options);
    await runs.create({ id: "orphan", owner: "local", question: QUESTION, settings: {} });
    await jobs.open({ id: "orphan", owner: "local" }, { usd: 1, tokens: 1000 });

    await using api = await serveApi(options);

    expect((await api.reaches("orphan", "done")).result.report).toContain("gravity of the Moon");
  });
});

test.each([[["worker"]], [["serve", "--port", "0", "--parallel-runs", "0"]]])(
  "%j without a database says what to set",
  async (args) => {
    await using web = await serveWeb();

    const { status, stderr } = await runCli([...args, "--search", "searxng"], { env: { SEARXNG_URL: web.origin } });

    expect([status, stderr]).toEqual([2, expect.stringContaining("Set DATABASE_URL")]);
  },
);
