import { z } from "zod";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import type { Gap } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import type { GapsTask } from "../../analyst.js";
import { numberFacts } from "../../number-facts.js";
import { describeFindings } from "./describe-findings.js";
import { OVERHEAD_TOKENS, takeWithin } from "./fit.js";
import type { PromptContext } from "./prompt-context.js";
import { lenientArray, lenientFlag, lenientInt, lenientString, lenientStrings, uniqueLines } from "./reply-fields.js";
import { describeBrief, describeSubQuestions, languageName, UNTRUSTED } from "./shared.js";

const MAX_FINDINGS_TOKENS = 16_000;
const MAX_GAPS = 12;

const SYSTEM = `You review research in progress and decide what to search for next. ${UNTRUSTED}

Go through the brief part by part, and hold it against the notes. A gap is something that the report needs and no note gives: a part of the brief, a cell of a table that it asks for, one side of a comparison, or a thing that an expert would expect. Where it asks for all of a kind, think of members that have not turned up yet. List up to ${MAX_GAPS}, most important first. If the notes answer the brief, reply {"gaps": []}: another round costs money.

- subQuestion: the number of the one that the gap belongs to. question: only for a newly found thing that needs looking into by itself, a new sub-question. Else "".
- missing: what is unknown, as a short phrase in the report's language.
- queries: one to three keyword searches, each on one thing, unlike those already tried. The unread parts of the sources are searched too.
- deadEnd: true, with no queries, if it was searched for in several wordings and did not turn up.

Reply with JSON only:
{"gaps": [{"subQuestion": 1, "question": "", "missing": "", "queries": [""], "deadEnd": false}]}`;

const Reply = z.object({
  gaps: lenientArray(
    z.object({
      subQuestion: lenientInt,
      question: lenientString,
      missing: lenientString,
      queries: lenientStrings,
      deadEnd: lenientFlag,
    }),
  ),
});

export async function findGaps(bound: BoundModel, task: GapsTask, context: PromptContext): Promise<Gap[]> {
  const user = (room: number): string => describeTask(task, context, room);
  const { gaps } = await askJson(bound, "research_gaps", Reply, { system: SYSTEM, user, outputTokens: 1200 });
  const known = new Set(task.map.subQuestions.map(({ id }) => id));
  return gaps.slice(0, MAX_GAPS).map(({ subQuestion, question, missing, queries, deadEnd }) => ({
    subQuestion: known.has(subQuestion) ? subQuestion : 1,
    missing: shorten(missing, 300),
    queries: deadEnd ? [] : uniqueLines(queries, 3),
    question: shorten(question, 300) || undefined,
    isDeadEnd: deadEnd,
  }));
}

function describeTask({ map, sources, triedQueries, weak }: GapsTask, context: PromptContext, room: number): string {
  const tried = takeWithin(triedQueries.toReversed(), room / 8, (query) => query);
  const preamble = [
    describeBrief(map, context.today, room),
    describeSubQuestions(map, room),
    `Queries go to ${context.searched}. The report's language: ${languageName(map.language)}.`,
    `Already tried: ${tried.join(" | ") || "nothing"}`,
    weak &&
      'The evidence is thin. Even where a sub-question is answered, add a gap with "missing": "" and queries in other words.',
  ]
    .filter(Boolean)
    .join("\n\n");
  const left = room - estimateTokens(preamble) - OVERHEAD_TOKENS;
  const { lines } = describeFindings(numberFacts(sources), Math.min(MAX_FINDINGS_TOKENS, left));
  return `${preamble}\n\nNotes:\n${fenceUntrusted(lines.join("\n"))}`;
}
