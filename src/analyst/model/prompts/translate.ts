import { z } from "zod";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { shorten } from "../../../text/format.js";
import { lenientString } from "./reply-fields.js";
import { languageName } from "./shared.js";

const SYSTEM = `You translate the fixed wording of a research report: its headings and notes.
Keep anything in curly braces as it is. Reply with JSON only: the same keys, with the values translated.`;

export async function translateLabels(
  bound: BoundModel,
  labels: [string, string][],
  language: string,
): Promise<[string, string][]> {
  const table = JSON.stringify(Object.fromEntries(labels));
  const Reply = z.object(Object.fromEntries(labels.map(([key]) => [key, lenientString])));
  const user = (): string => `Translate into ${languageName(language)}:\n${table}`;
  const reply = await askJson(bound, "report_labels", Reply, { system: SYSTEM, user, outputTokens: table.length });
  return labels.flatMap(([key]): [string, string][] => (reply[key] ? [[key, shorten(reply[key], 300)]] : []));
}
