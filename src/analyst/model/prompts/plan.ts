import { z } from "zod";
import { interleave } from "../../../common/arrays.js";
import { SourceboundError } from "../../../common/errors.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import { Intent, type Requirements, type ResearchPlan, type SubQuestion } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { shorten } from "../../../text/format.js";
import { guessLanguage } from "../../../text/language.js";
import { coverage, terms } from "../../../text/terms.js";
import type { PlanTask } from "../../analyst.js";
import { clip, clipMiddle, OVERHEAD_TOKENS } from "./fit.js";
import type { PromptContext } from "./prompt-context.js";
import { lenientArray, lenientFlag, lenientString, lenientStrings, uniqueLines } from "./reply-fields.js";

const MAX_HEADINGS = 40;
const MAX_DEMANDS = 15;
/** A longer turn of a conversation is a brief of its own, which rewording could only harm. */
const MAX_FOLLOW_UP_LENGTH = 400;

const SYSTEM = `You plan research. Read the whole brief, say what is wanted, and list what must be found out.

What is wanted:
- summary: the brief in at most 80 words, standing without any conversation before it.
- title: a short noun phrase. language: the BCP 47 tag of the report's language. asksForLanguage: true only if the brief names one.
- reader: who will read it, if stated. demands: each stated demand on form, order, tables and their columns, tone and limits.
- headings: only if the brief prescribes the report's headings, those, exactly and in order. words: only if it states a length. avoid: addresses that it forbids.
- simple: true if a few sentences answer it. timeSensitive: true if the answer could change within a year.

What must be found out:
- subQuestions: one for a simple question. Otherwise enough to cover every part, thing and criterion that the brief names, and the pitfalls that an expert would check unasked.
- intent: background, recent, evidence, criticism or comparison.
- queries: each is two to eight keywords that a passage with the answer would hold, on one thing only. Use the field's own terms, and name the specific things that you expect to matter. Best first. No search operators. Write them in the language of the likely sources.

Reply with JSON only:
{"summary": "", "title": "", "language": "", "asksForLanguage": false, "reader": "", "demands": [], "headings": [], "words": null, "avoid": [], "simple": false, "timeSensitive": false, "subQuestions": [{"text": "", "heading": "", "intent": "evidence", "queries": [""]}]}`;

const FOLLOW_UP = `The brief follows up on the report above. Add "change" to your reply: true if it asks to change that report, as "shorter" or "go deeper on section 3" do; false if it asks a further question. For a change, give sub-questions only for new material that it needs, and none if only wording or form changes. Give "words" only if it names a number.`;
const MAX_REPORT_TOKENS = 8000;

const Reply = z.object({
  summary: lenientString,
  title: lenientString,
  language: lenientString,
  asksForLanguage: lenientFlag,
  reader: lenientString,
  demands: lenientStrings,
  headings: lenientStrings,
  words: z.number().nullable().catch(null),
  avoid: lenientStrings,
  simple: lenientFlag,
  timeSensitive: lenientFlag,
  subQuestions: lenientArray(
    z.object({ text: z.string(), heading: lenientString, intent: Intent.catch("background"), queries: lenientStrings }),
  ),
});
type Reply = z.infer<typeof Reply>;
const FollowUpReply = Reply.extend({ change: lenientFlag });

export async function plan(bound: BoundModel, task: PlanTask, context: PromptContext): Promise<ResearchPlan> {
  const user = (room: number): string => describeTask(task, context, room - OVERHEAD_TOKENS);
  const outputTokens = 700 + 80 * context.maxSubQuestions + 20 * context.maxQueries;
  const shape: z.ZodType<Reply & { change?: boolean }> = task.followsReport ? FollowUpReply : Reply;
  const reply = await askJson(bound, "research_plan", shape, {
    system: SYSTEM,
    user,
    outputTokens,
    needsThought: true,
  });

  const isFollowUp = task.history.length > 0 && task.question.length <= MAX_FOLLOW_UP_LENGTH;
  const question = (isFollowUp && shorten(reply.summary, 2000)) || task.question;
  const subQuestions = subQuestionsOf(reply, question, context);
  if (reply.change && subQuestions.length === 0) {
    subQuestions.push({ id: 1, text: shorten(task.question, 300), heading: "", intent: "background", queries: [] });
  }
  if (subQuestions.length === 0) {
    throw new SourceboundError("unavailable", `${bound.connection.model.name} planned no queries.`);
  }
  return {
    question,
    title: shorten(reply.title || question, 150),
    // "In German" outranks a language that the follow-up has only inherited.
    language:
      tagOf(task.followsReport && reply.asksForLanguage ? reply.language : task.language) ?? languageOf(reply, task),
    timeSensitive: reply.timeSensitive,
    subQuestions,
    requirements: requirementsOf(reply, task),
    change: reply.change ? task.question : undefined,
  };
}

