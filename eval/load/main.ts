// Puts many runs through a real server, three real workers and PostgreSQL, and kills a worker on the way.
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { asFlags, startCli } from "../../test/support/cli.js";
import { makeFolder } from "../../test/support/folder.js";
import { hasPostgres, startPostgres } from "../../test/support/postgres.js";
import { clientOf } from "../../test/support/server.js";
import { startWorker } from "../../test/support/workers.js";
import "../../test/support/own-environment.js";
import { deliveries, watchDeliveries } from "./deliveries.js";
import { billOf, faultsOf, type RunRecord, repeated, VICTIM, wasMoved } from "./judge.js";
import { harbourOf, openWorld, questionAbout, type World } from "./world.js";

type Client = ReturnType<typeof clientOf>;
type Submitted = Pick<RunRecord, "harbour" | "budget"> & { runId: string };

const WORKERS = [VICTIM, "worker-2", "worker-3"];
/** A run would spend more than any but the last of these. */
const BUDGETS = [0.02, 0.03, 0.04, 1];
/** The load run ends when no run has finished for this long. */
const PATIENCE_MS = 120_000;

async function submit(api: Client, harbour: string, n: number): Promise<Submitted> {
  const budget = BUDGETS[n % BUDGETS.length] ?? 1;
  return { harbour, budget, runId: await api.start(questionAbout(harbour), { budget }) };
}

async function untilDelivered(databaseUrl: string, wanted: number): Promise<void> {
  for (let count = 0, movedAt = Date.now(); count < wanted && Date.now() - movedAt < PATIENCE_MS; await sleep(500)) {
    const now = new Set(await deliveries(databaseUrl)).size;
    if (now > count) [count, movedAt] = [now, Date.now()];
  }
}

async function recordOf(api: Client, world: World, delivered: string[], run: Submitted): Promise<RunRecord> {
  const { body } = await api.get(`/v1/runs/${run.runId}`);
  const events: { type: string }[] = body.status === "done" ? await api.events(run.runId) : [];
  return {
    ...run,
    ...{ status: body.status, report: body.result?.report ?? "", usd: body.usage?.usd ?? 0 },
    deliveries: delivered.filter((id) => id === run.runId).length,
    ends: events.filter(({ type }) => type === "end").length,
    calls: world.bill.filter(({ harbour }) => harbour === run.harbour),
  };
}

async function runLoad(count: number): Promise<boolean> {
  const harbours = Array.from({ length: count }, (_, i) => harbourOf(i + 1));
  let victim: Awaited<ReturnType<typeof startWorker>> | undefined;
  using folder = makeFolder();
  await using cluster = await startPostgres({ durable: true });
  // The kill comes a third of the way through, while the victim waits for a reply that it has paid for.
  await using world = await openWorld(harbours, ({ worker, harbour = "" }) => {
    if (worker === VICTIM && harbours.indexOf(harbour) >= count / 3) victim?.child.kill("SIGKILL");
  });

  const databaseUrl = await cluster.freshDatabase();
  const settings = { ...world.modelOptions, search: ["searxng"], allowPrivate: true, hostDelay: 0 };
  const how = { cwd: folder.path, env: { SEARXNG_URL: world.searxngUrl, DATABASE_URL: databaseUrl } };
  const serverFlags = { ...settings, home: folder.path, port: 0, parallelRuns: 0, maxQueue: count };
  const server = startCli(["serve", ...asFlags(serverFlags)], how);
  const processes = [server];
  try {
    const api = clientOf((await server.said(/Listening on (\S+)/, "stdout"))[1]);
    await watchDeliveries(databaseUrl);
    for (const name of WORKERS) {
      processes.push(await startWorker(name, { ...settings, databaseUrl, home: join(folder.path, name) }, how));
    }
    victim = processes[1];

    const began = performance.now();
    const submitted: Submitted[] = [];
    for (const [n, harbour] of harbours.entries()) submitted.push(await submit(api, harbour, n));
    await untilDelivered(databaseUrl, count);
    const seconds = (performance.now() - began) / 1000;

    // Whatever the workers still had in hand is on the bill once they have stopped.
    for (const { child } of processes.slice(1)) child.kill("SIGTERM");
    await Promise.all(processes.slice(1).map(({ exited }) => exited));
    const delivered = await deliveries(databaseUrl);
    const runs: RunRecord[] = [];
    for (const run of submitted) runs.push(await recordOf(api, world, delivered, run));
    return report(runs, world, seconds);
  } finally {
    for (const { child, output } of processes) {
      child.kill("SIGKILL");
      for (const line of output.stderr.split("\n")) if (/^\d{4}-(?!.*: (taken|left)$)/.test(line)) console.error(line);
    }
  }
}

function report(runs: RunRecord[], { bill }: World, seconds: number): boolean {
  const moved = runs.filter(wasMoved).length;
  const repeats = runs.flatMap(({ calls }) => repeated(calls)).length;
  console.log(`${runs.length} runs through ${WORKERS.length} workers in ${seconds.toFixed(0)} s`);
  console.log(`${bill.length} model calls, billed $${billOf(bill).toFixed(2)}`);
  console.log(`Runs of the killed worker that went on elsewhere: ${moved}. Calls made again: ${repeats}`);
  for (const budget of BUDGETS) {
    const bills = runs.filter((run) => run.budget === budget).map(({ calls }) => billOf(calls));
    console.log(`Highest bill under a cap of $${budget.toFixed(2)}: $${Math.max(...bills).toFixed(4)}`);
  }

  const faults = faultsOf(runs);
  for (const [fault, harbours] of faults) console.log([`${harbours.length} ${fault}`, ...harbours].join(" "));
  const doubts = [
    ...(moved === 0 ? ["No run changed hands, so the kill showed nothing."] : []),
    ...(bill.length > runs.flatMap(({ calls }) => calls).length ? ["Some calls on the bill belong to no run."] : []),
  ];
  for (const doubt of doubts) console.log(doubt);
  return doubts.length === 0 && faults.every(([, harbours]) => harbours.length === 0);
}

const { values: flags } = parseArgs({ options: { runs: { type: "string", default: "200" } } });
const count = Number(flags.runs);
if (hasPostgres && Number.isInteger(count) && count >= 24) {
  const hasPassed = await runLoad(count);
  console.log(hasPassed ? "Passed." : "FAILED.");
  process.exitCode = hasPassed ? 0 : 1;
} else {
  console.error("Usage: npm run eval:load -- [--runs N]\nIt takes 24 runs or more, and PostgreSQL must be installed.");
  process.exitCode = 2;
}
