// Rewrites the tables at the end of docs/settings.md from the settings schema.
import { readFileSync, writeFileSync } from "node:fs";
import type { z } from "zod";
import { kebabCase } from "../src/config/parse-settings.js";
import { flags, RunOptions, SettingsSchema } from "../src/config/settings.js";

const PAGE = "docs/settings.md";
const MARKER = "<!-- Written by `npm run docs:settings`. -->";
const defaults: Record<string, unknown> = SettingsSchema.parse({});

function row([name, field]: [string, z.ZodType]): string {
  const flag = flags.get(field);
  const usual = defaults[name];
  const value = flag ? (flag.value?.replace("|", " or ") ?? "on or off") : "no flag";
  const cells = [`\`${kebabCase(name)}\``, Array.isArray(usual) ? `${value}, …` : value, field.description];
  return `| ${cells.join(" | ")} | ${typeof usual === "number" ? usual.toLocaleString("en") : ""} |`;
}

function table(heading: string, fields: [string, z.ZodType][]): string {
  const header = ["| Setting | Value | Meaning | Default |", "|---|---|---|---|"];
  return [`## ${heading}`, "", ...header, ...fields.map(row)].join("\n");
}

const operatorFields = Object.entries(SettingsSchema.shape).filter(([name]) => !(name in RunOptions.shape));
const [introduction] = readFileSync(PAGE, "utf8").split(MARKER);
const tables = [table("Run options", Object.entries(RunOptions.shape)), table("Operator settings", operatorFields)];
writeFileSync(PAGE, `${introduction}${MARKER}\n\n${tables.join("\n\n")}\n`);
