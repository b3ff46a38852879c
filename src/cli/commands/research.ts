import type { Command } from "commander";
import { SourceboundError } from "../../common/errors.js";
import { likelyMeant } from "../../config/parse-settings.js";
import { parseQuestion } from "../../state/question.js";
import type { OutputFlags } from "../deliver.js";
import { settingsOf } from "../flags.js";

export async function researchCommand(command: Command): Promise<void> {
  if (process.argv.length <= 2) command.help({ error: true });
  if (command.args[0] === "help") showHelp(command);
  refuseMistypedCommand(command);
  const question = parseQuestion(command.args.join(" "));
  const flags = command.opts<OutputFlags & { runId?: string }>();
  const settings = await settingsOf(command);

  // Loaded only now, so that a slip in the call is answered at once.
  const { assertDeliverable } = await import("../deliver.js");
  assertDeliverable(flags);
  const [{ startRun }, { followRun }] = await Promise.all([
    import("../../operations/start-run.js"),
    import("../follow-run.js"),
  ]);
  await followRun(await startRun(question, { settings }, { runId: flags.runId }), settings, flags);
}

/** For `help` and `help notebook recall`. Any other words after "help" are a question. */
function showHelp(program: Command): void {
  let topic: Command | undefined = program;
  for (const word of program.args.slice(1)) topic = topic?.commands.find((command) => command.name() === word);
  topic?.help();
}

/** Researching "rnus" would cost money and answer nothing. */
function refuseMistypedCommand(command: Command): void {
  const [word = "", next = ""] = command.args;
  if (["research", "ask", "run"].includes(word) && next.includes(" "))
    throw new SourceboundError("usage", `A question needs no command. Leave out "${word}".`);
  const meant =
    /^[a-z]+$/.test(word) &&
    command.args.length <= 2 &&
    likelyMeant(
      word,
      command.commands.map((c) => c.name()),
    );
  if (!meant) return;
  throw new SourceboundError(
    "usage",
    `"${word}" is not a command. Did you mean ${meant}? To research it, add a question mark.`,
  );
}
