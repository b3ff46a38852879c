import { expect, test, vi } from "vitest";
import { asFlags, runCli, startCli } from "../support/cli.js";
import { serveModel } from "../support/model.js";
import { clientOf } from "../support/server.js";
import { freshHome } from "../support/services.js";
import { against, serveWeb, TIDES } from "../support/web.js";

async function serveProcess(options) {
  const server = startCli(["serve", "--port", "0", ...asFlags(options)]);
  const [, origin] = await server.said(/Listening on (\S+)/, "stdout");
  return { ...server, ...clientOf(origin), [Symbol.dispose]: () => server.child.kill("SIGKILL") };
}

test.each([
  ["SIGTERM", 0],
  ["SIGKILL", null],
])("after %s the next server finishes the run, and its stream goes on where it was", async (signal, status) => {
  let hangs = true;
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: ({ task }) => (hangs && task === "notes" ? "hang" : null) });
  const options = against(web, model);
  using first = await serveProcess(options);
  const runId = await first.start();
  const before = [];
  const following = first.events(runId, { until: (event) => void before.push(event) }).then(
    () => "closed",
    () => "cut",
  );
  await vi.waitFor(() => expect(model.callsFor("notes").length * before.length).toBeGreaterThan(0), 30_000);

  first.child.kill(signal);
  expect((await first.exited).status).toBe(status);
  expect(await following).toBe(signal === "SIGTERM" ? "closed" : "cut");
  hangs = false;
  using second = await serveProcess(options);
  const events = [...before, ...(await second.events(runId, { after: before.at(-1).id }))];

  expect(events.map(({ id }) => id)).toEqual(events.map((_, i) => i + 1));
  expect(events.filter(({ type }) => type === "end").map(({ data }) => data.status)).toEqual(["done"]);
  expect((await second.get(`/v1/runs/${runId}/report`)).text).toContain("gravity of the Moon");
  expect(model.callsFor("plan")).toHaveLength(1);
});

test("a port that is taken is a wrong call", async () => {
  await using web = await serveWeb();

  const { status, stderr } = await runCli(["serve", "--port", new URL(web.origin).port, ...asFlags(against(web))]);

  expect([status, stderr]).toEqual([2, expect.stringContaining("Choose another --port")]);
});

test("keys are created, listed and revoked from the command line while a server runs", async () => {
  await using web = await serveWeb();
  const home = freshHome();
  const keys = (...args) => runCli(["keys", ...args, "--home", home]);
  using server = await serveProcess(against(web, undefined, { home }));

  const created = await keys("create", "Nightly job", "--scopes", "read", "--monthly-budget", "5");
  const caller = clientOf(server.origin, created.stdout.trim());
  const { key } = (await caller.get("/v1/config")).body;
  const listed = await keys("list");
  await keys("revoke", key.id);

  expect(key).toMatchObject({ name: "Nightly job", scopes: ["read"], monthlyBudget: 5 });
  expect(listed.stdout).toMatch(
    new RegExp(`${key.id} +active +read +\\$0.00 of \\$5.00 +never +\\d{4}-.* Nightly job`),
  );
  expect((await caller.get("/v1/config")).status).toBe(401);
});
