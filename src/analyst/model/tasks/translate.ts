import { z } from "zod";
import { askJson } from "../client/ask.js";
import type { Line } from "../client/call.js";
import { oneLine, words } from "./fields.js";
import { languageName } from "./wording.js";

const SYSTEM = `You translate the fixed wording of a research report: its headings and notes.
Keep anything in curly braces as it is. Reply with JSON only: the same keys, with the values translated.`;

export async function translateLabels(
  line: Line,
  labels: [string, string][],
  language: string,
): Promise<[string, string][]> {
  const table = JSON.stringify(Object.fromEntries(labels));
  const Reply = z.object(Object.fromEntries(labels.map(([key]) => [key, words])));
  const user = (): string => `Translate into ${languageName(language)}:\n${table}`;
  const reply = await askJson(line, "report_labels", Reply, { system: SYSTEM, user, outputTokens: table.length });
  return labels.flatMap(([key]): [string, string][] => (reply[key] ? [[key, oneLine(reply[key])]] : []));
}
