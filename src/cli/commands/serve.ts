import { once } from "node:events";
import type { Command } from "commander";
import { z } from "zod";
import { count, name, webAddress } from "../../config/fields.js";
import { ceilingsOf } from "../../config/run-options.js";
import { needsKey } from "../../server/access.js";
import { isLocal } from "../../server/exposure.js";
import { servicesInUse } from "../../server/routes/about.js";
import { startServer } from "../../server/serve.js";
import { openStore } from "../../store/store.js";
import { ownFlagsOf, settingsOf } from "../flags.js";
import { interruption } from "../interruption.js";
import { commandLine } from "../invocation.js";
import { print, say, sayServices } from "../terminal.js";

const ServeFlags = z.object({
  port: count(0, 65_535),
  host: name,
  publicUrl: webAddress
    .refine((url) => URL.parse(url)?.pathname === "/", { error: "an address without a path" })
    .optional(),
  parallelRuns: count(0, 1000),
  maxQueue: count(0, 1e6),
});

export async function serveCommand(command: Command): Promise<void> {
  const options = ownFlagsOf(ServeFlags, command.opts());
  const settings = await settingsOf(command);
  const services = await servicesInUse(settings);
  const stop = interruption.signal();
  const server = await startServer(settings, options);

  const isKeyed = await needsKey((await openStore(settings)).keys, isLocal(options));
  sayServices(services);
  if (!services.model && settings.model !== "none") say(`For the way to a model: ${commandLine("setup")}`);
  say(isKeyed ? "Callers need an access key." : "Anyone on this machine may call, until an access key is created.");
  if (isKeyed && ceilingsOf(settings).budget === undefined)
    say("A caller may ask for any budget. --budget sets a ceiling.");
  print(`Listening on ${server.url}`);

  if (!stop.aborted) await once(stop, "abort");
  say(`Stopping. Unfinished runs continue ${settings.databaseUrl ? "on any worker" : "at the next start"}.`);
  await server.close();
}
