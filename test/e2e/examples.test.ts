// These use the build, as a user does.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { LOOPBACK_ONLY, start } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";

const node = (args, env) => start(process.execPath, [...LOOPBACK_ONLY, ...args], { cwd: process.cwd(), env }).exited;

test("the README's first command answers its question", async () => {
  const [, question, docs] = /npm start -- "(.+)" --docs (\S+)/.exec(readFileSync("README.md", "utf8"));

  const { status, stdout, stderr } = await node(["dist/cli/bin.js", question, "--docs", docs]);

  expect(status).toBe(0);
  expect(stdout.slice(0, 400)).toMatch(/retry.* interceptor|RetryAgent/);
  expect(stderr).not.toMatch(/warning/i);
});

test.each([
  ["stream-progress", /plan…[\s\S]*\[1\] .*Mock[\s\S]*supported: /],
  ["subgraph", /^- .*retry/m],
  ["community-search", /^# /m],
])("the example %s runs", async (name, output) => {
  const { status, stdout } = await node(["--import", "tsx", `examples/${name}.ts`]);

  expect(stdout).toMatch(output);
  expect(status).toBe(0);
});

test("importing the package reads no setting, creates no file and prints nothing", async () => {
  using folder = makeFolder();
  const script =
    'await import("sourcebound"); await import("sourcebound/tools"); console.log(fs.existsSync(process.env.SOURCEBOUND_HOME))';

  const ran = await node(["--input-type=module", "-e", `import fs from "node:fs"; ${script}`], {
    SOURCEBOUND_HOME: folder.file("home"),
    SOURCEBOUND_DEPTH: "wrong",
  });

  expect(ran).toMatchObject({ status: 0, stdout: "false\n", stderr: "" });
});
