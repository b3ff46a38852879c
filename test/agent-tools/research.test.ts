import { expect, test, vi } from "vitest";
import { research } from "../../src/index.js";
import { openStore } from "../../src/store/store.js";
import { makeFolder } from "../support/folder.js";
import { openMcp } from "../support/mcp.js";
import { refuse, serveModel } from "../support/model.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const question = "What causes tides?";
const until = (check) => vi.waitFor(check, { timeout: 50_000 });
const runsOf = async (options) => (await openStore(options)).runs;

/** A model that keeps its sections back until it is released. */
async function slowModel() {
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  const model = await serveModel({}, { intercept: ({ task }) => (task === "section" ? released : undefined) });
  return {
    ...model,
    release: () => release(),
    reached: () => until(() => expect(model.callsFor("section")).not.toEqual([])),
  };
}

test("a run that outlasts the wait returns its id, and its report is collected later", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await slowModel();
  await using mcp = await openMcp(against(web, model));

  const { runId, header } = await mcp.call("research", { question, waitSeconds: 0 });
  await model.reached();
  await until(async () =>
    expect((await mcp.call("research_result", { runId, waitSeconds: 0 })).header).toContain(
      "doing: Writing sections · 3 sources",
    ),
  );
  const again = await mcp.call("research", { question, waitSeconds: 0 });
  model.release();
  const collected = await mcp.call("research_result", { runId });

  expect(header).toContain(`Call research_result with "runId": "${runId}"`);
  expect(again.runId).toBe(runId);
  expect(collected.fenced).toContain("gravity of the Moon");
});

test("a cancelled call stops its run, and the same call again continues it", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await slowModel();
  const options = against(web, model);
  await using mcp = await openMcp(options);
  const runs = await runsOf(options);
  const cancellation = new AbortController();

  const call = mcp.call("research", { question, depth: 1 }, { signal: cancellation.signal });
  await model.reached();
  cancellation.abort();
  await expect(call).rejects.toThrow();
  await until(async () => expect(await runs.list()).toMatchObject([{ status: "stopped" }]));
  model.release();
  const continued = await mcp.call("research", { question, depth: 1 });

  expect(await runs.list()).toMatchObject([{ id: continued.runId, status: "done" }]);
  expect(model.callsFor("plan")).toHaveLength(1);
});

test("only four runs are worked on at once, and cancelling one makes room", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: () => "hang" });
  await using mcp = await openMcp(against(web, model));
  const ask = (n) => mcp.call("research", { question: `Tide ${n}?`, waitSeconds: 0 });

  const replies = await Promise.all([1, 2, 3, 4, 5].map(ask));
  const started = replies.filter(({ isError }) => !isError);
  const cancelled = await mcp.call("research_cancel", { runId: started[0].runId });
  const next = await ask(6);

  expect(started).toHaveLength(4);
  expect(replies.find(({ isError }) => isError).header).toContain("stop one with research_cancel");
  expect(cancelled.header).toContain("status: stopped");
  expect(next.header).toContain("status: running");
  for (const { runId } of [...started, next]) await mcp.call("research_cancel", { runId });
});

test.each([
  [{}, 1],
  [{ budget: 0.2 }, 0.2],
  [{ ceiling: { budget: 5 } }, 5],
])("with the operator's %j, a caller's budget is held to %d", async (operator, budget) => {
  await using web = await serveWeb(TIDES);
  const options = against(web, null, { review: true, ...operator });
  await using mcp = await openMcp(options);

  const { runId } = await mcp.call("research", { question, budget: 100 });

  expect(await (await runsOf(options)).get(runId)).toMatchObject({ status: "done", settings: { budget } });
});

test("a caller cannot choose an operator's setting", async () => {
  await using web = await serveWeb(TIDES);
  using folder = makeFolder({ "diary.md": "Tides are private." });
  await using mcp = await openMcp(against(web));

  const withDocs = await mcp.call("research", { question, docs: [folder.path] });
  const withFile = await mcp.call("research", { question, url: [`file://${folder.file("diary.md")}`] });

  expect(withDocs).toMatchObject({ isError: true, text: expect.stringContaining('Unrecognized key: "docs"') });
  expect(withFile).toMatchObject({ isError: true, header: expect.stringContaining("starts with http") });
});

