import type { Command } from "commander";
import { SourceboundError } from "../../common/errors.js";
import { domainRecords, giveFeedback, resetDomainRecords } from "../../operations/feedback.js";
import { Feedback } from "../../state/feedback.js";
import { counted, shorten } from "../../text/format.js";
import { ownFlagsOf, settingsOf } from "../flags.js";
import { print, printJson, say, table } from "../terminal.js";

export async function runFeedbackCommand(command: Command): Promise<void> {
  const { rating, ...marks } = command.opts<{ rating?: string }>();
  const given =
    rating === "none" ? { ...ownFlagsOf(Feedback, marks), rating: null } : ownFlagsOf(Feedback, command.opts());
  const said = await giveFeedback(command.args[0] ?? "", given, { settings: await settingsOf(command) });
  if (command.optsWithGlobals().json) return printJson(said);

  const isAsking = Object.keys(given).length === 0;
  const changed = [...(given.wrong ?? []), ...(given.unmark ?? [])];
  const rows = said.claims
    .filter(({ number }) => isAsking || changed.includes(number))
    .map(({ number, text, wrong }) => [String(number), `${wrong ? "WRONG: " : ""}${shorten(text, 200)}`]);
  print(`Run ${said.runId} is ${said.rating ? `rated ${said.rating}` : "not rated"}.\n${table(rows)}`);
  if (isAsking) say("Add --rating good|bad, or --wrong N to keep a claim from being recalled.");
}

export async function domainsCommand(command: Command): Promise<void> {
  const records = await domainRecords({ settings: await settingsOf(command) });
  if (command.optsWithGlobals().json) return printJson(records);
  if (records.length === 0) return say("No domain has a record yet. One begins when a report cites the domain.");
  const rows = records.map(({ domain, runs, supported, unsupported, ratedGood, ratedBad, markedWrong, score }) =>
    [
      domain,
      runs,
      `${supported} of ${supported + unsupported}`,
      ratedGood,
      ratedBad,
      markedWrong,
      score.toFixed(2),
    ].map(String),
  );
  print(table([["DOMAIN", "RUNS", "SUPPORTED", "RATED GOOD", "RATED BAD", "WRONG", "0.50 BECOMES"], ...rows]));
}

export async function resetCommand(command: Command): Promise<void> {
  const [domain] = command.args;
  if ((domain === undefined) !== (command.opts().all === true)) {
    throw new SourceboundError("usage", "Name one domain, or give --all to forget every record.");
  }
  const reset = await resetDomainRecords({ settings: await settingsOf(command) }, domain);
  if (command.optsWithGlobals().json) printJson({ reset });
  else print(`Forgot ${counted(reset, "record")}.`);
}
