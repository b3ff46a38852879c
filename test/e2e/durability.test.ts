import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { research } from "../../src/index.js";
import { asFlags, runCli, startCli } from "../support/cli.js";
import { serveModel } from "../support/model.js";
import { gap } from "../support/scripted-model.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";
const KEY = "sk-test-0123456789abcdef";

/** Two rounds that pass through every node. `onCall` sees each request, and holds it for good by returning true. */
async function twoRounds(onCall = () => false) {
  const search = (query) => (query.includes("Fundy") ? ["/fundy"] : ["/moon", "/sun"]);
  const intercept = ({ path, url }) =>
    onCall(path === "/search" ? `search ${url.searchParams.get("q")}` : `page ${path}`);
  const web = await serveWeb(TIDES, { search, intercept });
  const script = {
    gaps: ({ user }) => (user.includes("16 metres") ? { gaps: [] } : gap("the highest tides", "Fundy range")),
    frame: { answer: "Lunar gravity is behind them [1].", conclusion: "" },
  };
  const model = await serveModel(script, { intercept: ({ task, user }) => onCall(`${task} ${user}`) && "hang" });
  const options = () => against(web, model, { depth: 2, concurrency: 1 });
  return {
    web,
    model,
    options,
    [Symbol.asyncDispose]: () => Promise.all([web, model].map((s) => s[Symbol.asyncDispose]())),
  };
}

const findings = ({ sources, claims }) => ({
  sources: sources.map(({ id, url }) => [id, new URL(url).pathname]),
  claims,
});

describe("after SIGKILL, resume gives the same findings and repeats no finished call", () => {
  let undisturbed;
  beforeAll(async () => {
    await using world = await twoRounds();
    undisturbed = findings(await research(QUESTION, world.options()));
  });

  test.each([
    ["plan", /^plan /],
    ["search", /^search Fundy/],
    ["fetch", /^page \/sun/],
    ["extract", /^notes [\s\S]*Spring tides/],
    ["gap-check", /^gaps [\s\S]*16 metres/],
    ["expand", undefined],
    ["chunk-report", /^section /],
    ["merge", /^frame /],
    ["verify", /^judge /],
  ])("inside %s", { timeout: 180_000 }, async (_, fatalCall) => {
    let victim;
    const finished = [];
    await using world = await twoRounds((call) => {
      if (victim?.child.signalCode === null && fatalCall?.test(call)) return victim.child.kill("SIGKILL");
      if (!call.startsWith("page")) finished.push(call);
    });
    const options = world.options();
    // expand calls nothing outside, so the process kills itself as that step announces itself.
    const env = fatalCall
      ? {}
      : {
          NODE_OPTIONS: `--import ${new URL("../support/die-on-line.mjs", import.meta.url)}`,
          DIE_ON: "Following leads",
        };

    victim = startCli([QUESTION, ...asFlags(options)], { env });
    expect((await victim.exited).signal).toBe("SIGKILL");
    const resumed = await runCli(["resume", "--json", "--home", options.home]);

    expect(resumed.status).toBe(0);
    expect(finished).toEqual([...new Set(finished)]);
    expect(JSON.parse(resumed.stdout).usage.usd).toBeGreaterThanOrEqual(world.model.bill.usd - 1e-12);
    expect(findings(JSON.parse(resumed.stdout))).toEqual(undisturbed);
  });
});

test("a second Ctrl-C exits with 130 though a call hangs; meanwhile nobody else can take the run", {
  timeout: 180_000,
}, async () => {
  let holding = true;
  await using world = await twoRounds((call) => holding && call.startsWith("section"));
  const options = { ...world.options(), runId: "mine" };
  const home = ["--home", options.home];

  const first = startCli([QUESTION, ...asFlags(options)], { env: { OPENAI_API_KEY: KEY } });
  await expect.poll(() => world.model.callsFor("section"), { timeout: 120_000 }).not.toEqual([]);
  const rival = await runCli(["resume", "mine", ...home]);
  first.child.kill("SIGINT");
  await first.said(/Letting the calls under way finish/);
  first.child.kill("SIGINT");
  const interrupted = await first.exited;
  holding = false;
  const resumed = await runCli(["resume", "mine", ...home], { env: { OPENAI_API_KEY: KEY } });

  expect(rival).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^sourcebound: Another process is working on the run mine/),
  });
  expect(interrupted).toMatchObject({
    status: 130,
    stdout: "",
    stderr: expect.stringMatching(/sourcebound resume mine --home \S+\n$/),
  });
  expect(resumed.stdout).toContain("16 metres");

  const stored = readdirSync(options.home, { recursive: true }).map((name) => join(options.home, name));
  const written = stored.filter((path) => statSync(path).isFile()).map((path) => readFileSync(path, "latin1"));
  expect(world.model.calls[0].headers.authorization).toBe(`Bearer ${KEY}`);
  expect([...written, interrupted.stderr, resumed.stderr, resumed.stdout].some((text) => text.includes(KEY))).toBe(
    false,
  );
});

test.each([
  ["Ctrl-C", {}],
  ["Ctrl-C under npm, which repeats it,", { npm_lifecycle_event: "start", npm_package_name: "sourcebound" }],
])(
  "the first %s lets calls finish and starts no more, so nothing is paid for twice",
  { timeout: 180_000 },
  async (_, env) => {
    let first;
    let callsAtStop;
    async function intercept({ task }) {
      if (task !== "notes" || callsAtStop) return;
      callsAtStop = model.calls.length;
      first.child.kill("SIGINT");
      if (env.npm_package_name) setTimeout(() => first.child.kill("SIGTERM"));
      await first.said(/Letting the calls under way finish/);
    }
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({}, { intercept });
    const options = against(web, model, { depth: 1, concurrency: 1, budget: 0.25 });

    first = startCli([QUESTION, ...asFlags(options)], { env });
    expect(await first.exited).toMatchObject({ status: 130, stderr: expect.stringMatching(/Nothing is lost/) });
    expect(model.calls).toHaveLength(callsAtStop);
    const { usage, warnings } = JSON.parse((await runCli(["resume", "--json", "--home", options.home])).stdout);

    expect(usage.usd).toBeCloseTo(model.bill.usd, 9);
    expect(new Set(model.calls.map(({ system, user }) => system + user)).size).toBe(model.calls.length);
    expect(warnings).toEqual([]);
  },
);

test("several runs share a new home folder at once", { timeout: 180_000 }, async () => {
  await using world = await twoRounds();
  const flags = asFlags(world.options());

  const runs = await Promise.all([1, 2, 3].map(() => runCli([QUESTION, "--json", ...flags])));

  expect(runs.map(({ status }) => status)).toEqual([0, 0, 0]);
  expect(runs.reduce((sum, { stdout }) => sum + JSON.parse(stdout).usage.usd, 0)).toBeCloseTo(world.model.bill.usd, 9);
});

test("without a terminal a review stops the run, and another process takes it up", { timeout: 180_000 }, async () => {
  await using world = await twoRounds();
  const options = { ...world.options(), runId: "later", review: true };

  const paused = await runCli([QUESTION, ...asFlags(options)], { input: null });
  expect(paused).toMatchObject({ status: 5, stdout: "" });
  expect(paused.stderr).toMatch(
    /1\. What causes tides\?[\s\S]*at most \$1[\s\S]*sourcebound resume later --home \S+ --answer approve/,
  );
  expect(world.web.requests).toEqual([]);
  const resumed = await runCli(["resume", "later", "--answer", "approve", "--home", options.home]);

  expect(resumed.stdout).toContain("16 metres");
  expect(world.model.callsFor("plan")).toHaveLength(1);
});
