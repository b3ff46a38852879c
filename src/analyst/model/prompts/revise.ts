import { z } from "zod";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import type { ResearchPlan, Section } from "../../../state/findings.js";
import { countWords } from "../../../text/count-words.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import type { Excerpt } from "../../analyst.js";
import { estimateFenced, OVERHEAD_TOKENS, takeWithin } from "./fit.js";
import { lenientArray, lenientString } from "./reply-fields.js";
import { describeBrief, describeExcerpts, describeParts, excerptText, languageName, UNTRUSTED } from "./shared.js";
import { CITING, outputTokensFor, STYLE, unusable, usableDraft } from "./writing.js";

const MAX_EVIDENCE_TOKENS = 20_000;
const ROOM_TO_GROW = 800;

const SYSTEM = `You revise a research report as its reader asks. Make that change fully, and no other. ${UNTRUSTED}

- parts: the whole new report, in order. For a part that stays as it is, give its number in "keep" and nothing else. For a changed or new one, "keep" is 0; give its heading ("" for the opening) and its Markdown. Leave out a part to remove it.
- Use only what the report and the passages say. A statement that you keep or reword keeps its citations.
${STYLE}
${CITING}

Reply with JSON only:
{"title": "", "parts": [{"keep": 1, "heading": "", "markdown": ""}]}`;

const Reply = z.object({
  title: lenientString,
  parts: lenientArray(
    z.object({ keep: z.coerce.number().int().catch(0), heading: lenientString, markdown: lenientString }),
  ),
});

export interface ReviseTask {
  map: ResearchPlan;
  title: string;
  /** The opening, then the sections. */
  parts: Section[];
  /** All that may be cited. */
  excerpts: Excerpt[];
  /** Those that the change may need, most needed first. */
  offered: Excerpt[];
  words?: number;
}

export async function reviseReport(
  bound: BoundModel,
  task: ReviseTask,
  today: string,
): Promise<{ title: string; parts: Section[] }> {
  const { map, title, parts, excerpts, offered, words } = task;
  const report = `Title: ${title}\n\n${describeParts(parts)}`;
  const length = words ? ` The whole report must have ${words} words.` : "";
  const order = `The change: ${map.change}\nWrite in ${languageName(map.language)}.${length}`;

  function user(room: number): string {
    const brief = describeBrief(map, today, room);
    const left = room - estimateTokens(brief + order) - estimateFenced(report) - 2 * OVERHEAD_TOKENS;
    const shown = takeWithin(offered, Math.min(MAX_EVIDENCE_TOKENS, left), excerptText);
    const passages = shown.length > 0 ? [`Passages:\n${fenceUntrusted(describeExcerpts(shown))}`] : [];
    return [brief, `The report:\n${fenceUntrusted(report)}`, ...passages, order].join("\n\n");
  }

  const outputTokens = outputTokensFor(words ?? countWords(report) + (offered.length > 0 ? ROOM_TO_GROW : 0));
  const reply = await askJson(bound, "revised_report", Reply, { system: SYSTEM, user, outputTokens });
  const revised = reply.parts.flatMap(({ keep, heading, markdown: text }) => {
    const markdown = text && usableDraft(bound, { text, excerpts, instructions: SYSTEM });
    return markdown ? { heading: shorten(heading.replace(/^#+/, ""), 200), markdown } : (parts[keep - 1] ?? []);
  });
  if (!revised.some(({ markdown }) => /\[\d+\]/.test(markdown))) throw unusable(bound);
  return { title: shorten(reply.title || title, 150), parts: revised };
}