test("another owner's run, and a run over other folders, do not exist", async () => {
  await using web = await serveWeb(TIDES);
  using folder = makeFolder({ "diary.md": "Tides are caused by the Moon, says my diary." });
  const options = against(web);
  await research(question, { home: options.home, model: "none", docs: [folder.path], runId: "diary" });
  await using local = await openMcp(options);
  await using guest = await openMcp(options, { owner: "guest" });
  const { runId } = await local.call("research", { question, notebook: "sea" });

  for (const [mcp, id] of [
    [local, "diary"],
    [guest, runId],
  ]) {
    for (const tool of ["research", "research_result", "research_cancel"]) {
      expect((await mcp.call(tool, { runId: id })).text).toMatch(/^error: There is no such run/);
    }
  }
  expect((await guest.call("notebook_bibliography", { notebook: "sea" })).isError).toBe(true);
});

test("a notebook shows what it holds from local files only while their folder is offered", async () => {
  await using web = await serveWeb(TIDES);
  using folder = makeFolder({ "diary.md": "Tides are caused by the Moon, says Zebedee." });
  const options = against(web);
  const local = { home: options.home, model: "none", docs: [folder.path] };
  await research(question, { ...local, notebook: "sea" });
  await using offered = await openMcp(local);
  await using named = await openMcp({ ...options, notebook: "sea" });
  await using closed = await openMcp(options);
  const calls = { notebook_recall: { question }, notebook_bibliography: {}, research: { question, notebook: "sea" } };

  for (const [tool, args] of Object.entries(calls)) {
    expect((await offered.call(tool, args)).text).toContain("diary");
    expect((await named.call(tool, args)).text).toContain("diary");
    const { text } = await closed.call(tool, args);
    expect(text).toContain("outside the folders that the operator offers");
    expect(text).not.toMatch(/diary|Zebedee/);
  }
  const { runId } = await named.call("research", { question });
  expect((await closed.call("research_result", { runId })).text).toContain("There is no such run");
});

test("a long report comes in parts that join to the whole", async () => {
  await using web = await serveWeb(TIDES);
  const options = against(web);
  await using mcp = await openMcp(options);
  const { runId } = await mcp.call("research", { question });

  const parts = [];
  for (let offset = 0; !Number.isNaN(offset); ) {
    const { fenced, header } = await mcp.call("research_result", { runId, offset, maxCharacters: 500 });
    parts.push(fenced);
    offset = Number(/"offset": (\d+)/.exec(header)?.[1]);
  }

  const { result } = await (await runsOf(options)).get(runId);
  expect(parts.length).toBeGreaterThan(1);
  expect(parts.join(" ").split(/\s+/)).toEqual(result.report.trim().split(/\s+/));
});

test("a run with no source is an error that says what to do, and a failed one says why it stopped", async () => {
  await using web = await serveWeb({});
  await using model = await serveModel({}, { intercept: () => refuse(401, { message: "Incorrect API key" }) });
  await using quoting = await openMcp(against(web));
  await using refused = await openMcp(against(web, model));

  expect(await quoting.call("research", { question })).toMatchObject({
    isError: true,
    header: expect.stringMatching(/No usable source.*\nnext: Ask in other words/),
  });
  expect(await refused.call("research", { question })).toMatchObject({
    isError: true,
    header: expect.stringContaining("tell the user"),
    fenced: expect.stringMatching(/key/i),
  });
});

test("a host chooses the tools, who does the research and what is told of a failure", async () => {
  await using web = await serveWeb(TIDES);
  const asked = [];
  const start = async (...given) => {
    asked.push(given);
    throw new Error("The database's password is wrong.");
  };
  const host = { researcher: { start }, offers: ({ name }) => name === "research", explain: () => "See the log." };
  await using mcp = await openMcp(against(web), host);

  const reply = await mcp.call("research", { question, depth: 1 });

  expect(await mcp.names()).toEqual(["research"]);
  expect(mcp.client.getInstructions()).not.toContain("check_claims");
  expect(asked).toMatchObject([[question, { depth: 1 }]]);
  expect(reply).toMatchObject({ isError: true, fenced: "See the log." });
});
