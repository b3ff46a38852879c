import { createRequire } from "node:module";
import { Command, Help } from "commander";
import { z } from "zod";
import { withSettingFlags } from "./flags.js";

/** What each file in commands/ exports. It is loaded only when its command is called. */
type Action = (command: Command) => Promise<void>;
const lazily = (load: () => Promise<Action>) =>
  async function (this: Command): Promise<void> {
    await (await load())(this);
  };

const EPILOGUE = `
Examples:
  sourcebound "How do I retry a request?" --docs ./docs
  sourcebound "Are heat pumps worth it in cold climates?" --budget 0.25 --out report.html
  sourcebound "What is new in PostgreSQL?" --base-url http://localhost:11434/v1 --model qwen3

With no model the report is made of quotes; set OPENAI_API_KEY to have one written. Every flag is also
SOURCEBOUND_<FLAG> in the environment and a key in sourcebound.toml. Flags that take a DIR, URL, NAME or
DOMAIN under Sources may repeat.

Exit status: 0 done, 1 failed, 2 wrong call or setting, 3 no usable source, 4 check found claims without
support, 5 paused for review, 130 interrupted or cancelled.
`;

export function createProgram(): Command {
  const { version } = z.object({ version: z.string() }).parse(createRequire(import.meta.url)("../../package.json"));
  const program = new Command("sourcebound")
    .description("Researches a question and writes a report in which every claim leads to the passage behind it.")
    .usage('"question" [flags]\n       sourcebound <command> [flags]')
    .version(version)
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: (text, write) => write(`sourcebound: ${oneLine(text)}\n`) })
    .configureHelp({
      helpWidth: 110,
      subcommandTerm: (command) => `${command.name()} ${command.usage().replace("[options]", "").trim()}`,
      formatHelp: (command, help) =>
        Help.prototype.formatHelp.call(help, command, help) + (command.parent ? "" : EPILOGUE),
    });

  withOutputFlags(program.argument("[question...]"))
    .option("--run-id <ID>", "Name the run")
    .action(lazily(async () => (await import("./commands/research.js")).researchCommand));
  withSettingFlags(program, "Sources", "Model", "Caps", "Report", "Network", "Storage");

  addRunCommands(program);
  addToolCommands(program);
  return program;
}

function addRunCommands(program: Command): void {
  const resume = withOutputFlags(
    program.command("resume [run]").description("Continue a run; by default the last unfinished one"),
  )
    .option("--answer <TEXT>", 'For a paused run: "approve", "cancel", a direction in your own words, or JSON')
    .action(lazily(async () => (await import("./commands/resume.js")).resumeCommand));
  withSettingFlags(resume, "Model", "Caps", "Network", "Storage");

  withSettingFlags(program.command("runs").description("List stored runs"), "home")
    .option("--json", "Print JSON")
    .action(lazily(async () => (await import("./commands/runs.js")).runsCommand));

  withSettingFlags(program.command("show <run>").description("Print or export a run's report"), "home")
    .option("-o, --out <FILE>", OUT)
    .option("--json", "Print the whole result as JSON")
    .action(lazily(async () => (await import("./commands/show.js")).showCommand));

  withSettingFlags(
    program.command("prune [run...]").description("Delete the named runs, or old runs and cache entries"),
    "home",
  )
    .option("--older-than <TIME>", "Such as 12h or 7d", "30d")
    .action(lazily(async () => (await import("./commands/prune.js")).pruneCommand));
}

function addToolCommands(program: Command): void {
  const read = program
    .command("read <url|file>")
    .description("Print one page or file as Markdown")
    .option("--outline", "Only its headings")
    .option("--section <NAME>", "Only the section under this heading")
    .option("--find <QUERY>", "Only the passages that best match")
    .option("--json", "Print the document with its metadata and links")
    .action(lazily(async () => (await import("./commands/read.js")).readCommand));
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
    .action(lazily(async () => (await import("./commands/search.js")).searchCommand));
  withSettingFlags(search, "Network", "Storage", "docs", "search", "since", "language", "budget");
  withSettingFlags(search, "allowDomain", "blockDomain", "raiseDomain", "lowerDomain");

  const check = program
    .command("check <report>")
    .description("Check any cited Markdown or HTML report against its sources")
    .option("--json", "Print JSON")
    .action(lazily(async () => (await import("./commands/check.js")).checkCommand));
  withSettingFlags(check, "Model", "Network", "Storage", "docs", "allowDomain", "blockDomain", "budget", "maxTokens");

  const doctor = program
    .command("doctor")
    .description("Test the model, the search and the store")
    .action(lazily(async () => (await import("./commands/doctor.js")).doctorCommand));
  withSettingFlags(doctor, "Model", "Network", "Storage", "docs", "search", "budget");
}

const OUT = "Write to a file: .md, .html, .docx, .json, .bib, .ris or .csl.json";

function withOutputFlags(command: Command): Command {
  return command
    .option("-o, --out <FILE>", OUT)
    .option("--json", "Print the whole result as JSON")
    .option("-q, --quiet", "Show no progress");
}

function oneLine(complaint: string): string {
  const text = complaint
    .replace(/^error: /, "")
    .replace(/\s*\n\s*/g, " ")
    .trim();
  return text.includes("Did you mean") ? text : `${text}. See sourcebound --help.`;
}
