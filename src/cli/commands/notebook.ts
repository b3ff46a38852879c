import type { Command } from "commander";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { writeAtomically } from "../../common/write-file.js";
import { count } from "../../config/fields.js";
import { assertImportable, MAX_FILE_BYTES } from "../../notebook/file.js";
import {
  deleteNotebook,
  exportNotebook,
  forkNotebook,
  importNotebook,
  listNotebooks,
  recall,
  showNotebook,
} from "../../operations/notebooks.js";
import { formatOf } from "../../report/formats.js";
import { NotebookFormat, type NotebookSummary, type RecalledQuote } from "../../state/notebook.js";
import { decodeText } from "../../text/decode.js";
import { counted, shorten } from "../../text/format.js";
import { loadFile } from "../../tools/folder/read-file.js";
import { EXIT } from "../exit-status.js";
import { ownFlagsOf, settingsOf } from "../flags.js";
import { print, printJson, say, table } from "../terminal.js";

const Limit = z.object({ limit: count(1, 100) });

const wantsJson = (command: Command): boolean => command.optsWithGlobals().json === true;
const day = (time: string): string => time.slice(0, 10);

export async function listCommand(command: Command): Promise<void> {
  const listed = await listNotebooks({ settings: await settingsOf(command) });
  if (wantsJson(command)) return printJson(listed);
  if (listed.length === 0) return say('No notebooks yet. Start one with: sourcebound "your question" --notebook NAME');
  const rows = listed.map(({ name, runCount, sourceCount, claimCount, updatedAt }) =>
    [name, runCount, sourceCount, claimCount, day(updatedAt)].map(String),
  );
  print(table([["NAME", "RUNS", "SOURCES", "CLAIMS", "UPDATED"], ...rows]));
}

export async function showCommand(command: Command): Promise<void> {
  const notebook = await showNotebook(command.args[0] ?? "", { settings: await settingsOf(command) });
  if (wantsJson(command)) return printJson(notebook);
  const runs = notebook.runs.map(({ runId, writtenAt, claims, question, imported }) => {
    const wrong = claims.filter((claim) => claim.wrong).length;
    const made = `${claims.length}${wrong > 0 ? ` (${wrong} wrong)` : ""}`;
    return [runId, day(writtenAt), made, shorten(question, 80) + remarks({ imported })];
  });
  const sources = notebook.sources.map(({ accessedAt, title, url, imported, retracted }) => [
    day(accessedAt),
    shorten(title, 50),
    shorten(url, 300) + remarks({ imported, retracted }),
  ]);
  const tables = [
    table([["RUN", "WRITTEN", "CLAIMS", "QUESTION"], ...runs]),
    table([["READ", "SOURCE", "ADDRESS"], ...sources]),
  ];
  print([describe(notebook), ...tables].join("\n\n"));
}

export async function recallCommand(command: Command): Promise<void> {
  const [name = "", ...words] = command.args;
  const limits = ownFlagsOf(Limit, command.opts());
  const { claims, quotes } = await recall(name, words.join(" "), { settings: await settingsOf(command) }, limits);
  if (wantsJson(command)) printJson({ claims, quotes });
  if (claims.length + quotes.length === 0) {
    say(`The notebook holds nothing on that. Research it with --notebook ${name}, or try other words.`);
    process.exitCode = EXIT.noSource;
  } else if (!wantsJson(command)) {
    const claimed = claims.map(({ text, evidence, runId, number }) => {
      const passages = evidence.flatMap((found) => [...(found.quote === text ? [] : [quoted(found)]), origin(found)]);
      return [shorten(text, 1000), ...passages, `claim ${number} of run ${runId}`];
    });
    const entries = [...claimed, ...quotes.map((found) => [quoted(found), origin(found)])];
    print(entries.map((lines) => lines.join("\n  ")).join("\n\n"));
  }
}

export async function exportCommand(command: Command): Promise<void> {
  const { out } = command.optsWithGlobals<{ out?: string }>();
  const format = out === undefined ? "json" : exportFormatOf(out);
  const file = await exportNotebook(command.args[0] ?? "", { settings: await settingsOf(command) }, format);
  if (format === "json" && Buffer.byteLength(file) > MAX_FILE_BYTES) {
    say(`warning: The file is over ${MAX_FILE_BYTES / 1e6} MB, too large to be imported whole.`);
  }
  if (out === undefined) return print(file);
  writeAtomically(out, file);
  say(`Wrote ${out}.`);
}

export async function importCommand(command: Command): Promise<void> {
  const [path = "", name] = command.args;
  const { trust } = command.opts<{ trust?: boolean }>();
  const { text } = decodeText(await loadFile(path, assertImportable));
  const summary = await importNotebook(text, { settings: await settingsOf(command) }, { name, trust });
  report(command, "Imported", summary);
  if (!trust) say("Its pages are not trusted: a run reads each again before it cites it.");
}

export async function forkCommand(command: Command): Promise<void> {
  const [name = "", copy = ""] = command.args;
  report(command, "Created", await forkNotebook(name, copy, { settings: await settingsOf(command) }));
}

export async function deleteCommand(command: Command): Promise<void> {
  report(command, "Deleted", await deleteNotebook(command.args[0] ?? "", { settings: await settingsOf(command) }));
}

function exportFormatOf(path: string): NotebookFormat {
  if (/\.(?:json|csl|bib|bibtex|ris)$/i.test(path)) return NotebookFormat.parse(formatOf(path));
  const wayOut = "End the name in .json for the whole notebook, or in .bib, .ris or .csl.json for its bibliography.";
  throw new SourceboundError("usage", `A notebook cannot be written as ${path}. ${wayOut}`);
}

function report(command: Command, done: string, summary: NotebookSummary): void {
  if (wantsJson(command)) printJson(summary);
  else print(`${done} ${describe(summary)}.`);
}

function describe({ name, runCount, sourceCount, claimCount }: NotebookSummary): string {
  return `${name}: ${counted(runCount, "run")}, ${counted(sourceCount, "source")}, ${counted(claimCount, "claim")}`;
}

function quoted({ quote }: RecalledQuote): string {
  return `"${shorten(quote, 1000)}"`;
}

function origin({ title, url, page, accessedAt, imported }: RecalledQuote): string {
  const parts = [shorten(title, 80), shorten(url, 300), page && `p. ${page}`, `read ${day(accessedAt)}`];
  return parts.filter(Boolean).join(" · ") + remarks({ imported });
}

function remarks(flags: Record<string, boolean | undefined>): string {
  const set = Object.keys(flags).filter((name) => flags[name]);
  return set.length > 0 ? ` (${set.join(", ")})` : "";
}
