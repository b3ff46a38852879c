import type { Intent, ResearchPlan, SubQuestion } from "../../state/findings.js";
import { guessLanguage } from "../../text/language.js";
import type { PlanTask } from "../analyst.js";
import { languageTag } from "./language-tag.js";
import { makerAskedFor } from "./makers.js";
import { isAdjective } from "./names.js";
import { parseQuestionText, queryOf, shareIn } from "./parse-question.js";
import { gistOf, sidesOf, splitQuestions } from "./parts.js";
import { bare, capitalised, resolve, standAlone, topicOf } from "./standalone-question.js";

type Part = Omit<SubQuestion, "id">;

const MAX_TITLE_LENGTH = 160;
const MAX_QUERIES = 5;
const TIME_SENSITIVE =
  /\b(?:latest|newest|current(?:ly)?|recent(?:ly)?|today|now|this year|aktuell\w*|neueste\w*)\b|最新|目前|現在/i;
const OPEN_ENDED =
  /^(?:tell me about|(?:give me )?an overview of|overview of|explain|describe|(?:what are the )?pros and cons of) (?!how|why|what|the diff)(.{2,80})$/i;
const REQUEST =
  /^(?:(?:please|also|and) ){0,3}(?:(?:focus|concentrate|more) on|look (?:at|into)|cover|include|add|consider)? ?/i;
const REFUSAL = /^(?:please )?(?:skip|drop|ignore|leave out|remove|without|no|not|do not|don't)\b/i;

export function plan({ question: asked, history, language, direction }: PlanTask): ResearchPlan {
  const question = standAlone(asked.replace(/\s+/g, " ").trim(), history);
  const questions = splitQuestions(question);
  const parts = directed(questions.flatMap(partsOf), direction?.trim());
  return {
    question,
    title: question.length <= MAX_TITLE_LENGTH ? question : clipped(questions[0] ?? question),
    language: (language && languageTag(language)) || (guessLanguage(question) ?? "en"),
    timeSensitive: TIME_SENSITIVE.test(question),
    subQuestions: parts.map((part, i) => ({ id: i + 1, ...part })),
  };
}

function partsOf(question: string): Part[] {
  const sides = sidesOf(question);
  if (sides.length > 0) return comparison(question, sides);
  const [, topic] = OPEN_ENDED.exec(bare(question)) ?? [];
  if (!topic) return [part(question, TIME_SENSITIVE.test(question) ? "recent" : "evidence")];
  return [
    part(whatIs(topic), "background"),
    { ...part(`Advantages of ${topic}`, "evidence"), queries: [`${topic} advantages benefits`] },
    { ...part(`Limitations of ${topic}`, "criticism"), queries: [`${topic} limitations`, `${topic} restrictions`] },
  ];
}

function whatIs(thing: string): string {
  const isPlural = /(?:^| )[a-z]+[^isu]s$/.test(thing);
  return `What ${isPlural ? "are" : "is"} ${thing}?`;
}

function comparison(question: string, sides: string[]): Part[] {
  const { keywords, followsNames } = parseQuestionText(question);
  if (!followsNames) {
    const whole = { ...part(question, "comparison", sides.join(" / ")), queries: [question] };
    return [whole, ...sides.map((side) => part(whatIs(side), "background", side))];
  }
  // Two people or places are seldom compared on one page, so the same is asked of each.
  const aspect = queryOf(keywords.filter(({ word }) => !sides.some((side) => side.includes(word))));
  return sides.map((side) => {
    const text = aspect ? `${side}: ${aspect}` : side;
    return { text, heading: side, intent: "comparison", queries: [...new Set([text, side])] };
  });
}

function part(text: string, intent: Intent, heading: string = text): Part {
  return { text, heading: clipped(heading), intent, queries: queriesFor(text) };
}

/** The question as asked, as keywords, and each thing that it names by itself. */
function queriesFor(question: string): string[] {
  const { keywords, names, followsNames, termsOf } = parseQuestionText(question);
  const heaviest = Math.max(...keywords.map(({ weight }) => weight));
  const core = keywords.filter(({ weight, exact }) => exact || weight > heaviest * 0.36);
  const named = followsNames
    ? names.filter((name) => !isAdjective(name, question)).sort((a, b) => b.length - a.length)
    : [];
  const made = makerAskedFor(question)?.thing;
  const gist = made ? `history of ${made}` : gistOf(queryOf(core), 8);
  const queries = [question, ...named, followsNames ? "" : gist];
  // Two wordings with the same terms would find the same pages.
  const keys = queries.map((query) => termsOf(query).sort().join(" "));
  return queries.filter((_, i) => i === 0 || (keys[i] && keys.indexOf(keys[i]) === i)).slice(0, MAX_QUERIES);
}

function directed(parts: Part[], direction: string | undefined): Part[] {
  const [main, ...others] = parts;
  if (!direction || !main) return parts;
  if (REFUSAL.test(direction)) {
    const refused = parseQuestionText(direction.replace(REFUSAL, ""));
    return [main, ...others.filter(({ text }) => shareIn(refused, text) < 0.5)];
  }
  const [request = ""] = splitQuestions(direction.replace(REQUEST, "") || direction);
  const alone = resolve(request, { question: main.text, answer: "" });
  const topic = topicOf(main.text);
  const text = alone.includes(topic) || /[?？]$/.test(alone) ? alone : `${bare(alone)} (${topic})`;
  return [...parts, part(text, "evidence", capitalised(request))];
}

function clipped(text: string): string {
  return text.length <= MAX_TITLE_LENGTH ? text : `${text.slice(0, MAX_TITLE_LENGTH).replace(/ \S{0,30}$/, "")}…`;
}
