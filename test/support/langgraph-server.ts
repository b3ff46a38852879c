import { copyFileSync, symlinkSync } from "node:fs";
import { join, resolve } from "node:path";
import { LOOPBACK_ONLY, start } from "./cli.js";
import { makeFolder } from "./folder.js";
import { serve } from "./http.js";

/** The real LangGraph dev server on our langgraph.json. It runs in a folder of its own, since it stores threads there. */
export async function serveLangGraph(env = {}) {
  const project = makeFolder();
  for (const name of ["src", "node_modules"]) symlinkSync(resolve(name), project.file(name));
  for (const name of ["langgraph.json", "package.json", "tsconfig.json"]) copyFileSync(name, project.file(name));

  const placeholder = await serve(() => undefined);
  await placeholder[Symbol.asyncDispose]();
  const { port } = new URL(placeholder.origin);

  const bin = join(resolve("node_modules"), ".bin", "langgraphjs");
  const args = [bin, "dev", "--no-browser", "--no-reload", "--host", "127.0.0.1", "--port", port];
  const offline = { LANGGRAPH_CLI_NO_ANALYTICS: "1", NODE_OPTIONS: LOOPBACK_ONLY.join(" ") };
  const server = start(process.execPath, args, { cwd: project.path, env: { ...offline, ...env }, detached: true });
  await server.said(/Server running/, "stdout");

  return {
    origin: placeholder.origin,
    output: server.output,
    async [Symbol.asyncDispose]() {
      process.kill(-server.child.pid, "SIGKILL");
      await server.exited;
      project[Symbol.dispose]();
    },
  };
}
