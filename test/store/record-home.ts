// Has a release's own command and server fill a home, and keeps it as a fixture:
//   npx tsx test/store/record-home.ts BUILT_CHECKOUT test/store/fixtures/format-N/home
// Run it once for each released format, and never again.
import "../support/own-environment.js";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { asFlags, LOOPBACK_ONLY, start } from "../support/cli.js";
import { dumpHome } from "./dumps.js";
import { DIRECTION, onePage, QUESTION, TWO_PARTS } from "./fixture-world.js";

const [release, folder] = process.argv.slice(2);
// Its stand-in for a model knows its prompts.
const support = (name) => import(pathToFileURL(resolve(release, "test/support", name)).href);
const [{ serveModel }, { serveWeb, TIDES }] = await Promise.all([support("model.ts"), support("web.ts")]);

/** What to leave unanswered, and whom to tell. */
let trap;
const isTrapped = (request) => {
  if (!trap?.pattern.test(request)) return false;
  trap.sprung();
  return true;
};
const web = await serveWeb(TIDES, {
  search: onePage,
  intercept: ({ url }) => isTrapped(`GET ${url.pathname}${url.search}`),
});
const model = await serveModel(TWO_PARTS, { intercept: ({ task, user }) => isTrapped(`${task} ${user}`) && "hang" });

const home = mkdtempSync(join(tmpdir(), "sourcebound-fixture-"));
const env = { SOURCEBOUND_HOME: home, SEARXNG_URL: web.origin };
const local = { ...model.options, search: "searxng", allowPrivate: true, hostDelay: 0 };
const settings = { ...local, cacheTime: "1s", budget: 0.5, depth: 2 };
const bin = resolve(release, "dist/cli/bin.js");
const command = (...args) => start(process.execPath, [...LOOPBACK_ONLY, bin, ...args], { env, cwd: home });
// Notes are cached by the model's name, so each run has its own.
const ask = (runId, more = {}) => command(QUESTION, ...asFlags({ ...settings, runId, model: runId, ...more }));

async function outputOf({ exited }, expected = 0) {
  const { status, stdout, stderr } = await exited;
  if (status !== expected) throw new Error(`The command ended with ${status}:\n${stderr}`);
  return stdout.trim();
}

/** Ends a process while one of its requests hangs, once the others beside it have been answered. */
async function stopAt(pattern, signal, begin) {
  const sprung = new Promise((resolve) => {
    trap = { pattern, sprung: resolve };
  });
  const { child, exited } = await begin();
  await Promise.race([sprung, exited.then(({ stderr }) => Promise.reject(new Error(`No ${pattern}:\n${stderr}`)))]);
  await sleep(2000);
  child.kill(signal);
  await exited;
  trap = undefined;
}

await outputOf(ask("finished", { notebook: "sea" }));
await outputOf(command("feedback", "finished", "--rating", "good", "--wrong", "2"));
await outputOf(ask("no-model", { model: "none" }));
await outputOf(ask("at-plan", { review: true }), 5);
await outputOf(ask("redirected", { review: true }), 5);
await outputOf(command("resume", "redirected", "--answer", DIRECTION), 5);
await outputOf(ask("at-sources", { reviewSources: true }), 5);
await stopAt(/^GET \/search.*spring/, "SIGKILL", () => ask("in-search"));
await stopAt(/^GET \/sun/, "SIGINT", () => ask("in-fetch"));
await stopAt(/^notes .*line up/s, "SIGKILL", () => ask("in-extract"));
await stopAt(/^section .*line up/s, "SIGINT", () => ask("in-chunk-report"));
await stopAt(/^frame /, "SIGKILL", () => ask("in-merge"));
await stopAt(/^judge /, "SIGKILL", () => ask("in-verify"));

const newKey = (...args) => outputOf(command("keys", "create", ...args));
const keys = { limited: await newKey("limited", "--monthly-budget", "2"), revoked: await newKey("revoked") };
const server = command("serve", ...asFlags({ ...settings, port: 0 }));
const [origin] = await server.said(/http:\S+(?=\s)/, "stdout");

async function call(method, path, body?, key = keys.limited) {
  const headers = { authorization: `Bearer ${key}`, "content-type": "application/json" };
  const response = await fetch(`${origin}/v1/${path}`, { method, headers, body: JSON.stringify(body) });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

async function serveUntil(status, options = {}) {
  const { runId } = await call("POST", "runs", { question: QUESTION, options });
  while ((await call("GET", `runs/${runId}`)).status !== status) await sleep(100);
  return runId;
}

await outputOf(command("keys", "revoke", (await call("GET", "config", undefined, keys.revoked)).key.id));
const served = { finished: await serveUntil("done"), paused: await serveUntil("paused", { review: true }) };
const share = new URL((await call("POST", `runs/${served.finished}/share`)).url).pathname;
await stopAt(/^gaps /, "SIGKILL", async () => {
  served.killed = await serveUntil("running");
  return server;
});

await Promise.all([web, model].map((one) => one[Symbol.asyncDispose]()));
dumpHome(home, folder, { web: new URL(web.origin).host, model: new URL(model.origin).host });
writeFileSync(join(folder, "given.json"), `${JSON.stringify({ keys, share, served }, null, 2)}\n`);
rmSync(home, { recursive: true });
