import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";

/** From the top. A file may import from its own row and from those below. Biome forbids circles. */
const LAYERS = [
  ["index.ts", "cli", "mcp", "server"],
  ["agent-tools"],
  ["operations"],
  ["graph"],
  ["nodes"],
  ["analyst"],
  ["llm"],
  ["notebook"],
  ["tools"],
  ["documents"],
  ["evidence", "report"],
  ["retrieval"],
  ["local-models"],
  ["store"],
  ["config", "state"],
  ["text", "common"],
];

const layerOf = (path) => LAYERS.findIndex((names) => names.includes(path.split(sep)[0].replace(/\.js$/, ".ts")));
const files = readdirSync("src", { recursive: true }).filter((name) => name.endsWith(".ts"));

test("every source file is in a known folder", () => {
  expect(files.filter((file) => layerOf(file) < 0)).toEqual([]);
});

test("imports point down the list of folders", () => {
  const imports = files.flatMap((file) =>
    [...readFileSync(join("src", file), "utf8").matchAll(/(?:from |import\()"(\.[^"]+)"/g)].map(([, target]) => ({
      file,
      target: join(dirname(file), target),
    })),
  );

  expect(imports.length).toBeGreaterThan(files.length);
  expect(imports.filter(({ file, target }) => layerOf(target) < layerOf(file))).toEqual([]);
});