function subQuestionsOf(reply: Reply, question: string, { maxSubQuestions, maxQueries }: PromptContext): SubQuestion[] {
  const parts = reply.subQuestions.filter(({ text }) => text.trim()).slice(0, maxSubQuestions);
  if (!parts.some(({ queries }) => queries.some((query) => query.trim()))) return [];
  const wished = parts.map(({ text, queries }) =>
    uniqueLines(queries.some((query) => query.trim()) ? queries : [text], 12),
  );
  const kept = new Set(interleave(wished).slice(0, Math.max(maxQueries, parts.length)));

  // A weak planner may wander off the subject altogether. A question of two words is often just reworded.
  const asked = terms(question);
  const isOnSubject = asked.length <= 2 || coverage(asked, new Set([...kept].flatMap(terms))) > 0;
  return parts.map(({ text, heading, intent }, i) => {
    const queries = wished[i]?.filter((query) => kept.has(query)) ?? [];
    if (i === 0 && !isOnSubject) queries.push(shorten(question, 300));
    return { id: i + 1, text: shorten(text, 300), heading: shorten(heading || text, 100), intent, queries };
  });
}

function requirementsOf(reply: Reply, { question, direction = "", language }: PlanTask): Requirements {
  const asked = `${question}\n${direction}`.toLowerCase();
  // A heading that the brief does not hold was not prescribed, unless it was translated.
  const isPrescribed = reply.asksForLanguage || reply.headings.some((heading) => asked.includes(heading.toLowerCase()));
  return {
    summary: shorten(reply.summary, 800),
    reader: shorten(reply.reader, 300),
    demands: uniqueLines(reply.demands, MAX_DEMANDS),
    headings: isPrescribed ? uniqueLines(reply.headings, MAX_HEADINGS) : [],
    words: reply.words && reply.words >= 10 ? Math.min(Math.round(reply.words), 20_000) : undefined,
    asksForLanguage: reply.asksForLanguage || language !== undefined,
    isSimple: reply.simple && reply.headings.length === 0,
    avoid: uniqueLines(reply.avoid, 20),
  };
}

/** Models say "en" from habit, so English needs to have been asked for, or to be the brief's own language. */
function languageOf(reply: Reply, task: PlanTask): string {
  const said = tagOf(reply.language);
  const isChosen = reply.asksForLanguage || task.language !== undefined;
  if (said && (isChosen || !said.startsWith("en"))) return said;
  return guessLanguage(task.question) ?? said ?? "en";
}

function describeTask(
  { question, history, language, direction, followsReport }: PlanTask,
  context: PromptContext,
  room: number,
): string {
  const { today, searched, maxSubQuestions, maxQueries } = context;
  const share = followsReport ? Math.min(MAX_REPORT_TOKENS, room / 4) : Math.min(300, room / 24);
  const turns = history
    .slice(-3)
    .map((turn) => `Asked: ${clip(turn.question, share)}\nAnswered: ${clip(turn.answer, share)}`);
  const others = [
    `Today is ${today}. Queries go to ${searched}. Give at most ${maxSubQuestions} sub-questions, and ${maxQueries} queries in all.`,
    language && `The report's language: ${language}.`,
    turns.length > 0 && `The conversation so far:\n${fenceUntrusted(turns.join("\n"))}`,
    followsReport && FOLLOW_UP,
    direction && `The person who asked has seen a first plan, and directs: ${clip(direction, room * 0.15)}`,
  ];
  const preamble = others.filter(Boolean).join("\n\n");
  return `${preamble}\n\n<brief>\n${clipMiddle(question, room - estimateTokens(preamble))}\n</brief>`;
}

function tagOf(language: string | undefined): string | undefined {
  return language && /^[a-z]{2,3}(-[a-z0-9]{2,8})*$/i.test(language)
    ? language.replace(/^\w+/, (code) => code.toLowerCase())
    : undefined;
}
