import type { Command } from "commander";
import { commandLine } from "./invocation.js";

/** Makes each of Commander's complaints one line, which names the help of the command that was called. */
export function rewordUsageErrors(command: Command): void {
  command.configureOutput({ outputError: (text, write) => write(`sourcebound: ${reword(text, command)}\n`) });
  for (const inner of command.commands) rewordUsageErrors(inner);
}

function reword(complaint: string, command: Command): string {
  const text = complaint
    .replace(/^error: /, "")
    .replace(/\s*\n\s*/g, " ")
    .replace(/\.?\s*$/, "");
  if (text.includes("Did you mean")) return text;

  // `list` is its group's default, so a word that names no command of the group ends up there.
  const { parent, args } = command;
  const [stray] = args;
  if (parent && command.name() === "list" && stray && !stray.startsWith("-")) {
    const known = parent.commands.map((sibling) => sibling.name()).join(", ");
    return `"${stray}" is not a ${parent.name()} command. Use one of: ${known}.`;
  }
  const quoting = text.startsWith("too many arguments") ? " Put quotes around words that belong together." : "";
  return `${text}.${quoting} See ${commandLine(...pathOf(command), "--help")}.`;
}

function pathOf(command: Command): string[] {
  return command.parent ? [...pathOf(command.parent), command.name()] : [];
}
