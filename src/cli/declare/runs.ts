import type { Command } from "commander";
import { withSettingFlags } from "../flags.js";
import { lazily } from "../lazily.js";

const OUT = "Write to a file: .md, .html, .docx, .pdf, .json, .bib, .ris or .csl.json";

export function withOutputFlags(command: Command): Command {
  return command
    .option("-o, --out <FILE>", OUT)
    .option("--json", "Print the whole result as JSON")
    .option("-q, --quiet", "Show no progress");
}

export function addRunCommands(program: Command): void {
  const resume = withOutputFlags(
    program.command("resume [run]").description("Continue a run; by default the last unfinished one"),
  )
    .option("--answer <TEXT>", 'For a paused run: "approve", "cancel", a direction in your own words, or JSON')
    .action(lazily(async () => (await import("../commands/resume.js")).resumeCommand));
  withSettingFlags(resume, "Model", "Caps", "Network", "Storage");

  withSettingFlags(program.command("runs").description("List or search stored runs"), "home")
    .option("--find <WORDS>", "Only those whose question or report has all these words")
    .option("--json", "Print JSON")
    .action(lazily(async () => (await import("../commands/runs.js")).runsCommand));

  withSettingFlags(program.command("show <run>").description("Print or export a run's report"), "home")
    .option("-o, --out <FILE>", OUT)
    .option("--json", "Print the whole result as JSON")
    .action(lazily(async () => (await import("../commands/show.js")).showCommand));

  withSettingFlags(
    program.command("prune [run...]").description("Delete the named runs, or old runs and cache entries"),
    "home",
  )
    .option("--older-than <TIME>", "Such as 12h or 7d", "30d")
    .action(lazily(async () => (await import("../commands/prune.js")).pruneCommand));
}
