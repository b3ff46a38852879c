import { z } from "zod";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import type { Section } from "../../../state/findings.js";
import { countWords } from "../../../text/count-words.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { OVERHEAD_TOKENS, takeWithin } from "./fit.js";
import { lenientStrings } from "./reply-fields.js";
import { FormReply, type FormReview, type FormTask, toReview, wordsIn } from "./review-form.js";
import { describeBrief, describeParts, languageName, UNTRUSTED } from "./shared.js";
import { CITING, outputTokensFor } from "./writing.js";

const SYSTEM = `You are the senior editor of a research report. Its sections were written apart, each from its own passages. You see the whole, and the notes that went unused. Make it the report that its asker hoped for, in one voice. ${UNTRUSTED}

First read it as the asker would, and list under "weaknesses" up to eight things that would most improve it. Look for:
- The answer. Can a hurried reader take the decision, its decisive reasons and its price from the opening, at a glance? Is every question of the brief answered where they would look for it, in their own words, under a ### subheading if need be?
- Insight. Does each fact say why it is so and what it means in their case? Are the traps named, and what looks risky but is not? Where sources or dates differ, is that explained? Is there a clear view wherever they must choose?
- Action. Is advice concrete: what, in which order, with which values, when, and how they will know that it worked? Would a short worked example help? Mark your own figures as suggestions.
- Coverage. Which unused notes matter more than what is there? Does a summary, sorting or checklist account for every item of the body?
- Reading. Is each term that this reader lacks explained before it is used? Do tables have short cells that compare like with like, and, unless the brief fixes the columns, a last column with the verdict or consequence? Should a dense list be a table? What is said twice, or too minor to keep?
- The brief's demands of form, which are binding: headings, order, columns, limits, reader and tone. Add no subheading where it prescribes the headings.

Then mend them.
- rewrites: for each numbered part that you change, its whole new Markdown without its heading, and the reason in a few words. Lose no fact that matters, and keep each citation with its statement. Take a new fact only from the notes or another part, with its number. Write whole, plain sentences that lead on from one another.
- unmet: each demand of the brief that the report still fails, as a short phrase. Usually there are none.
${CITING}

Reply with JSON only:
{"weaknesses": [""], "rewrites": [{"part": 1, "reason": "", "markdown": ""}], "unmet": []}`;

const Reply = z.object({ weaknesses: lenientStrings, ...FormReply.shape });

const MAX_NOTES_TOKENS = 8000;
/** How far from its length an edit may leave a report that was within it. */
const LENGTH_LEEWAY = 0.15;
/** An edit that loses more of a report with no set length has thrown findings away. */
const MIN_KEPT_SHARE = 0.75;

export interface EditTask extends FormTask {
  /** The most that it may grow to, where no length was asked for. */
  maxWords: number;
}

/** The whole draft read as its asker would, and rewritten where that finds it wanting. Its claims are checked afterwards. */
export async function editReport(bound: BoundModel, task: EditTask, today: string): Promise<FormReview> {
  const { map, parts, excerpts, words, maxWords } = task;
  const total = wordsIn(parts);
  const goal = words ? `must have ${words}` : `may grow to ${maxWords}, where that serves the reader`;
  const order = `It has ${total} words, citations aside, and ${goal}. Write in ${languageName(map.language)}.`;
  const draft = describeParts(parts);
  const unused = excerpts.filter(({ id }) => !draft.includes(`[${id}]`)).map(({ id, point }) => `[${id}] ${point}`);

  function user(room: number): string {
    const report = `${describeBrief(map, today, room)}\n\nThe report:\n${fenceUntrusted(draft)}`;
    const left = Math.min(MAX_NOTES_TOKENS, room - estimateTokens(report + order) - OVERHEAD_TOKENS);
    const notes = takeWithin(unused, left, (line) => line);
    return [report, notes.length > 0 && `Unused notes:\n${fenceUntrusted(notes.join("\n"))}`, order]
      .filter(Boolean)
      .join("\n\n");
  }

  const outputTokens = outputTokensFor(words ?? maxWords) + 600;
  const reply = await askJson(bound, "edited_report", Reply, {
    system: SYSTEM,
    user,
    outputTokens,
    needsThought: true,
  });
  const review = toReview(bound, reply, task, SYSTEM);
  const edited = review.rewrites.reduce((sum, rewrite) => sum + growthOf(rewrite, parts), total);
  const missBy = (count: number): number => Math.abs(count / (words ?? count) - 1);
  const isWorse = words ? missBy(edited) > Math.max(LENGTH_LEEWAY, missBy(total)) : edited < total * MIN_KEPT_SHARE;
  return isWorse ? { ...review, rewrites: [] } : review;
}

function growthOf({ position, markdown }: FormReview["rewrites"][number], parts: Section[]): number {
  return countWords(markdown) - countWords(parts[position]?.markdown ?? "");
}
