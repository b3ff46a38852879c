import type { Command } from "commander";
import { SourceboundError } from "../../common/errors.js";
import { duration } from "../../config/fields.js";
import { findRun } from "../../store/runs.js";
import { openStore } from "../../store/store.js";
import { counted } from "../../text/format.js";
import { settingsOf } from "../flags.js";
import { print } from "../terminal.js";

export async function pruneCommand(command: Command): Promise<void> {
  const store = await openStore(await settingsOf(command));
  const ids = command.args;
  if (ids.length > 0) {
    for (const id of ids) {
      await findRun(store.runs, id);
      if (await store.leases.isHeld(id))
        throw new SourceboundError("conflict", `The run ${id} is running. Stop it first.`);
    }
    await store.runs.assertNotFollowed(ids);
    await store.deleteRuns(ids);
    await store.reclaim({ thorough: true });
    return print(`Deleted ${counted(ids.length, "run")}.`);
  }

  const { olderThan } = command.opts<{ olderThan: string }>();
  // A bare number would be seconds, and someone who means days would lose everything.
  const seconds = /^0+[a-z]*$/.test(olderThan)
    ? 0
    : /[a-z]$/.test(olderThan)
      ? duration.safeParse(olderThan).data
      : undefined;
  if (seconds === undefined)
    throw new SourceboundError("usage", `--older-than must be a time such as 12h or 7d, not "${olderThan}".`);
  const before = Math.floor(Date.now() - seconds * 1000);
  const entries = await store.cache.prune(before);
  const runs = await store.pruneRuns(before);
  await store.attachments.expire(before);
  await store.pastSpending.fold();
  await store.reclaim({ thorough: true });
  print(`Deleted ${counted(runs, "run")} and ${counted(entries, "cached item")} older than ${olderThan}.`);
}
