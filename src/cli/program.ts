import { createRequire } from "node:module";
import { Command, Help } from "commander";
import { z } from "zod";
import { addMcpCommand } from "./declare/mcp.js";
import { addFeedbackCommands, addNotebookCommands } from "./declare/notebooks.js";
import { addRunCommands, withOutputFlags } from "./declare/runs.js";
import { addServerCommands } from "./declare/server.js";
import { addToolCommands } from "./declare/tools.js";
import { withSettingFlags } from "./flags.js";
import { lazily } from "./lazily.js";
import { rewordUsageErrors } from "./usage-errors.js";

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
  addNotebookCommands(program);
  addFeedbackCommands(program);
  addToolCommands(program);
  addMcpCommand(program);
  addServerCommands(program);
  rewordUsageErrors(program);
  return program;
}
