import type { Command } from "commander";
import { SourceboundError } from "../../common/errors.js";
import { NewKey } from "../../state/access-key.js";
import { openStore } from "../../store/store.js";
import { ownFlagsOf, settingsOf } from "../flags.js";
import { print, printJson, say, table } from "../terminal.js";

export async function createKeyCommand(command: Command): Promise<void> {
  const flags = command.opts<{ scopes?: string }>();
  const scopes = flags.scopes?.split(",").map((scope) => scope.trim());
  const wanted = ownFlagsOf(NewKey, { ...flags, name: command.args[0], scopes });
  const { keys } = await openStore(await settingsOf(command));
  const isFirst = !(await keys.exist());
  const created = await keys.create(wanted);

  if (command.optsWithGlobals().json) return printJson(created);
  say(`Created ${created.id} (${created.scopes.join(", ")}). Keep the key now: it is not shown again.`);
  if (isFirst) say("From now on every server on this store asks its callers for a key.");
  print(created.key);
}

export async function listKeysCommand(command: Command): Promise<void> {
  const { spending } = await openStore(await settingsOf(command));
  const listed = await spending.byKey();
  if (command.optsWithGlobals().json) return printJson(listed);
  if (listed.length === 0) return say("No keys yet. Create one with: sourcebound keys create NAME");

  const minute = (time: string | null): string => time?.slice(0, 16).replace("T", " ") ?? "never";
  const rows = listed.map(({ id, status, scopes, month, monthlyBudget, expiresAt, lastUsedAt, name }) => [
    id,
    status,
    scopes.join(","),
    `$${month.usd.toFixed(2)}${monthlyBudget === null ? "" : ` of $${monthlyBudget.toFixed(2)}`}`,
    minute(expiresAt),
    minute(lastUsedAt),
    name,
  ]);
  print(table([["ID", "STATUS", "SCOPES", "THIS MONTH", "EXPIRES (UTC)", "LAST USED (UTC)", "NAME"], ...rows]));
}

export async function revokeKeyCommand(command: Command): Promise<void> {
  const { keys } = await openStore(await settingsOf(command));
  const revoked = await keys.revoke(command.args[0] ?? "");
  // What was typed is not repeated, since it may be the key itself.
  if (!revoked) throw new SourceboundError("usage", 'No key has that id. "sourcebound keys" lists them.');
  if (command.optsWithGlobals().json) printJson(revoked);
  else say(`Revoked ${revoked.id} (${revoked.name}).`);
}
