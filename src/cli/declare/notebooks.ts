import type { Command } from "commander";
import { withSettingFlags } from "../flags.js";
import { lazily } from "../lazily.js";

export function addNotebookCommands(program: Command): void {
  const actions = () => import("../commands/notebook.js");
  const notebook = program.command("notebook").description("List, show, recall from, export and import notebooks");
  notebook
    .command("list", { isDefault: true })
    .description("List the notebooks")
    .action(lazily(async () => (await actions()).listCommand));
  notebook
    .command("show <name>")
    .description("Show a notebook's runs and sources")
    .action(lazily(async () => (await actions()).showCommand));
  notebook
    .command("recall <name> <question...>")
    .description("Find what it holds on a question, with no search or language model")
    .option("--limit <N>", "The most claims, and the most further quotes", "10")
    .action(lazily(async () => (await actions()).recallCommand));
  notebook
    .command("export <name>")
    .description("Print or write it as one file, or its bibliography")
    .option("-o, --out <FILE>", "Write to a file: .json for all of it; .bib, .ris or .csl.json")
    .action(lazily(async () => (await actions()).exportCommand));
  notebook
    .command("import <file> [name]")
    .description("Make a new notebook from an exported one")
    .option("--trust", "The file is your own: let runs cite its pages without reading them again")
    .action(lazily(async () => (await actions()).importCommand));
  notebook
    .command("fork <name> <copy>")
    .description("Copy a notebook")
    .action(lazily(async () => (await actions()).forkCommand));
  notebook
    .command("delete <name>")
    .description("Delete a notebook for good")
    .action(lazily(async () => (await actions()).deleteCommand));
  for (const command of notebook.commands) withSettingFlags(command.option("--json", "Print JSON"), "home");
}

export function addFeedbackCommands(program: Command): void {
  const actions = () => import("../commands/feedback.js");
  const numbers = (value: string, earlier: string[] = []): string[] => [...earlier, ...value.split(",")];
  const feedback = program
    .command("feedback")
    .description("Rate a run, mark claims wrong, or see how domains have fared");
  feedback
    .command("run <run>", { isDefault: true })
    .description('Number its claims, or give feedback on it; the word "run" may be left out')
    .option("--rating <RATING>", "good, bad, or none to withdraw it")
    .option("--wrong <N>", "Mark these claims wrong, such as 2 or 2,5", numbers)
    .option("--unmark <N>", "Take the mark off these claims", numbers)
    .action(lazily(async () => (await actions()).runFeedbackCommand));
  feedback
    .command("domains")
    .description("Show each domain's record")
    .action(lazily(async () => (await actions()).domainsCommand));
  feedback
    .command("reset [domain]")
    .description("Forget a domain's record")
    .option("--all", "Forget every domain's")
    .action(lazily(async () => (await actions()).resetCommand));
  for (const command of feedback.commands) withSettingFlags(command.option("--json", "Print JSON"), "home");
}
