import { readFileSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { runCli } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { CAUSES, MOON, numberOf, openWorld } from "./world.js";

test("a notebook is recalled from, corrected and moved at the command line", { timeout: 240_000 }, async () => {
  await using world = await openWorld();
  using folder = makeFolder({ "huge.json": "" });
  const cli = (...args) => runCli([...args, "--home", world.options.home], { cwd: folder.path });
  const run = await world.ask(CAUSES, { runId: "first" });
  const number = String(numberOf(run, MOON));

  expect((await cli("notebook", "recall", "sea", CAUSES)).stdout).toContain(`claim ${number} of run first`);
  expect((await cli("feedback", "first", "--wrong", number, "--rating", "bad")).stdout).toMatch(
    /rated bad.*WRONG: Ocean/s,
  );
  expect((await cli("notebook", "recall", "sea", "gravity")).status).toBe(3);
  expect((await cli("feedback", "domains")).stdout).toContain(new URL(world.web.origin).host);
  expect((await cli("feedback", "reset")).status).toBe(2);

  await cli("notebook", "export", "sea", "--out", "sea.json");
  // As PowerShell saves what it redirects.
  const text = readFileSync(folder.file("sea.json"), "utf8");
  folder.write("sea.json", Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"));
  expect((await cli("notebook", "import", "sea.json", "copy")).stdout).toMatch(/^Imported copy: 1 run/);
  expect((await cli("notebook", "show", "copy")).stdout).toMatch(/\(1 wrong\).*\(imported\)/);

  truncateSync(folder.file("huge.json"), 201e6);
  expect((await cli("notebook", "import", "huge.json")).stderr).toMatch(/over 200 MB/);
});
