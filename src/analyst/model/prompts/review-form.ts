import { z } from "zod";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import type { ResearchPlan, Section } from "../../../state/findings.js";
import { countWords } from "../../../text/count-words.js";
import { fenceUntrusted } from "../../../text/fence.js";
import type { Excerpt } from "../../analyst.js";
import { lenientArray, lenientString, lenientStrings, uniqueLines } from "./reply-fields.js";
import { describeBrief, describeParts, languageName, UNTRUSTED } from "./shared.js";
import { outputTokensFor, usableDraft, withoutHeading } from "./writing.js";

const SYSTEM = `You edit a research report so that it obeys its brief. Check each demand of form: headings, order, tables and their columns and rows, lists, limits, reader, tone and length. ${UNTRUSTED}

- rewrites: only for a numbered part that breaks a demand or contradicts another part, its whole new Markdown without its heading, and the reason. Change no more than you must. Keep each citation and ∴ with its statement, and add no fact. To shorten, cut repetition first. Usually there are none.
- unmet: each demand of the brief that the report still fails after your rewrites, as a short phrase. Usually there are none.

Reply with JSON only:
{"rewrites": [{"part": 1, "reason": "", "markdown": ""}], "unmet": []}`;

export const FormReply = z.object({
  rewrites: lenientArray(z.object({ part: z.coerce.number().int(), reason: lenientString, markdown: z.string() })),
  unmet: lenientStrings,
});

export interface FormTask {
  map: ResearchPlan;
  /** The opening, then the sections. */
  parts: Section[];
  excerpts: Excerpt[];
  /** The length to bring it to. */
  words?: number;
}

export interface FormReview {
  rewrites: { position: number; markdown: string; reason: string }[];
  unmet: string[];
}

export async function reviewForm(bound: BoundModel, task: FormTask, today: string): Promise<FormReview> {
  const { map, parts, words } = task;
  const total = wordsIn(parts);
  const length = words ? `It has ${total} words and must have ${words}.` : "Its length is right.";
  const user = (room: number): string =>
    `${describeBrief(map, today, room)}\n\n${fenceUntrusted(describeParts(parts))}\n\n${length} Write in ${languageName(map.language)}.`;
  const outputTokens = outputTokensFor(words ?? total / 2);
  const reply = await askJson(bound, "form_review", FormReply, { system: SYSTEM, user, outputTokens });
  return toReview(bound, reply, task, SYSTEM);
}

export function wordsIn(parts: Section[]): number {
  return parts.reduce((sum, { heading, markdown }) => sum + countWords(`${heading} ${markdown}`), 0);
}

export function toReview(
  bound: BoundModel,
  reply: z.infer<typeof FormReply>,
  { parts, excerpts }: FormTask,
  instructions: string,
): FormReview {
  const rewrites = reply.rewrites.flatMap(({ part, reason, markdown: written }) => {
    const text = withoutHeading(written, parts[part - 1]?.heading ?? "");
    const markdown = usableDraft(bound, { text, excerpts, instructions });
    const before = parts[part - 1]?.markdown;
    // A rewrite that has lost all its citations is no edit of what was there.
    const isEdit = before !== undefined && markdown !== "" && (/\[\d+\]/.test(markdown) || !/\[\d+\]/.test(before));
    return isEdit ? { position: part - 1, markdown, reason } : [];
  });
  return { rewrites, unmet: uniqueLines(reply.unmet, 5) };
}
