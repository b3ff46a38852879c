import type { Command } from "commander";
import { SourceboundError } from "../../common/errors.js";
import { type AccessKey, NewKey } from "../../state/access-key.js";
import { openStore } from "../../store/store.js";
import { counted } from "../../text/format.js";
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

export async function rotateKeyCommand(command: Command): Promise<void> {
  const { expiresIn } = ownFlagsOf(NewKey.pick({ expiresIn: true }), command.opts());
  const { keys } = await openStore(await settingsOf(command));
  const { id, status } = chooseKey(await keys.list(), command.args[0] ?? "");
  if (status === "expired" && expiresIn === undefined) {
    throw new SourceboundError("usage", `${id} has expired. Renew it with --expires-in, such as 90d.`);
  }
  const rotated = await keys.rotate(id, expiresIn);
  if (!rotated) throw new SourceboundError("usage", `${id} was revoked for good. Create another key.`);

  if (command.optsWithGlobals().json) return printJson(rotated);
  say(`Rotated ${id} (${rotated.name}). The old secret no longer works. Keep the new one now: it is not shown again.`);
  print(rotated.key);
}

function chooseKey(keys: AccessKey[], wanted: string): AccessKey {
  const [key, another] = keys.filter(
    ({ id, name, status }) => id === wanted || (name === wanted && status !== "revoked"),
  );
  if (key && !another) return key;
  const problem = key ? "Several keys have that name, so give an id" : "No key has that id or name";
  throw new SourceboundError("usage", `${problem}. "sourcebound keys" lists them.`);
}

export async function revokeKeyCommand(command: Command): Promise<void> {
  const { keys, deleteOwned } = await openStore(await settingsOf(command));
  const revoked = await keys.revoke(command.args[0] ?? "");
  // What was typed is not repeated, since it may be the key itself.
  if (!revoked) throw new SourceboundError("usage", 'No key has that id. "sourcebound keys" lists them.');
  const deleted = command.opts().deleteData ? counted(await deleteOwned(revoked.id), "run") : undefined;
  if (command.optsWithGlobals().json) return printJson(revoked);
  say(
    `Revoked ${revoked.id} (${revoked.name}).${deleted ? ` Deleted its ${deleted} and all else that it owned.` : ""}`,
  );
}
