import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadSettings } from "../../src/config/load-settings.js";
import { kebabCase } from "../../src/config/parse-settings.js";
import { withRunOptions } from "../../src/config/run-options.js";
import { SettingsSchema } from "../../src/config/settings.js";
import { makeFolder } from "../support/folder.js";

function loadBeside(toml, given = {}, env = {}) {
  using folder = makeFolder({ "sourcebound.toml": toml });
  const before = process.cwd();
  process.chdir(folder.path);
  try {
    return loadSettings(given, { env });
  } finally {
    process.chdir(before);
  }
}

test("flags outrank the environment, which outranks the file, which outranks the defaults", () => {
  const env = {
    SOURCEBOUND_DEPTH: "5",
    SOURCEBOUND_MAX_SOURCES: "6",
    SOURCEBOUND_BLOCK_DOMAIN: "a.test, https://b.test/x",
  };

  const settings = loadBeside('depth = 1\nmax-sources = 2\nmax-time = "2m"', { depth: "9" }, env);

  expect(settings).toMatchObject({
    depth: 9,
    maxSources: 6,
    maxTime: 120,
    budget: 1,
    blockDomain: ["a.test", "b.test"],
  });
});

test.each([
  ["dept = 2", {}, "dept in sourcebound.toml is not a setting. Did you mean depth in sourcebound.toml?"],
  ["depth = “2”", {}, /^sourcebound\.toml, line 1: .*straight quotes/],
  ["", { SOURCEBOUND_BUDGTE: "1" }, "SOURCEBOUND_BUDGTE is not a setting. Did you mean SOURCEBOUND_BUDGET?"],
  ["", { SOURCEBOUND_BUDGET: "-1" }, 'SOURCEBOUND_BUDGET must be an amount in dollars, such as 0.50, not "-1".'],
  [
    "",
    { OPENAI_BASE_URL: "ftp://me:secret@host" },
    /^OPENAI_BASE_URL must be an address that starts with http:\/\/ or https:\/\/\.$/,
  ],
])("a slip in %j or %j is named where it was made", (toml, env, message) => {
  expect(() => loadBeside(toml, {}, env)).toThrow(message);
});

describe("a caller's run options", () => {
  const operator = (options) => loadSettings(options, { env: {} });

  test("may raise a cap only up to its ceiling, and never past the operator's own budget", () => {
    const settings = withRunOptions(operator({ budget: 2, ceiling: { depth: 4, maxTime: 60 } }), {
      budget: 50,
      depth: 9,
      maxSources: 99,
    });

    expect(settings).toMatchObject({ budget: 2, depth: 4, maxTime: 60, maxSources: 99 });
  });

  test("can narrow the operator's domain lists, but not widen them", () => {
    const lists = operator({ allowDomain: ["a.test"], blockDomain: ["x.a.test"] });

    expect(withRunOptions(lists, { allowDomain: ["docs.a.test", "b.test"], blockDomain: [] })).toMatchObject({
      allowDomain: ["docs.a.test"],
      blockDomain: ["x.a.test"],
    });
    expect(withRunOptions(lists, { allowDomain: [] }).allowDomain).toEqual(["a.test"]);
  });
});

test("the reference lists every setting as the schema describes it", () => {
  const reference = readFileSync("docs/settings.md", "utf8");

  for (const [name, { description }] of Object.entries(SettingsSchema.shape)) {
    expect(reference.split("\n").find((line) => line.startsWith(`| \`${kebabCase(name)}\``))).toContain(description);
  }
});
