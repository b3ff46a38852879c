import { uniqueBy } from "../../common/arrays.js";
import type { ResearchPlan, SubQuestion } from "../../state/findings.js";
import { guessLanguage } from "../../text/language.js";
import type { PlanTask } from "../analyst.js";
import { namesToFollow } from "./follow-names.js";
import { keyOf, keywordsOf, lackedBy, withoutRequest } from "./keywords.js";
import { languageTag } from "./language-tag.js";
import { splitQuestions } from "./parts.js";
import { bare, capitalised, resolve, standAlone, topicOf } from "./standalone-question.js";

type Part = Omit<SubQuestion, "id">;

const MAX_TITLE_LENGTH = 160;
const MAX_QUERIES = 5;
const TIME_SENSITIVE =
  /\b(?:latest|newest|current(?:ly)?|recent(?:ly)?|today|now|this year|aktuell\w*|neueste\w*)\b|最新|目前|現在/i;
const REQUEST =
  /^(?:(?:please|also|and) ){0,3}(?:(?:focus|concentrate|more) on|look (?:at|into)|cover|include|add|consider)? ?/i;
const REFUSAL = /^(?:please )?(?:skip|drop|ignore|leave out|remove|without|no|not|do not|don't)\b/i;

export function plan({ question: asked, history, language, direction }: PlanTask): ResearchPlan {
  const text = standAlone(asked.trim(), history);
  const question = text.replace(/\s+/g, " ");
  const questions = splitQuestions(text);
  const parts = directed(
    questions.map((one) => part(one)),
    direction?.trim(),
  );
  return {
    question,
    title: question.length <= MAX_TITLE_LENGTH ? question : clipped(questions[0] ?? question),
    language: (language && languageTag(language)) || (guessLanguage(question) ?? "en"),
    timeSensitive: TIME_SENSITIVE.test(question),
    subQuestions: parts.map((part, i) => ({ id: i + 1, ...part })),
  };
}

/** It is searched for as asked, and by each thing that it names. */
function part(text: string, heading: string = text): Part {
  const names = namesToFollow(text).sort((a, b) => b.length - a.length);
  const queries = uniqueBy([withoutRequest(text), ...names], keyOf).slice(0, MAX_QUERIES);
  return { text, heading: clipped(heading), intent: TIME_SENSITIVE.test(text) ? "recent" : "evidence", queries };
}

function directed(parts: Part[], direction: string | undefined): Part[] {
  const [main, ...others] = parts;
  if (!direction || !main) return parts;
  if (REFUSAL.test(direction)) {
    const refused = keywordsOf(direction.replace(REFUSAL, ""));
    return [main, ...others.filter(({ text }) => lackedBy(text, refused).length * 2 > refused.length)];
  }
  const [request = ""] = splitQuestions(direction.replace(REQUEST, "") || direction);
  const alone = resolve(request, { question: main.text, answer: "" });
  const topic = topicOf(main.text);
  const text = alone.includes(topic) || /[?？]$/.test(alone) ? alone : `${bare(alone)} (${topic})`;
  return [...parts, part(text, capitalised(request))];
}

function clipped(text: string): string {
  return text.length <= MAX_TITLE_LENGTH ? text : `${text.slice(0, MAX_TITLE_LENGTH).replace(/ \S{0,30}$/, "")}…`;
}
