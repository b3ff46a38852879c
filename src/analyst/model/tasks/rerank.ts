import { z } from "zod";
import type { Hit } from "../../../state/document.js";
import type { ResearchMap } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { siteOf } from "../../../text/url.js";
import { askJson } from "../client/ask.js";
import type { Line } from "../client/call.js";
import { estimateTokens } from "../client/window.js";
import { listOf, oneLine } from "./fields.js";
import { describeMap, FRAME_TOKENS, takeWithin, UNTRUSTED } from "./wording.js";

const MOST_HITS = 40;

const SYSTEM = `You choose which search results to read for a research question. ${UNTRUSTED}
List the numbers of those worth reading, best first. Prefer primary sources, and cover every sub-question.

Reply with JSON only:
{"order": [3, 1]}`;

const Reply = z.object({ order: listOf(z.coerce.number().int()) });

/** The same hits, with the model's picks first. */
export async function rerank<T extends Hit>(line: Line, map: ResearchMap, hits: T[]): Promise<T[]> {
  const brief = describeMap(map);
  const entries = hits
    .slice(0, MOST_HITS)
    .map(({ url, title, snippet }, i) => `${i + 1}. ${oneLine(title, 100)} (${siteOf(url)}): ${oneLine(snippet, 160)}`);
  const user = (room: number): string => {
    const shown = takeWithin(entries, room - estimateTokens(brief) - FRAME_TOKENS, (entry) => entry);
    return `${brief}\n\n${fenceUntrusted(shown.join("\n"))}`;
  };
  const { order } = await askJson(line, "result_order", Reply, { system: SYSTEM, user, outputTokens: 200 });
  return [...new Set([...order.flatMap((number) => hits[number - 1] ?? []), ...hits])];
}
