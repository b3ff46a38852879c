import type { Command } from "commander";
import { SourceboundError } from "../../common/errors.js";
import { type Settings, SettingsSchema } from "../../config/settings.js";
import type { OutputFlags } from "../deliver.js";
import { settingsOf } from "../flags.js";
import { hintFor } from "../hint-for.js";
import { commandLine } from "../invocation.js";
import { readQuestion } from "../read-question.js";
import { say } from "../terminal.js";

type Flags = OutputFlags & { runId?: string; home?: string };

/** For words with no command before them. */
export async function researchCommand(program: Command): Promise<void> {
  const words = program.args;
  if (words[0] === "help") showHelp(program);
  const isTyped = words.join("").trim() !== "" && words.join(" ") !== "-";
  const hint = isTyped && hintFor(words, program);
  if (hint) throw new SourceboundError("usage", hint);
  await askCommand(program);
}

export async function askCommand(command: Command): Promise<void> {
  const question = await readQuestion(command.args);
  if (question === undefined && process.argv.length <= 2) command.help({ error: true });
  if (question === undefined) {
    const wayOut = `Give one in quotes, or pipe a brief in: ${commandLine("ask")} < brief.txt`;
    throw new SourceboundError("usage", `The question is empty. ${wayOut}`);
  }
  const flags = command.optsWithGlobals<Flags>();
  const settings = await settingsWithInherited(command, flags);

  // Loaded only now, so that a slip in the call is answered at once.
  const { assertDeliverable } = await import("../deliver.js");
  assertDeliverable(flags);
  const [{ startRun }, { followRun }] = await Promise.all([
    import("../../operations/start-run.js"),
    import("../follow-run.js"),
  ]);
  const runId = await startRun(question, { settings }, { runId: flags.runId });
  await followRun(runId, settings, flags);
  if (!flags.quiet && !process.exitCode) sayWhatNext(runId, settings, flags);
}

async function settingsWithInherited(command: Command, flags: Flags): Promise<Settings> {
  const settings = await settingsOf(command);
  if (!settings.follow) return settings;
  const { withInheritedSettings } = await import("../../operations/follow-up.js");
  const given = Object.entries(flags).filter(([name]) => Object.hasOwn(SettingsSchema.shape, name));
  return settingsOf(command, await withInheritedSettings(settings, Object.fromEntries(given), flags.runId));
}

function sayWhatNext(runId: string, { model, baseUrl, apiKey, follow }: Settings, flags: Flags): void {
  say(
    `\nTo follow up: ${commandLine("ask", "TEXT", "--follow", runId, ...(flags.home ? ["--home", flags.home] : []))}`,
  );
  if (!(model ?? baseUrl ?? apiKey)) {
    say(
      `With no model, the report is made of quotes. Set OPENAI_API_KEY, or find a local one: ${commandLine("setup")}`,
    );
  } else if (follow && model === "none" && !("model" in flags)) {
    say("Like the earlier run, this one had no model, and only a model can change a report. Name one with --model.");
  }
}

/** For `help` and `help notebook recall`. Any other words after "help" are a question. */
function showHelp(program: Command): void {
  let topic: Command | undefined = program;
  for (const word of program.args.slice(1)) topic = topic?.commands.find((command) => command.name() === word);
  topic?.help();
}
