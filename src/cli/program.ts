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
  sourcebound --effort deep --model ollama:qwen3:8b < brief.txt
  sourcebound "add a table of costs" --follow RUN

With no model the report is made of quotes; "sourcebound setup" shows the shortest way to one. Every flag is
also SOURCEBOUND_<FLAG> in the environment and a key in sourcebound.toml. Flags that take a DIR, URL, NAME or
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

  const actions = () => import("./commands/research.js");
  program.action(lazily(async () => (await actions()).researchCommand));
  const ask = program
    .command("ask")
    .description("Research these words, whatever they are, or what is piped in")
    .action(lazily(async () => (await actions()).askCommand));
  for (const command of [program, ask]) {
    withOutputFlags(command.argument("[question...]")).option("--run-id <ID>", "Name the run");
    withSettingFlags(command, "Sources", "Model", "Caps", "Report", "Network", "Storage");
  }

  addRunCommands(program);
  addNotebookCommands(program);
  addFeedbackCommands(program);
  addToolCommands(program);
  addMcpCommand(program);
  addServerCommands(program);
  rewordUsageErrors(program);
  return program;
}
