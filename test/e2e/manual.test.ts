import { mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { serveModel } from "../support/model.js";
import { briefIn, planOf } from "../support/scripted-model.js";

const argsOf = (line) => [...line.matchAll(/"([^"]*)"|(\S+)/g)].map(([, quoted, bare]) => quoted ?? bare);

test("every command of the tutorial works, in order", async () => {
  const commands = readFileSync("docs/tutorial.md", "utf8").match(/(?<=^npm start -- ).*/gm);
  const plan = ({ user }) =>
    briefIn(user).startsWith("Shorter") ? { change: true, subQuestions: [] } : planOf("retry failed requests");
  await using model = await serveModel({ plan });
  using folder = makeFolder();
  mkdirSync(folder.file("node_modules"));
  symlinkSync(resolve("node_modules/undici"), folder.file("node_modules/undici"));
  const env = {
    SOURCEBOUND_HOME: folder.file("home"),
    SOURCEBOUND_BASE_URL: model.options.baseUrl,
    SOURCEBOUND_MODEL: "scripted",
    SOURCEBOUND_PRICE: "1,4",
  };

  for (const command of commands) {
    const { status, stdout, stderr } = await runCli(argsOf(command), { cwd: folder.path, env });
    expect(status, `${command}\n${stderr}\n${stdout}`).toBe(0);
  }

  expect(commands).toHaveLength(6);
  expect(model.callsFor("revise")).toHaveLength(1);
  expect(readFileSync(folder.file("retries.html"), "utf8")).toMatch(/retr/i);
});

test("the troubleshooting page quotes messages that the product has", () => {
  const files = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));
  const source = files.map((name) => readFileSync(join("src", name), "utf8")).join("\n");
  const rows = readFileSync("docs/troubleshooting.md", "utf8").match(/^\| `[^|]*/gm);

  const quoted = rows.flatMap((row) => row.match(/(?<=`)\w[^`]*(?=`)/g));

  expect(quoted.length).toBeGreaterThan(10);
  expect(quoted.filter((message) => !source.includes(message))).toEqual([]);
});
