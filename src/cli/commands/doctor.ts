import { randomUUID } from "node:crypto";
import type { Command } from "commander";
import { messageOf } from "../../common/errors.js";
import type { Settings } from "../../config/settings.js";
import { chooseModels } from "../../llm/choose-models.js";
import type { Model } from "../../llm/model.js";
import { probeModel } from "../../llm/probe-model.js";
import { openStore } from "../../store/store.js";
import { counted } from "../../text/format.js";
import { findChromium } from "../../tools/fetch/chromium.js";
import { openFolder } from "../../tools/folder/folder.js";
import { type Probe, probeProviders } from "../../tools/search/probe.js";
import { EXIT } from "../exit-status.js";
import { settingsOf } from "../flags.js";
import { interruption } from "../interruption.js";
import { print, table } from "../terminal.js";

export async function doctorCommand(command: Command): Promise<void> {
  const settings = await settingsOf(command);
  const signal = interruption.signal();
  const searches = probeProviders(settings, signal).then((all) =>
    all.map((probe) => ({ ...probe, name: `search ${probe.name}` })),
  );
  const findings = await Promise.all([
    examine("store", () => checkStore(settings)),
    checkModels(settings, signal),
    searches,
    settings.render ? examine("browser", async () => checkBrowser(settings)) : [],
    ...settings.docs.map((dir) => examine("folder", () => checkFolder(dir, settings, signal))),
  ]);
  signal.throwIfAborted();

  const probes = findings.flat();
  print(table(probes.map(({ ok, name, message }) => [ok ? "ok" : "FAILED", name, message])));
  if (probes.some(({ ok }) => !ok)) process.exitCode = EXIT.failed;
}

async function examine(name: string, check: () => Promise<string>): Promise<Probe> {
  try {
    return { name, ok: true, message: await check() };
  } catch (error) {
    return { name, ok: false, message: messageOf(error) };
  }
}

async function checkStore(settings: Settings): Promise<string> {
  const store = await openStore(settings);
  await store.cache.set("doctor", "probe", randomUUID());
  await (await store.checkpointer()).getTuple({ configurable: { thread_id: "doctor" } });
  return `${settings.databaseUrl ? "PostgreSQL" : settings.home} is writable and holds ${counted((await store.runs.list()).length, "run")}.`;
}

async function checkModels(settings: Settings, signal: AbortSignal): Promise<Probe[]> {
  const models = new Set<Model>();
  const setup = await examine("model", async () => {
    for (const model of Object.values({ ...(await chooseModels(settings)) })) if (model) models.add(model);
    return "None, so reports are made of quotes. For written ones set OPENAI_API_KEY, or --base-url with --model.";
  });
  if (models.size === 0) return [setup];
  return Promise.all(
    [...models].map((model) => examine(`model ${model.name}`, () => probeModel(model, settings, signal))),
  );
}

function checkBrowser(settings: Settings): string {
  const path = findChromium(settings);
  if (path) return path;
  throw new Error("Chromium was not found. Install it, or give its path in SOURCEBOUND_BROWSER.");
}

async function checkFolder(dir: string, { home }: Settings, signal: AbortSignal): Promise<string> {
  const { fileCount, unreadable } = await openFolder(dir, { home, signal });
  if (fileCount === 0) throw new Error(`${dir} holds no readable file. Check the path given to --docs.`);
  const lost = unreadable.slice(0, 3).map(({ url, reason }) => ` ${url}: ${reason}`);
  return `${dir} has ${counted(fileCount, "readable file")}${lost.length > 0 ? `, and ${unreadable.length} that cannot be read.${lost.join("")}` : "."}`;
}
