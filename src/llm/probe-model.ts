import { randomUUID } from "node:crypto";
import { z } from "zod";
import type { Settings } from "../config/settings.js";
import { allowanceOf } from "../state/budget.js";
import { createBudgetGuard } from "../store/budget-guard.js";
import { openStore } from "../store/store.js";
import { counted } from "../text/format.js";
import { askJson } from "./ask.js";
import { connect } from "./connection.js";
import type { Model } from "./model.js";

/** Makes one tiny, real call, and describes the model. A failure's message says how to mend it. */
export async function probeModel(model: Model, settings: Settings, signal: AbortSignal): Promise<string> {
  const { cache, journal } = await openStore(settings);
  const runId = randomUUID();
  const connection = await connect(model, { runId, cache, maxOutageMs: 1000 });
  const budgetGuard = createBudgetGuard({ journal, runId, node: "doctor", limit: allowanceOf(settings) });
  const question = { system: 'Reply with JSON only: {"ready": true}', user: () => "Are you ready?", outputTokens: 50 };
  await askJson(
    { connection, budgetGuard, signal, warn: () => undefined },
    "readiness",
    z.object({ ready: z.boolean().catch(true) }),
    question,
  );

  const perMillion = (inputTokens: number, outputTokens: number): number | null => {
    const { usd } = model.charge({ inputTokens, outputTokens });
    return usd && Number((usd * 1000).toPrecision(6));
  };
  const input = perMillion(1000, 0);
  const { window, windowIsGuess, without, thinkingTokens } = connection.capabilities;
  const price =
    input === 0 && perMillion(0, 1000) === 0
      ? "It costs nothing."
      : `$${input} in, $${perMillion(0, 1000)} out, per million tokens.`;
  return [
    `${model.place} answers.`,
    input === null ? "Its price is unknown; give --price IN,OUT to keep a budget." : price,
    `Prompts will fit ${window.toLocaleString("en")} tokens${windowIsGuess ? "; give --context if it takes more" : ""}.`,
    `It is sent ${counted(model.concurrency, "call")} at a time.`,
    thinkingTokens > 0 && "It thinks, and is asked not to where that is of no use.",
    without.length > 0 && `It refuses ${without.join(" and ")}, which will be left out.`,
  ]
    .filter(Boolean)
    .join(" ");
}
