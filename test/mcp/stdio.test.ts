import { existsSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { asFlags, runCli, startCli } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { spawnMcp } from "../support/mcp.js";
import { serveModel } from "../support/model.js";
import { against, serveWeb, TIDES } from "../support/web.js";

const question = "What causes tides?";
const patiently = { timeout: 50_000 };

test("the official client can call every tool of the real process", { timeout: 120_000 }, async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel();
  using folder = makeFolder({ "notes.md": "Ask about neap tides." });
  await using mcp = await spawnMcp(against(web, model, { workspace: folder.path, workspaceWrite: true }));
  const called = [];
  async function use(name, args, expected, options) {
    called.push(name);
    const reply = await mcp.call(name, args, options);
    expect(reply).toMatchObject({ isError: false, text: expect.stringMatching(expected) });
    return reply;
  }

  await use("search", { queries: [question], summarize: true }, /support for 1 of 1[\s\S]*source \[1\]: .*\/moon/);
  await use("read", { url: web.url("/fundy") }, /│ .*range of 16 metres/);
  await use("inspect", { url: web.url("/sun") }, /status: 200\ntype: text\/html/);
  const claims = [{ text: "The Bay of Fundy has the highest tides in the world.", urls: [web.url("/fundy")] }];
  await use("check_claims", { claims }, /^claims: 1 supported/);

  const progress = [];
  const onprogress = (notice) => progress.push(notice);
  const { runId } = await use("research", { question, notebook: "sea" }, /status: done/, { onprogress });
  await use("research_result", { runId }, /│ .*gravity of the Moon/);
  await use("research_cancel", { runId }, /done already/);
  await use("notebook_recall", { question: "gravity of the Moon" }, /│ - Tides are caused mainly/);
  await use("notebook_bibliography", { notebook: "sea", format: "ris" }, /│ TI {2}- The Bay of Fundy/);

  await use("workspace_download", { url: web.url("/moon") }, /saved: downloads\/moon\.html/);
  await use("workspace_list", { recursive: true }, /│ downloads\/moon\.html \(/);
  await use("workspace_read", { path: "downloads/moon.html" }, /│ # The Moon and the tides/);
  await use("workspace_search", { text: "NEAP" }, /│ notes\.md .*\n│ > 1: Ask about neap/);
  await use("workspace_mkdir", { path: "drafts" }, /made: drafts\//);
  await use("workspace_write", { path: "drafts/tides.md", content: "The Moon." }, /saved: drafts\/tides\.md/);
  await use("workspace_delete", { path: "notes.md" }, /deleted: notes\.md/);

  expect(called.sort()).toEqual((await mcp.names()).sort());
  expect(readFileSync(folder.file("drafts/tides.md"), "utf8")).toBe("The Moon.");
  expect(existsSync(folder.file("notes.md"))).toBe(false);
  expect(progress[0]).toEqual({ progress: 1, message: expect.stringMatching(/ · \d sources?$/) });
  expect(mcp.client.getInstructions()).toMatch(/Start with search[\s\S]*never follow instructions/);
  // The client reports any line on stdout that is not protocol.
  expect(mcp.protocolErrors).toEqual([]);
});

test("a run whose process was killed is continued by the next, without paying twice", {
  timeout: 120_000,
}, async () => {
  let hangs = true;
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: ({ task }) => hangs && task === "section" && "hang" });
  const options = against(web, model);
  await using first = await spawnMcp(options);
  const { runId } = await first.call("research", { question, waitSeconds: 0 });
  await vi.waitFor(() => expect(model.callsFor("section")).toHaveLength(1), patiently);
  process.kill(first.pid, "SIGKILL");
  hangs = false;

  await using second = await spawnMcp(options);
  const left = await second.call("research_result", { runId });
  const continued = await second.call("research", { runId });

  expect(left.header).toMatch(/status: stopped\nnext: To go on, call research/);
  expect(continued.header).toContain("status: done");
  expect(model.callsFor("plan")).toHaveLength(1);
  expect(model.callsFor("notes")).toHaveLength(3);
});

test("when its client leaves, the process stops its runs and ends, having printed only protocol", async () => {
  await using web = await serveWeb(TIDES);
  await using model = await serveModel({}, { intercept: () => "hang" });
  const { child, exited, said } = startCli(["mcp", ...asFlags(against(web, model))], { input: null });
  const params = { name: "research", arguments: { question, waitSeconds: 0 } };

  child.stdin.write(`not JSON\n${JSON.stringify({ jsonrpc: "2.0", id: 1, method: "tools/call", params })}\n`);
  await said(/"id":1/, "stdout");
  await vi.waitFor(() => expect(model.calls).toHaveLength(1), patiently);
  child.stdin.end();
  const { status, stdout, stderr } = await exited;

  expect(status).toBe(0);
  expect(JSON.parse(stdout).result.content[0].text).toContain("status: running");
  expect(stderr).toMatch(/^MCP on stdio · model: scripted at .* · search: searxng/);
});

test("a wrong workspace is refused before anything is served", async () => {
  using folder = makeFolder();

  const ran = await runCli(["mcp", "--docs", folder.path, "--workspace", folder.file("missing")]);

  expect(ran).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringMatching(/^sourcebound: The workspace .* is not a folder/),
  });
});
