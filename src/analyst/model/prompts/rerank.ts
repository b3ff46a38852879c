import { z } from "zod";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import type { Hit } from "../../../state/document.js";
import type { ResearchPlan } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import { siteOf } from "../../../text/url.js";
import { OVERHEAD_TOKENS, takeWithin } from "./fit.js";
import { lenientArray } from "./reply-fields.js";
import { describeBrief, describeSubQuestions, UNTRUSTED } from "./shared.js";

const MAX_HITS = 40;

const SYSTEM = `You choose which search results to read for a research question. ${UNTRUSTED}
List the numbers of those worth reading, best first. Prefer primary sources, and cover every sub-question.

Reply with JSON only:
{"order": [3, 1]}`;

const Reply = z.object({ order: lenientArray(z.coerce.number().int()) });

/** The same hits, with the model's picks first. */
export async function rerank<T extends Hit>(
  bound: BoundModel,
  map: ResearchPlan,
  hits: T[],
  today: string,
): Promise<T[]> {
  const entries = hits
    .slice(0, MAX_HITS)
    .map(({ url, title, snippet }, i) => `${i + 1}. ${shorten(title, 100)} (${siteOf(url)}): ${shorten(snippet, 160)}`);
  const user = (room: number): string => {
    const brief = `${describeBrief(map, today, room)}\n\n${describeSubQuestions(map, room)}`;
    const shown = takeWithin(entries, room - estimateTokens(brief) - OVERHEAD_TOKENS, (entry) => entry);
    return `${brief}\n\n${fenceUntrusted(shown.join("\n"))}`;
  };
  const { order } = await askJson(bound, "result_order", Reply, { system: SYSTEM, user, outputTokens: 200 });
  return [...new Set([...order.flatMap((number) => hits[number - 1] ?? []), ...hits])];
}
