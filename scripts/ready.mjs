// Installs and builds whatever is missing or out of date, so that `npm start` and `npm test` work in a fresh clone.
// All of its output goes to stderr, since stdout is the report's.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const INSTALLED = "node_modules/.sourcebound-lockfile";
const BUILT = "dist/cli/help.txt";
const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const lockfile = () =>
  existsSync("package-lock.json") ? createHash("sha256").update(readFileSync("package-lock.json")).digest("hex") : "";

function run(...args) {
  const { status } = spawnSync(process.execPath, args, { stdio: ["ignore", 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// npm calls this with --build-only at the end of any install.
if (process.argv.includes("--build-only") && process.env.npm_command !== "pack") writeFileSync(INSTALLED, lockfile());
else if (!existsSync(INSTALLED) || readFileSync(INSTALLED, "utf8") !== lockfile()) {
  console.error("Installing dependencies; the first time takes a few minutes.");
  run(process.env.npm_execpath, "ci", "--include=dev", "--no-audit", "--no-fund", "--loglevel=error");
}

const sources = [
  "tsconfig.json",
  "package.json",
  ...readdirSync("src", { recursive: true }).map((name) => join("src", name)),
];
if (sources.some((path) => changedAt(path) > changedAt(BUILT))) {
  console.error("Building.");
  rmSync("dist", { recursive: true, force: true });
  // Checking types is the job of `npm run typecheck`, and would double the wait.
  run("node_modules/typescript/bin/tsc", "--noCheck");
  chmodSync("dist/cli/bin.js", 0o755);
  // Chinese, Japanese and Korean PDFs need these 1 MB of a package that would cost every user 60 MB.
  cpSync("node_modules/pdfjs-dist/cmaps", "dist/documents/pdf/cmaps", { recursive: true });
  const { bundleClient } = await import("../dist/server/page/bundle.js");
  writeFileSync("dist/server/page/bundle.json", JSON.stringify(await bundleClient("src/server/page/client")));
  await (await import("./bundle-command.mjs")).bundleCommand();
  // Written ahead, because the flags come from a zod schema and loading zod would double the time of --help.
  const { createProgram } = await import("../dist/cli/program.js");
  writeFileSync(BUILT, createProgram().helpInformation());
}
