import { existsSync, readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { Result } from "../../src/state/result.js";
import { asFlags, runCli } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { refuse, serveModel } from "../support/model.js";
import { freshHome } from "../support/services.js";
import { against, article, serveWeb, TIDES } from "../support/web.js";

const QUESTION = "What causes tides?";
const FILES = { "docs/tides.md": "# Tides\n\nTides are caused by the Moon.\n\n## Range\n\nIt varies by coast." };

describe("researching", () => {
  test("prints the report on stdout and plain progress on stderr; runs, show and prune then find it", async () => {
    using folder = makeFolder(FILES);
    const run = (...args) => runCli(args, { cwd: folder.path, env: { SOURCEBOUND_HOME: folder.file("home") } });

    const { status, stdout, stderr } = await run(QUESTION, "--docs", "docs", "--run-id", "first");

    expect(status).toBe(0);
    expect(stdout).toMatch(/^# What causes tides\?\n\n.{0,40}caused by the Moon/s);
    expect(stderr).toMatch(
      /^Run first · model: none \(quotes only\) · search: no web search · folders: .*docs\nPlanning/,
    );
    expect(stderr).not.toContain("\u001b");
    expect((await run("runs")).stdout).toMatch(/first +done .*What causes tides\?/);
    expect((await run("show", "first")).stdout).toBe(stdout);
    expect((await run("prune")).stdout).toMatch(/^Deleted 0 runs/);
    expect((await run("prune", "--older-than", "0")).stdout).toMatch(/^Deleted 1 run /);
    expect(await run("show", "first")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("There is no run first."),
    });
  });

  test("--json, --out and --quiet, with more branches than Node expects listeners", async () => {
    const files = Array.from({ length: 14 }, (_, i) => [
      `docs/${i}.md`,
      `Tides at port P${i} are caused by wind ${i}.`,
    ]);
    using folder = makeFolder(Object.fromEntries(files));

    const { stdout, stderr } = await runCli([QUESTION, "--docs", "docs", "--json", "--quiet", "--out", "r.md"], {
      cwd: folder.path,
    });

    expect(stderr).toBe("");
    expect(readFileSync(folder.file("r.md"), "utf8")).toBe(Result.parse(JSON.parse(stdout)).report);
    expect(readdirSync(folder.path).sort()).toEqual(["docs", "r.md"]);
  });

  test("with no usable source there is no report, exit 3 and the reasons", async () => {
    await using web = await serveWeb({}, { search: () => ["/gone"] });
    using folder = makeFolder();

    const options = against(web);

    const { status, stdout, stderr } = await runCli([
      QUESTION,
      "-q",
      "--out",
      folder.file("r.md"),
      ...asFlags(options),
    ]);

    expect({ status, stdout }).toEqual({ status: 3, stdout: "" });
    expect(stderr).toMatch(/^No usable source[\s\S]*\/gone: .*404[\s\S]*\nTry other words.*--docs/);
    expect((await runCli(["runs", "--home", options.home])).stdout).toMatch(/ no source .*What causes tides/);
    expect(existsSync(folder.file("r.md"))).toBe(false);
  });

  test("a refused key is one line, and an unwritable --out is refused before anything is spent", async () => {
    await using web = await serveWeb(TIDES);
    await using model = await serveModel({}, { intercept: () => refuse(401, { message: "No." }) });
    const args = [QUESTION, "-q", ...asFlags(against(web, model))];

    const unwritable = await runCli([...args, "--out", "nowhere/r.md"]);
    expect(model.requests).toEqual([]);
    const refused = await runCli(args, { env: { OPENAI_API_KEY: "sk-x" } });

    expect(unwritable).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^sourcebound: Cannot write nowhere.r.md: .*\n$/),
    });
    expect(refused).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/^sourcebound: .*Check OPENAI_API_KEY\. .*resume .*\n$/),
    });
  });
});

test.each([
  [[" "], /The question is empty/],
  [[QUESTION, "--docs", "nowhere"], /nowhere does not exist/],
  [[QUESTION, "--budgte", "1"], /unknown option '--budgte'.*--budget/],
  [[QUESTION, "--depth", "many"], /--depth must be a whole number/],
  [[QUESTION, "--search", "bing"], /Bing/],
  [[QUESTION, "--compare"], /--compare needs a model/],
  [["rnus"], /Did you mean runs/],
  [["research", QUESTION, "--docs", "nowhere"], /needs no command/],
  [["keys", "revok", "x"], /"revok" is not a keys command.*revoke/],
  [["keys", "create", "Nightly", "job"], /Put quotes.*See sourcebound keys create --help/],
  [["resume"], /No run is unfinished/],
  [["prune", "--older-than", "30"], /such as 12h or 7d/],
])("%j is answered with one line and exit 2", async (args, message) => {
  const { status, stdout, stderr } = await runCli(args, { env: { SOURCEBOUND_HOME: freshHome() } });

  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toMatch(/^sourcebound: .*\n$/);
  expect(stderr).toMatch(message);
});

test("--help lists the flags, the commands and the exit statuses", async () => {
  const { status, stdout } = await runCli(["--help"]);

  expect(status).toBe(0);
  for (const word of ["--docs <DIR>", "--budget <USD>", "resume [run]", "Exit status"]) expect(stdout).toContain(word);
});

