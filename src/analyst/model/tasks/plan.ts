import { z } from "zod";
import { SourceboundError } from "../../../state/errors.js";
import { Intent, type ResearchMap } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { guessLanguage } from "../../../text/language.js";
import type { PlanTask } from "../../analyst.js";
import { askJson } from "../client/ask.js";
import type { Line } from "../client/call.js";
import { listOf, oneLine, phrases, tidy, words } from "./fields.js";
import type { Setting } from "./setting.js";
import { clip, FRAME_TOKENS } from "./wording.js";

const MOST_SUB_QUESTIONS = 6;
const MOST_QUERIES = 3;

const SYSTEM = `You plan research. Break the question into the sub-questions that a thorough answer needs. Each becomes a section of the report, so they must not overlap.

- A simple factual question gets one sub-question with one or two queries. A broad one gets three to five, most important first.
- For a comparison, make each sub-question an aspect that covers all the things compared, with a query for each thing.
- intent is one of: background, recent, evidence (primary data or documentation), criticism (limits, risks, dissent), comparison. Use only those that the question calls for.
- Give each sub-question at most ${MOST_QUERIES} queries. A query is three to eight keywords that a page with the answer would contain. Vary the terms. No search operators. Write queries in the language that the best sources are likely to be in.
- Do not answer the question, and do not assume an answer in a query.
- question: the question reworded to stand without the conversation before it, if there is one.
- title and heading: short noun phrases in the report's language. language: its BCP 47 tag.
- timeSensitive: true if the answer could change within a year.

Reply with JSON only:
{"question": "", "title": "", "language": "en", "timeSensitive": false, "subQuestions": [{"text": "", "heading": "", "intent": "evidence", "queries": [""]}]}`;

const Reply = z.object({
  question: words,
  title: words,
  language: words,
  timeSensitive: z.boolean().catch(false),
  subQuestions: listOf(
    z.object({ text: z.string(), heading: words, intent: Intent.catch("background"), queries: phrases }),
  ),
});

export async function plan(line: Line, task: PlanTask, setting: Setting): Promise<ResearchMap> {
  const user = (room: number): string => describeTask(task, setting, room - FRAME_TOKENS);
  const reply = await askJson(line, "research_plan", Reply, { system: SYSTEM, user, outputTokens: 900 });

  const question = (task.history.length > 0 && oneLine(reply.question, 2000)) || task.question;
  const parts = reply.subQuestions.filter(({ text }) => text.trim()).slice(0, MOST_SUB_QUESTIONS);
  if (!parts.some(({ queries }) => tidy(queries, 1).length > 0)) {
    throw new SourceboundError("unavailable", `${line.connection.model.name} planned no queries.`);
  }
  return {
    question,
    title: oneLine(reply.title || question, 150),
    language: tagOf(task.language) ?? tagOf(reply.language) ?? guessLanguage(question) ?? "en",
    timeSensitive: reply.timeSensitive,
    subQuestions: parts.map(({ text, heading, intent, queries }, i) => ({
      id: i + 1,
      text: oneLine(text),
      heading: oneLine(heading || text, 100),
      intent,
      queries: tidy(queries.some((query) => query.trim()) ? queries : [text], MOST_QUERIES),
    })),
  };
}

function describeTask({ question, history, language, direction }: PlanTask, setting: Setting, room: number): string {
  const turns = history.slice(-3).map((turn) => {
    const share = Math.min(300, Math.floor(room / 16));
    return `Asked: ${clip(turn.question, share)}\nAnswered: ${clip(turn.answer, share)}`;
  });
  return [
    `Today is ${setting.today}. Queries go to ${setting.searched}. At most ${setting.maxSources} pages will be read.`,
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
