import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { kebabCase } from "../../src/config/parse-settings.js";

const local = (path) => new URL(path, import.meta.url);

export const LOOPBACK_ONLY = ["--import", local("loopback-only.mjs").href];

const BIN = fileURLToPath(local("../../dist/cli/bin.js"));
const TYPESCRIPT = ["--import", local("../../node_modules/tsx/dist/loader.mjs").href];

/** Node's arguments for the command, unable to leave loopback. */
export const CLI = [...LOOPBACK_ONLY, BIN];

/** Starts a program. `exited` gives its status and output; `said(pattern)` waits for a match on stderr. */
export function start(program, args, { env, cwd = process.env.SOURCEBOUND_HOME, input, ...rest } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, ...rest });
  const output = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"]) {
    child[name].setEncoding("utf8").on("data", (text) => {
      output[name] += text;
    });
  }
  if (input !== null) child.stdin.end(input);
  const exited = new Promise((resolve) =>
    child.on("close", (status, signal) => resolve({ status, signal, ...output })),
  );

  const said = (pattern, stream = "stderr") =>
    new Promise((resolve, reject) => {
      const look = () => pattern.test(output[stream]) && resolve(pattern.exec(output[stream]));
      child[stream].on("data", look);
      exited.then(({ status, signal, stdout, stderr }) =>
        reject(new Error(`It ended (${signal ?? status}) without saying ${pattern}:\n${stdout}${stderr}`)),
      );
      look();
    });
  return { child, exited, said, output };
}

export const startCli = (args, options) => start(process.execPath, [...CLI, ...args], options);
export const runScript = (path, args) =>
  start(process.execPath, [...LOOPBACK_ONLY, ...TYPESCRIPT, path, ...args]).exited;
export const runCli = (args, options) => startCli(args, options).exited;

/** Library options as flags. */
export function asFlags(options) {
  return Object.entries(options).flatMap(([name, value]) => {
    const flag = `--${kebabCase(name)}`;
    if (value === true) return [flag];
    return (name === "price" ? [value.join(",")] : [value].flat()).flatMap((item) => [flag, String(item)]);
  });
}