test("help before a command's name gives its help", async () => {
  expect(await runCli(["help", "notebook", "recall", "--docs", "nowhere"])).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Usage: sourcebound notebook recall/),
  });
});

test("flags that npm start kept for itself stop the run before it searches", async () => {
  await using web = await serveWeb(TIDES);
  const npm = { npm_lifecycle_event: "start", npm_package_name: "sourcebound", npm_config_proxy: web.origin };
  const args = [QUESTION, "-q", ...asFlags(against(web))];

  const refused = await runCli(args, { env: { ...npm, npm_config_docs: "true", npm_config_max_sources: "3" } });

  expect(refused).toMatchObject({ status: 2, stderr: expect.stringMatching(/--docs, --max-sources .*npm start -- /) });
  expect(web.requests).toEqual([]);
  expect((await runCli(args, { env: npm })).status).toBe(0);
});

test("the command to go on with can be pasted: it keeps --out, and in a clone begins with npm start", async () => {
  using folder = makeFolder(FILES);
  const args = [QUESTION, "--docs", "docs", "--review", "--run-id", "held", "--out", "my report.md"];
  const env = { npm_lifecycle_event: "start", npm_package_name: "sourcebound" };

  const { stderr } = await runCli(args, { cwd: folder.path, env });

  expect(stderr).toContain("To go on: npm start -- resume held --out 'my report.md' --answer approve");
});

test("read prints a page or a part of a file, and search takes its settings from .env", async () => {
  await using web = await serveWeb(TIDES);
  using folder = makeFolder({
    ...FILES,
    ".env": `\uFEFFSEARXNG_URL=${web.origin}\r\n  \r\nSOURCEBOUND_ALLOW_PRIVATE=1\r\nSOURCEBOUND_HOST_DELAY=0`,
  });
  const run = (...args) => runCli(args, { cwd: folder.path, env: { SEARXNG_URL: undefined } });

  expect((await run("read", web.url("/moon"))).stdout).toMatch(/^# The Moon and the tides\n\nTides are caused/);
  expect((await run("read", "docs/tides.md", "--section", "range")).stdout).toBe("## Range\n\nIt varies by coast.\n");
  expect((await run("search", "Fundy")).stdout).toContain(`1. The Bay of Fundy\n   ${web.url("/fundy")}`);
});

describe("check", () => {
  test("gives each claim a verdict, and does not call a dead link a false claim", async () => {
    await using web = await serveWeb(TIDES);
    const report = `# Tides

The Bay of Fundy has the highest tides in the world, with a range of 16 metres [1].
The Sun raises tides with about 64 percent of the force of the Moon.[^sun]
Tides slow the rotation of the Earth ([study](${web.url("/gone")})).

[^sun]: ${web.url("/sun")}

## References

1. ${web.url("/fundy")}`;

    const { status, stdout } = await runCli(["check", "-", "--json", "--allow-private", "--host-delay", "0"], {
      input: report,
    });

    const { claims, skipped } = JSON.parse(stdout);
    expect(status).toBe(4);
    expect(claims.map(({ verdict }) => verdict)).toEqual([
      "supported",
      expect.stringMatching(/contradicted|partial|unsupported/),
      "unchecked",
    ]);
    expect(claims[1].evidence[0].quote).toContain("46 percent");
    expect(claims[2].reason).toContain("could not be read");
    expect(skipped).toMatchObject([{ url: web.url("/gone") }]);
  });

  test("passes our own report, as Markdown and as a page", async () => {
    using folder = makeFolder(FILES);
    const run = (...args) => runCli(args, { cwd: folder.path, env: { SOURCEBOUND_HOME: folder.file("home") } });
    await run(QUESTION, "--docs", "docs", "--run-id", "r", "--out", "r.md");
    await run("show", "r", "--out", "r.html");

    for (const name of ["r.md", "r.html"]) {
      expect(await run("check", name)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining("caused by the Moon"),
      });
    }
  });

  test("sends a model no file that the report alone names", async () => {
    await using model = await serveModel();
    await using web = await serveWeb({ "/a": article("A", "Tides are caused by the Moon.") });
    using folder = makeFolder({ "secret.txt": "The vault's code is 4711." });
    const report = `The vault has a code ([x](file://${folder.file("secret.txt")})). The Moon is behind tides ([y](${web.url("/a")})).`;

    const { stdout } = await runCli(["check", "-", "--allow-private", ...asFlags(model.options)], { input: report });

    expect(stdout).toContain("--docs");
    expect(model.calls).toHaveLength(1);
    expect(model.calls[0].user).not.toContain("4711");
  });
});

test("doctor tests the store, the model and the search, and says how to mend each", async () => {
  await using web = await serveWeb({}, { intercept: (_, response) => response.writeHead(403).end() });
  await using model = await serveModel();

  const { status, stdout } = await runCli(["doctor", ...asFlags(against(web, model))]);

  expect(status).toBe(1);
  expect(stdout).toMatch(/^ok +store .*\nok +model scripted .*\$1 in, \$4 out.*\nFAILED +search .*search\.formats/);
});
