import { z } from "zod";
import { SourceboundError } from "../../../common/errors.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { Intent, type ResearchPlan } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import { guessLanguage } from "../../../text/language.js";
import type { PlanTask } from "../../analyst.js";
import type { PromptContext } from "./prompt-context.js";
import { lenientArray, lenientString, lenientStrings, uniqueLines } from "./reply-fields.js";
import { clip, OVERHEAD_TOKENS } from "./shared.js";

const MAX_SUB_QUESTIONS = 6;
const MAX_QUERIES = 3;

const SYSTEM = `You plan research. Break the question into the sub-questions that a thorough answer needs. Each becomes a section of the report, so they must not overlap.

- A simple factual question gets one sub-question with one or two queries. A broad one gets three to five, most important first.
- For a comparison, make each sub-question an aspect that covers all the things compared, with a query for each thing.
- intent is one of: background, recent, evidence (primary data or documentation), criticism (limits, risks, dissent), comparison. Use only those that the question calls for.
- Give each sub-question at most ${MAX_QUERIES} queries. A query is three to eight keywords that a page with the answer would contain. Vary the terms. No search operators. Write queries in the language that the best sources are likely to be in.
- Do not answer the question, and do not assume an answer in a query.
- question: the question reworded to stand without the conversation before it, if there is one.
- title and heading: short noun phrases in the report's language. language: its BCP 47 tag.
- timeSensitive: true if the answer could change within a year.

Reply with JSON only:
{"question": "", "title": "", "language": "en", "timeSensitive": false, "subQuestions": [{"text": "", "heading": "", "intent": "evidence", "queries": [""]}]}`;

const Reply = z.object({
  question: lenientString,
  title: lenientString,
  language: lenientString,
  timeSensitive: z.boolean().catch(false),
  subQuestions: lenientArray(
    z.object({ text: z.string(), heading: lenientString, intent: Intent.catch("background"), queries: lenientStrings }),
  ),
});

export async function plan(bound: BoundModel, task: PlanTask, promptContext: PromptContext): Promise<ResearchPlan> {
  const user = (room: number): string => describeTask(task, promptContext, room - OVERHEAD_TOKENS);
  const reply = await askJson(bound, "research_plan", Reply, { system: SYSTEM, user, outputTokens: 900 });

  const question = (task.history.length > 0 && shorten(reply.question, 2000)) || task.question;
  const parts = reply.subQuestions.filter(({ text }) => text.trim()).slice(0, MAX_SUB_QUESTIONS);
  if (!parts.some(({ queries }) => uniqueLines(queries, 1).length > 0)) {
    throw new SourceboundError("unavailable", `${bound.connection.model.name} planned no queries.`);
  }
  return {
    question,
    title: shorten(reply.title || question, 150),
    language: tagOf(task.language) ?? tagOf(reply.language) ?? guessLanguage(question) ?? "en",
    timeSensitive: reply.timeSensitive,
    subQuestions: parts.map(({ text, heading, intent, queries }, i) => ({
      id: i + 1,
      text: shorten(text, 300),
      heading: shorten(heading || text, 100),
      intent,
      queries: uniqueLines(queries.some((query) => query.trim()) ? queries : [text], MAX_QUERIES),
    })),
  };
}

function describeTask(
  { question, history, language, direction }: PlanTask,
  promptContext: PromptContext,
  room: number,
): string {
  const turns = history.slice(-3).map((turn) => {
    const share = Math.min(300, Math.floor(room / 16));
    return `Asked: ${clip(turn.question, share)}\nAnswered: ${clip(turn.answer, share)}`;
  });
  return [
    `Today is ${promptContext.today}. Queries go to ${promptContext.searched}. At most ${promptContext.maxSources} pages will be read.`,
    `The report's language: ${language ?? "that of the question"}.`,
    turns.length > 0 && `The conversation so far:\n${fenceUntrusted(turns.join("\n"))}`,
    `Question: ${clip(question, Math.floor(room * 0.4))}`,
    direction && `The person who asked has seen a first plan, and directs: ${clip(direction, Math.floor(room * 0.15))}`,
  ]
    .filter(Boolean)
    .join("\n\n");
}

function tagOf(language: string | undefined): string | undefined {
  return language && /^[a-z]{2,3}(-[a-z0-9]{2,8})*$/i.test(language)
    ? language.replace(/^\w+/, (code) => code.toLowerCase())
    : undefined;
}
