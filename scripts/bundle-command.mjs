// Most of the command's start would go on finding and reading a thousand small modules, so it runs from a bundle.
// The library is not bundled: it must share its app's LangChain.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, relative, resolve, sep } from "node:path";
import { build } from "esbuild";

const OUT = resolve("dist/cli");
const { peerDependenciesMeta } = JSON.parse(readFileSync("package.json", "utf8"));
/** Loaded as installed: what the user adds, what has native code or files of its own, and what is large and seldom used. */
const EXTERNAL = [
  ...Object.keys(peerDependenciesMeta),
  ...["@langchain/community", "better-sqlite3", "esbuild", "node-sqlite3-wasm", "piscina"],
  ...["@huggingface/tokenizers", "@pydantic/genai-prices", "docx", "fontkit", "linebreak", "pdfkit", "unpdf", "yaml"],
];
const PACKAGE_FOLDER = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/;

const isOurs = (path) => path.startsWith(resolve("dist") + sep);

/** Each of our modules still finds the files that lie beside it. */
const keepOwnAddress = {
  name: "keep-own-address",
  setup(bundler) {
    const urlOf = (path) =>
      `new URL(${JSON.stringify(relative(OUT, path).replaceAll(sep, "/"))}, import.meta.url).href`;
    bundler.onLoad({ filter: /\.js$/ }, ({ path }) =>
      isOurs(path) ? { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", urlOf(path)) } : undefined,
    );
  },
};

function licenceOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  return [`${name} ${version} (${license})`, ...files.map((file) => readFileSync(join(folder, file), "utf8"))].join(
    "\n\n",
  );
}

/** In a bundle such an import has only a default export, which would show only when it is reached. */
function assertNoLazyCommonJs(inputs) {
  const imports = Object.values(inputs).flatMap((input) => input.imports);
  const lazy = imports.find(({ kind, path }) => kind === "dynamic-import" && inputs[path]?.format === "cjs");
  if (lazy) throw new Error(`${lazy.original} is CommonJS and is imported lazily. List it in EXTERNAL.`);
}

export async function bundleCommand() {
  const { metafile } = await build({
    entryPoints: [join(OUT, "main.js")],
    outdir: OUT,
    chunkNames: "bundle-[hash]",
    allowOverwrite: true,
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node20",
    external: EXTERNAL,
    banner: {
      js: 'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);',
    },
    plugins: [keepOwnAddress],
    // Names are kept, so that a stack trace can be read.
    minifyWhitespace: true,
    minifySyntax: true,
    metafile: true,
    logLevel: "error",
  });
  assertNoLazyCommonJs(metafile.inputs);
  const folders = new Set(Object.keys(metafile.inputs).flatMap((path) => PACKAGE_FOLDER.exec(path) ?? []));
  writeFileSync(join(OUT, "bundle-licences.txt"), [...folders].sort().map(licenceOf).join("\n\n----\n\n"));
}
