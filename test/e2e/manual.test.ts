import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { transformSync } from "esbuild";
import { slug } from "github-slugger";
import { expect, test } from "vitest";
import { LOOPBACK_ONLY, runCli, start } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { refuse, serveModel } from "../support/model.js";
import { briefIn, planOf } from "../support/scripted-model.js";
import { article, serveWeb } from "../support/web.js";

const argsOf = (line) => [...line.matchAll(/"([^"]*)"|(\S+)/g)].map(([, quoted, bare]) => quoted ?? bare);
const README = readFileSync("README.md", "utf8");

// examples.test.ts runs the first command, and langgraph-server.test.ts the server behind `npm run dev`.
test("the README's further commands work", async () => {
  const [, withKey, withOllama, ...table] = README.match(/(?<=npm start -- )[^`\n]+/g);
  const pending = new Set(table);
  const fromTable = (pattern) => {
    const command = table.find((line) => pattern.test(line));
    pending.delete(command);
    return argsOf(command);
  };
  let isOutOfCredit = false;
  const plan = ({ user }) =>
    briefIn(user).startsWith("shorter") ? { change: true, subQuestions: [] } : planOf("heat pumps in cold climates");
  const intercept = () => isOutOfCredit && refuse(402, { message: "Insufficient credits" });
  const routes = { "/api/tags": { models: [{ name: "qwen3" }] } };
  await using model = await serveModel({ plan }, { intercept, routes });
  const page = article("Heat pumps", "Heat pumps are worth it in cold climates, where they cut bills by a third.");
  await using web = await serveWeb({ "/heat-pumps": page }, { search: () => ["/heat-pumps"] });
  using folder = makeFolder();
  const keyless = {
    SOURCEBOUND_HOME: folder.file("home"),
    SOURCEBOUND_ALLOW_PRIVATE: "1",
    SOURCEBOUND_HOST_DELAY: "0",
    SEARXNG_URL: web.origin,
  };
  const options = {
    cwd: folder.path,
    env: { ...keyless, OPENAI_API_KEY: "sk-test", OPENAI_BASE_URL: model.url("/v1") },
  };
  async function run(args, { status = 0, ...rest } = {}) {
    const ran = await runCli(args, { ...options, ...rest });
    expect(ran.status, `${args.join(" ")}\n${ran.stderr}\n${ran.stdout}`).toBe(status);
    return ran;
  }

  const { stderr } = await run(argsOf(withOllama.replace("http://localhost:11434", model.origin)), { env: keyless });
  expect(model.callsFor("plan").map(({ body }) => body.model)).toEqual(["qwen3"]);
  const [runId] = /(?<=^Run )\S+/m.exec(stderr);
  await run(
    fromTable(/--follow RUN/).map((arg) => arg.replace("RUN", runId)),
    { env: keyless },
  );
  expect(model.callsFor("revise")).toHaveLength(1);
  expect((await run(fromTable(/^check/))).stdout).toMatch(/supported/);

  // The run with a key is stopped, so that `resume` has one to finish.
  isOutOfCredit = true;
  expect((await run(argsOf(withKey), { status: 1 })).stderr).toMatch(/out of credit/);
  isOutOfCredit = false;
  expect((await run(fromTable(/^resume/))).stdout).toContain("by a third");

  // These take no arguments, and each has a test that starts it. A second start would cost seconds.
  expect([...pending]).toEqual(["setup", "doctor", "serve", "mcp"]);
  const help = readFileSync("dist/cli/help.txt", "utf8");
  for (const command of pending) expect(help).toMatch(new RegExp(`^ +${command} `, "m"));
});

test("the README's program runs in an app of its own", async () => {
  const [program] = /(?<=```ts\n)[\s\S]*?(?=```)/.exec(README);
  using app = makeFolder({
    "app.mjs": transformSync(program, { loader: "ts" }).code,
    "docs/retries.md": "# Retries\n\nTo retry a request, pass the retry option.",
    "docs/timeouts.md": "# Timeouts\n\nTo set a timeout, pass the timeout option.",
  });
  mkdirSync(app.file("node_modules"));
  symlinkSync(resolve("."), app.file("node_modules/sourcebound"));
  const args = [...LOOPBACK_ONLY, "app.mjs"];

  const { status, stdout, stderr } = await start(process.execPath, args, { cwd: app.path }).exited;

  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/pass the retry option[\s\S]*^supported: .*pass the timeout option/m);
});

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

const PAGES = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : []))];
const proseOf = (page) => readFileSync(page, "utf8").replace(/^```[\s\S]*?^```/gm, "");
const anchorsOf = (page) => [...proseOf(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) => slug(heading));

test("every relative link and anchor in the manual resolves", () => {
  const links = [...PAGES, "examples/sample-report.md"].flatMap((page) =>
    [...proseOf(page).matchAll(/\]\(([^):#]*)(?:#([^)]+))?\)/g)].map(([, path, anchor]) => ({
      page,
      target: path ? join(dirname(page), path) : page,
      anchor,
    })),
  );

  const broken = links.filter(
    ({ target, anchor }) => !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor)),
  );

  expect(links.length).toBeGreaterThan(PAGES.length);
  expect(broken).toEqual([]);
});

test("every npm script that the manual names exists", () => {
  const { scripts } = JSON.parse(readFileSync("package.json", "utf8"));

  const named = PAGES.flatMap((page) => readFileSync(page, "utf8").match(/(?<=npm run )[\w:]+/g) ?? []);

  expect(named).toContain("dev");
  expect(named.filter((name) => !(name in scripts))).toEqual([]);
});
