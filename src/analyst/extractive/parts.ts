import { splitSentences } from "../../text/sentences.js";
import { gistOf, keywordsOf } from "./keywords.js";
import { bare, capitalised, resolve } from "./standalone-question.js";

const MAX_PARTS = 8;
/** Past this length, what surrounds a question is a story rather than a part of it. */
const MAX_PART_LENGTH = 300;
const ASKS =
  /[?？؟]$|^(?:(?:please|also|then|finally),? )?(?:find|work out|figure out|tell (?:me|us)|explain|describe|compare|research|investigate|determine|identify|look (?:up|into)|check|list|summari[sz]e)\b|\b(?:want|need|like) to (?:know|find out|understand)\b/i;
const NEXT_QUESTION =
  /,? (?:and|und) (?=(?:how|what|why|when|where|which|who|wie|warum) (?:to|is|are|was|do|does|did|can|should|many|much|often|long|ist|kann)\b|whether\b)/i;
const REFERS_BACK = /\b(?:it|its|they|them|their|this|that|these|those)\b/i;

/** The separate things that a text asks, each worded to stand alone. */
export function splitQuestions(text: string): string[] {
  const lines = text.replace(/\?(?= \p{Ll})/gu, "?\n\n").replace(/^\s*(?:[-*•]|\d{1,2}[.)]) /gm, "\n\n");
  const sentences = splitSentences(lines).map((sentence) => sentence.text.replace(/\s+/g, " "));
  const asked = sentences.filter((sentence) => ASKS.test(sentence));
  const story = sentences.filter((sentence) => !ASKS.test(sentence)).join(" ");
  const whole = text.replace(/\s+/g, " ");
  if (asked.length === 0 || (asked.length === 1 && story && whole.length <= MAX_PART_LENGTH / 2))
    return [shortened(whole)];

  const parts: string[] = [];
  for (const sentence of asked) {
    for (const clause of sentence.split(NEXT_QUESTION)) {
      const question = /[?？؟.。!]$/.test(clause) || !sentence.endsWith("?") ? clause : `${clause}?`;
      const earlier = parts.at(-1);
      const alone = earlier ? resolve(question, { question: earlier, answer: "" }) : withSubject(question, story);
      parts.push(shortened(capitalised(alone)));
    }
  }
  return [...new Set(parts)].slice(0, MAX_PARTS);
}

/** "What should I do?" takes its subject from the story before it. */
function withSubject(question: string, story: string): string {
  const isThin = keywordsOf(question).length < (REFERS_BACK.test(question) ? 4 : 1);
  return story && isThin ? `${bare(question)} (${gistOf(story, 4)})?` : question;
}

function shortened(text: string): string {
  return text.length <= MAX_PART_LENGTH + 100 ? text : gistOf(text, 16).slice(0, MAX_PART_LENGTH);
}
