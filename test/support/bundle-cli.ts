// Tests start the command again and again, and most of each start is Node finding modules.
// They run the same built code from one bundle instead. test/e2e/examples and `npm run test:package` run dist itself.
import { readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";

const OUT = "dist-test";

/** Each module still finds the files that lie beside it. */
const keepOwnUrl = {
  name: "keep-own-url",
  setup(bundler) {
    bundler.onLoad({ filter: /\.m?js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path).href)),
    }));
  },
};

export default async function bundleCli() {
  rmSync(OUT, { recursive: true, force: true });
  await build({
    entryPoints: [resolve("dist/cli/bin.js")],
    outdir: OUT,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    // These load native code or files of their own.
    external: ["better-sqlite3", "bullmq", "esbuild", "pdfjs-dist", "pg", "piscina", "playwright-core"],
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    plugins: [keepOwnUrl],
    logLevel: "error",
  });
}
