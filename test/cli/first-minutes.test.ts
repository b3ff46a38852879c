import { expect, test } from "vitest";
import { openStore } from "../../src/store/store.js";
import { runCli } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { serveLocalModels } from "../support/local-models.js";
import { freshHome } from "../support/services.js";

const FILES = {
  "docs/tides.md": "Tides are caused by the Moon.",
  "docs/harbour.md": "The list of piers was rebuilt in 1987.",
};

test("a piped brief is researched, followed up and found again, and the way to a model is shown", async () => {
  using folder = makeFolder(FILES);
  await using local = await serveLocalModels();
  const env = { ...local.env, SOURCEBOUND_HOME: folder.file("home") };
  const run = (args, input) => runCli(args, { cwd: folder.path, env, input });

  const first = await run(
    ["--docs", "docs", "--run-id", "first"],
    Buffer.from("\uFEFFWhat causes\r\ntides?\r\n", "utf16le"),
  );
  const second = await run(["ask", "list", "--follow", "first"]);

  expect(first.stdout).toContain("caused by the Moon");
  expect(first.stderr).toMatch(/To follow up: sourcebound ask TEXT --follow first\n.*sourcebound setup/);
  expect(second.stderr).toContain("search: no web search · folders:");
  expect(second.stdout).toContain("1987");
  expect((await run(["runs", "--find", "PIERS"])).stdout).toMatch(/^RUN .*\n.* list \(follows first\)\n$/);
  expect(local.requests).toEqual([]);
});

test("a slip starts no run", async () => {
  const home = freshHome();
  const env = { SOURCEBOUND_HOME: home, SOURCEBOUND_DOCS: home };

  const replies = await Promise.all([["status"], ["-"]].map((args) => runCli(args, { env })));

  expect(replies).toMatchObject([
    { status: 2, stderr: expect.stringContaining("Did you mean runs?") },
    { status: 2, stderr: expect.stringContaining("< brief.txt") },
  ]);
  expect(await (await openStore({ home })).runs.list()).toEqual([]);
});

test("setup offers the local models that can write, the largest first", async () => {
  const ollama = [
    { name: "small:1b", size: 1 },
    { name: "large:8b", size: 8 },
    { name: "nomic:latest", size: 9, details: { family: "nomic-bert" } },
    { name: "huge:cloud", remote_host: "https://cloud.test" },
    { name: "x; echo $HOME" },
  ];
  await using local = await serveLocalModels({ ollama, lmStudio: ["text-embedding-x", "team/writer"] });

  const { stdout } = await runCli(["setup"], { env: local.env });

  expect([...stdout.matchAll(/tides\?' (.*)/g)].map(([, flags]) => flags)).toEqual([
    "--model ollama:large:8b",
    "--model ollama:small:1b",
    `--base-url ${local.origin}/v1 --model team/writer`,
  ]);
});

test("keys rotate gives a new secret for the same owner", async () => {
  const home = freshHome();
  const { keys } = await openStore({ home });
  const old = await keys.create({ name: "alice", scopes: ["read"], rate: 9 });

  const { stdout } = await runCli(["keys", "rotate", "alice", "--home", home]);

  expect([await keys.use(old.key), (await keys.use(stdout.trim())).key.id]).toEqual([undefined, old.id]);
});
