import type { Command } from "commander";
import { withSettingFlags } from "../flags.js";
import { lazily } from "../lazily.js";

export function addToolCommands(program: Command): void {
  const read = program
    .command("read <url|file>")
    .description("Print one page or file as Markdown")
    .option("--outline", "Only its headings")
    .option("--section <NAME>", "Only the section under this heading")
    .option("--find <QUERY>", "Only the passages that best match")
    .option("--json", "Print the document with its metadata and links")
    .action(lazily(async () => (await import("../commands/read.js")).readCommand));
  withSettingFlags(
    read,
    "Network",
    "Storage",
    "allowDomain",
    "blockDomain",
    "images",
    "model",
    "visionModel",
    "baseUrl",
    "price",
    "budget",
  );

  const search = program
    .command("search <query...>")
    .description("Print ranked search results")
    .option("--limit <N>", "How many", "10")
    .option("--json", "Print JSON")
    .action(lazily(async () => (await import("../commands/search.js")).searchCommand));
  withSettingFlags(search, "Network", "Storage", "docs", "search", "since", "language", "budget", "embeddings");
  withSettingFlags(search, "allowDomain", "blockDomain", "raiseDomain", "lowerDomain");

  const check = program
    .command("check <report>")
    .description("Check any cited Markdown, HTML, DOCX or PDF report against its sources")
    .option("-q, --quiet", "Print only the verdicts")
    .option("--json", "Print JSON")
    .action(lazily(async () => (await import("../commands/check.js")).checkCommand));
  withSettingFlags(check, "Model", "Network", "Storage", "docs", "allowDomain", "blockDomain", "budget", "maxTokens");

  program
    .command("setup")
    .description("Look for a local Ollama or LM Studio, and show the way to a model")
    .option("--json", "Print what was found as JSON")
    .action(lazily(async () => (await import("../commands/setup.js")).setupCommand));

  const doctor = program
    .command("doctor")
    .description("Test the model, the search and the store")
    .action(lazily(async () => (await import("../commands/doctor.js")).doctorCommand));
  withSettingFlags(doctor, "Model", "Network", "Storage", "docs", "search", "budget");
}
