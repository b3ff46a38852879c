import type { Command } from "commander";
import { z } from "zod";
import { loneStep } from "../../graph/lone-step.js";
import { raterFor } from "../../nodes/rating.js";
import { count } from "../../state/fields.js";
import { parseGiven } from "../../state/parse-settings.js";
import { parseQuestion } from "../../state/question.js";
import { rankHits } from "../../tools/search/rank.js";
import { EXIT } from "../exit-status.js";
import { settingsOf } from "../flags.js";
import { interruption } from "../interruption.js";
import { print, printJson, say, shorten } from "../terminal.js";

const Limit = z.object({ limit: count(1, 100) });

export async function searchCommand(command: Command): Promise<void> {
  const question = parseQuestion(command.args.join(" "));
  const flags = command.optsWithGlobals<{ limit: string; json?: boolean }>();
  const { limit = 10 } = parseGiven(Limit, { limit: flags.limit }, () => "--limit");
  const settings = await settingsOf(command, { model: "none", rerank: false, images: false, compare: false });
  const { step } = await loneStep({ settings }, { node: "search", question, signal: interruption.signal() });

  const { pay, signal, finder } = step;
  const { rankings, warnings } = await finder.search(question, {
    question,
    limit,
    pay,
    signal,
    language: settings.language,
  });
  for (const warning of warnings) say(`warning: ${warning}`);
  for (const { url, reason } of await finder.unreadable()) say(`skipped ${url}: ${reason}`);
  const rate = await raterFor(step, false);
  const ranked = rankHits(
    rankings.map((hits) => ({ query: question, hits })),
    { quality: (hit) => rate(hit).quality },
  );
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
