import { type Command, Option } from "commander";
import type { z } from "zod";
import { kebabCase, parseGiven } from "../config/parse-settings.js";
import { flags, type Group, type Settings, SettingsSchema } from "../config/settings.js";
import { describeDownloads } from "../local-models/download-progress.js";
import { say } from "./terminal.js";

const DEFAULTS: Record<string, unknown> = SettingsSchema.parse({});

let isDescribingDownloads = false;

/** Adds the flags of whole groups of settings, and of single ones. */
export function withSettingFlags(command: Command, ...wanted: (Group | keyof Settings)[]): Command {
  for (const [name, field] of Object.entries(SettingsSchema.shape)) {
    const flag = flags.get(field);
    if (!flag || !wanted.some((choice) => choice === name || choice === flag.group)) continue;
    const usual = DEFAULTS[name];
    const remark = typeof usual === "number" ? ` (${usual})` : "";
    const option = new Option(
      `--${kebabCase(name)}${flag.value ? ` <${flag.value}>` : ""}`,
      `${field.description}${remark}`,
    );
    if (Array.isArray(usual)) option.argParser((value: string, earlier: string[] = []) => [...earlier, value]);
    command.addOption(option.helpGroup(`${flag.group}:`));
  }
  return command;
}

/** The settings from a command's flags, on top of those in `under`, the environment and the file. */
export async function settingsOf(command: Command, under: Record<string, unknown> = {}): Promise<Settings> {
  const { loadSettings } = await import("../config/load-settings.js");
  const given = Object.entries(command.optsWithGlobals()).filter(([name]) => Object.hasOwn(SettingsSchema.shape, name));
  const spell = (name: string): string => `--${kebabCase(name)}`;
  const settings = loadSettings({ ...under, ...Object.fromEntries(given) }, { spell });
  // Unlike the library, the command fetches a model unasked, so it says so even when told to be quiet.
  if (!isDescribingDownloads) describeDownloads(sayOverProgress);
  isDescribingDownloads = true;
  return { ...settings, embeddings: settings.embeddings ?? "local" };
}

/** The live line of progress is drawn again below it. */
function sayOverProgress(line: string): void {
  if (process.stderr.isTTY) process.stderr.write("\r\u001b[2K");
  say(line);
}

/** A command's own flags, which are no settings. */
export function ownFlagsOf<Schema extends z.ZodObject>(schema: Schema, flags: object): z.infer<Schema> {
  const own = Object.entries(flags).filter(([name]) => Object.hasOwn(schema.shape, name));
  return schema.parse(parseGiven(schema, Object.fromEntries(own), (name) => `--${kebabCase(name)}`));
}
