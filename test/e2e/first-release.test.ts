// Programs written against the first release keep working. The fixtures are its own, unchanged: never edit one.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { createProgram } from "../../src/cli/program.js";
import { LOOPBACK_ONLY, start } from "../support/cli.js";
import { serveApi } from "../support/server.js";
import { freshHome } from "../support/services.js";
import { serveToolCaller } from "../support/tool-caller.js";

const RELEASE = "test/e2e/fixtures/first-release";
const released = JSON.parse(readFileSync(`${RELEASE}/names.json`, "utf8"));

/** `{ a: "b c" }` as "a", "a b" and "a c", less those that are still there. */
const missing = (groups, today) =>
  Object.entries(groups).flatMap(([group, names]) => {
    if (!today[group]) return group;
    return (names.match(/\S+/g) ?? []).filter((name) => !today[group].includes(name)).map((name) => `${group} ${name}`);
  });

function flagsOf(command, parent = "") {
  const name = `${parent} ${command.name()}`.trim();
  const flags = command.options.flatMap(({ short, long }) => [short, long]);
  return Object.assign({ [name]: flags }, ...command.commands.map((child) => flagsOf(child, name)));
}

test("every command keeps its flags", () => {
  expect(missing(released.commands, flagsOf(createProgram()))).toEqual([]);
});

test("every route keeps its methods, and every tool its arguments", async () => {
  await using api = await serveApi({ home: freshHome(), model: "none", docs: [RELEASE] });
  const accept = "application/json, text/event-stream";

  const { paths } = (await api.get("/openapi.json")).body;
  const { text } = await api.post("/mcp", { jsonrpc: "2.0", id: 1, method: "tools/list" }, { accept });

  const routes = Object.entries(paths).map(([path, methods]) => [path, Object.keys(methods)]);
  const { tools } = JSON.parse(text.slice(text.indexOf("{"))).result;
  const toolArguments = tools.map(({ name, inputSchema }) => [name, Object.keys(inputSchema.properties)]);
  expect(missing(released.routes, Object.fromEntries(routes))).toEqual([]);
  expect(missing(released.tools, Object.fromEntries(toolArguments))).toEqual([]);
});

test("the examples and the manual's samples compile against the build", () => {
  const files = readdirSync(RELEASE, { recursive: true }).filter((name) => name.endsWith(".ts"));
  const program = ts.createProgram(
    files.map((name) => `${RELEASE}/${name}`),
    {
      strict: true,
      skipLibCheck: true,
      module: ts.ModuleKind.NodeNext,
      moduleDetection: ts.ModuleDetectionKind.Force,
      target: ts.ScriptTarget.ES2023,
      lib: ["lib.es2023.d.ts"],
      types: ["node"],
    },
  );

  const errors = program
    .getRootFileNames()
    .flatMap((name) => program.getSemanticDiagnostics(program.getSourceFile(name)))
    .map(({ file, messageText }) => `${file.fileName}: ${ts.flattenDiagnosticMessageText(messageText, "\n")}`);

  expect(files.length).toBeGreaterThan(10);
  expect(errors).toEqual([]);
});

const textOf = (path) => existsSync(path) && readFileSync(path, "utf8");
/** Other tests run today's examples, so only those that have changed since are run here. */
const changed = [
  ["agent.ts", /search → found: 5 sources/],
  ["community-search.ts", /^# /m],
  ["stream-progress.ts", /plan….*\[1\] [^\n]*Mock.*supported: /s],
  ["subgraph.ts", /^- .*retry/m],
].filter(([name]) => textOf(`${RELEASE}/examples/${name}`) !== textOf(`examples/${name}`));

test.each(changed)("the example %s runs against the build", async (name, output) => {
  await using model = await serveToolCaller([() => ["search", { queries: ["MockAgent"] }]]);
  const env = { OPENAI_BASE_URL: model.url("/v1"), OPENAI_API_KEY: "none", SOURCEBOUND_MODEL: "none" };
  const args = [...LOOPBACK_ONLY, "--import", "tsx", `${RELEASE}/examples/${name}`, "scripted", "What is a MockAgent?"];

  const { status, stdout, stderr } = await start(process.execPath, args, { cwd: process.cwd(), env }).exited;

  expect(stdout + stderr).toMatch(output);
  expect(status).toBe(0);
});
