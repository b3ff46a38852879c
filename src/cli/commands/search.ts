import type { Command } from "commander";
import { z } from "zod";
import { count } from "../../config/fields.js";
import { parseGiven } from "../../config/parse-settings.js";
import { standaloneContext } from "../../graph/runtime/standalone-context.js";
import { findHits } from "../../nodes/shared/find-candidates.js";
import { parseQuestion } from "../../state/question.js";
import { shorten } from "../../text/format.js";
import { EXIT } from "../exit-status.js";
import { settingsOf } from "../flags.js";
import { interruption } from "../interruption.js";
import { print, printJson, say } from "../terminal.js";

const Limit = z.object({ limit: count(1, 100) });

export async function searchCommand(command: Command): Promise<void> {
  const question = parseQuestion(command.args.join(" "));
  const flags = command.optsWithGlobals<{ limit: string; json?: boolean }>();
  const { limit = 10 } = parseGiven(Limit, { limit: flags.limit }, () => "--limit");
  const settings = await settingsOf(command, { rerank: false, images: false, compare: false });
  const { context, log } = await standaloneContext(
    { settings, withoutModel: true },
    { node: "search", question, signal: interruption.signal() },
  );

  const ranked = await findHits([question], { question, limit }, context);
  for (const warning of new Set(log.warnings)) say(`warning: ${warning}`);
  for (const { url, reason } of await context.gateway.unreadable()) say(`skipped ${url}: ${reason}`);
  const hits = ranked
    .slice(0, limit)
    .map(({ url, title, snippet, provider, publication }) => ({ url, title, snippet, provider, publication }));

  if (flags.json) printJson(hits);
  else if (hits.length > 0)
    print(
      hits
        .map(({ title, url, snippet }, i) => `${i + 1}. ${shorten(title, 200)}\n   ${url}\n   ${shorten(snippet, 220)}`)
        .join("\n\n"),
    );
  if (hits.length > 0) return;
  say("Nothing was found. Try other words.");
  process.exitCode = EXIT.noSource;
}
