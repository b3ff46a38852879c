// Starts the servers that scripts/set-up-local-servers.sh installed, each on a loopback port of its own.
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { availableParallelism, homedir, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import { vi } from "vitest";
import { start } from "../support/cli.js";
import { serve } from "../support/http.js";

export const MODEL = "smollm2:135m";

const DIR = process.env.LOCAL_SERVERS_DIR ?? join(homedir(), ".cache/sourcebound-local-servers");
const OLLAMA = join(DIR, "ollama/bin/ollama");
const LLAMA_SERVER = join(DIR, "llama/bin/llama-server");
/** Threads that share a core spend their time waiting for each other, so a busy machine is faster with one. */
const THREADS = loadavg()[0] < availableParallelism() / 2 ? Math.min(4, availableParallelism()) : 1;

async function freePort() {
  await using placeholder = await serve(() => undefined);
  return new URL(placeholder.origin).port;
}

async function launch(program, args, { origin, env, ready }) {
  if (!existsSync(program)) throw new Error(`${program} is missing. Run scripts/set-up-local-servers.sh.`);
  const { child, output } = start(program, args, { env, detached: true });
  async function stop() {
    if (child.exitCode !== null || child.signalCode !== null) return;
    // With the runner that Ollama starts for each model.
    process.kill(-child.pid, "SIGKILL");
    await once(child, "exit");
  }
  async function assertReady() {
    if (!(await fetch(origin + ready)).ok) throw new Error(`${program} is not ready:\n${output.stderr}`);
  }
  await vi.waitFor(assertReady, { timeout: 300_000, interval: 200 }).catch(async (error) => {
    await stop();
    throw error;
  });
  return { origin, baseUrl: `${origin}/v1`, log: () => output.stdout + output.stderr, [Symbol.asyncDispose]: stop };
}

/** Ollama with the model imported. `gguf` is the file that it made, which llama.cpp reads too. */
export async function startOllama() {
  const home = mkdtempSync(join(tmpdir(), "sourcebound-ollama-"));
  const host = `127.0.0.1:${await freePort()}`;
  const env = { HOME: home, OLLAMA_HOST: host, OLLAMA_MODELS: home, OLLAMA_NO_CLOUD: "1" };
  const server = await launch(OLLAMA, ["serve"], { origin: `http://${host}`, env, ready: "/api/version" });
  async function stop() {
    await server[Symbol.asyncDispose]();
    rmSync(home, { recursive: true, force: true });
  }

  // The penalty keeps so small a model from repeating itself up to the output limit.
  const parameters = [`num_thread ${THREADS}`, "seed 1", "repeat_penalty 1.3", "repeat_last_n 256"];
  writeFileSync(join(home, "Modelfile"), [`FROM ${join(DIR, "model")}`, ...parameters].join("\nPARAMETER "));
  const created = await start(OLLAMA, ["create", MODEL], { env, cwd: home }).exited;
  if (created.status !== 0) {
    await stop();
    throw new Error(`Ollama could not import the model:\n${created.stderr}`);
  }
  const blobs = readdirSync(join(home, "blobs")).map((name) => join(home, "blobs", name));
  const [gguf] = blobs.sort((a, b) => statSync(b).size - statSync(a).size);
  return { ...server, gguf, [Symbol.asyncDispose]: stop };
}

export async function startLlamaCpp(gguf, ...flags) {
  const port = await freePort();
  const args = ["--model", gguf, "--host", "127.0.0.1", "--port", port, "--threads", String(THREADS)];
  args.push("--seed", "1", ...flags);
  return launch(LLAMA_SERVER, args, { origin: `http://127.0.0.1:${port}`, ready: "/health" });
}
