import type { Command } from "commander";
import { describeSpend } from "../../state/budget.js";
import { openStore } from "../../store/store.js";
import { shorten } from "../../text/format.js";
import { settingsOf } from "../flags.js";
import { print, printJson, say, table } from "../terminal.js";

export async function runsCommand(command: Command): Promise<void> {
  const { runs, leases, journal } = await openStore(await settingsOf(command));
  const { find: search } = command.opts<{ find?: string }>();
  const listed = await Promise.all(
    (await runs.list({ search })).map(async ({ id, question, status, error, createdAt }) => {
      const run = await runs.get(id);
      return {
        runId: id,
        question,
        follows: run?.settings.follow ?? null,
        status: status === "running" && !(await leases.isHeld(id)) ? "stopped" : status,
        stopReason: run?.result?.stopReason ?? null,
        error,
        createdAt: new Date(createdAt).toISOString(),
        usage: await journal.usage(id),
      };
    }),
  );
  if (command.optsWithGlobals().json) return printJson(listed);
  if (listed.length === 0 && search) return say("No run's question or report has those words. Try fewer.");
  if (listed.length === 0) return say('No runs yet. Start one with: sourcebound "your question"');

  const rows = listed.map(({ runId, status, stopReason, createdAt, usage, question, follows }) => [
    runId,
    stopReason === "no-evidence" ? "no source" : status,
    createdAt.slice(0, 16).replace("T", " "),
    describeSpend({ usd: usage.usd, inputTokens: 0, outputTokens: 0 }),
    shorten(question, 70) + (follows ? ` (follows ${follows})` : ""),
  ]);
  print(table([["RUN", "STATUS", "STARTED (UTC)", "COST", "QUESTION"], ...rows]));
}
