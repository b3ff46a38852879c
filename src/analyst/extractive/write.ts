import { groupBy } from "../../common/arrays.js";
import type { ResearchPlan, Section, SubQuestion } from "../../state/findings.js";
import type { IntroAndConclusion, IntroAndConclusionTask, NotedSource, SectionTask } from "../analyst.js";
import { isAnswered } from "./gaps.js";
import { withoutNumbering } from "./names.js";
import { type NotedPassage, passagesOn } from "./noted-passages.js";
import { label, quotePassage } from "./quoting.js";
import { selectPassages } from "./select.js";

const PASSAGES = { aReport: 10, aSection: 3, unanswered: 3 };
/** The opening takes further passages until it is this long. */
const OPENING_CHARACTERS = 1000;
/** Only in English, where it is known for a remark and not checked as a claim. Any report lists its open questions. */
const NO_ANSWER = "The sources do not clearly answer this question. These passages come closest:";

export function writeSections({ map, subQuestion, sources }: SectionTask): Section[] {
  const passages = select(map, subQuestion, sources);
  if (passages.length === 0) return [];
  if (!isOneQuestion(map, passages)) return [{ heading: subQuestion.heading, markdown: quoteInPlace(passages) }];
  // One question has no parts to name its sections, so the sources' own headings do.
  const rest = passages.slice(openingOf(passages).length);
  return [...groupBy(rest, placeOf)].map(([heading, own]) => ({
    heading,
    markdown: own.map(quotePassage).join("\n\n"),
  }));
}

/** Opens with the passages that answer best. A conclusion would take judgement, so there is none. */
export function writeIntroAndConclusion({ map, sources }: IntroAndConclusionTask): IntroAndConclusion {
  const [first, ...others] = map.subQuestions;
  // Separate questions have no answer in common, so each opens its own section instead.
  const areSeparate = others.length > 0 && map.subQuestions.every(({ text, heading }) => text === heading);
  if (!first || areSeparate) return { answer: "", conclusion: "" };
  const passages = select(map, first, sources);
  const opening = isOneQuestion(map, passages) ? openingOf(passages) : passages.slice(0, 1);
  const isOpen = others.length === 0 && !isAnswered(first.text, passagesOn(first.id, sources));
  const remark = isOpen && opening.length > 0 && map.language.startsWith("en") ? `${NO_ANSWER}\n\n` : "";
  return { answer: remark + quoteInPlace(opening), conclusion: "" };
}

function isOneQuestion({ subQuestions }: ResearchPlan, passages: NotedPassage[]): boolean {
  return subQuestions.length === 1 && passages.every(({ facts }) => facts[0]?.place);
}

function select({ subQuestions }: ResearchPlan, { id, text }: SubQuestion, sources: NotedSource[]): NotedPassage[] {
  const passages = passagesOn(id, sources);
  const share = Math.max(PASSAGES.aSection, Math.floor(PASSAGES.aReport / subQuestions.length));
  // A model's facts are single sentences.
  const most = passages[0]?.facts[0]?.place ? share : 2 * share;
  return selectPassages(text, passages, isAnswered(text, passages) ? most : PASSAGES.unanswered);
}

function openingOf(passages: NotedPassage[]): NotedPassage[] {
  return passages.filter((_, i) => quoteInPlace(passages.slice(0, i)).length < OPENING_CHARACTERS);
}

/** Each passage under its page and headings: "Not OK", or the name of a state, may be all that it means. */
function quoteInPlace(passages: NotedPassage[]): string {
  const quoted = passages.flatMap((passage, i) => {
    const previous = passages[i - 1];
    const isThere = previous?.source === passage.source && placeOf(previous) === placeOf(passage);
    return [...(isThere || !passage.facts[0]?.place ? [] : [label(placeOf(passage))]), quotePassage(passage)];
  });
  return quoted.join("\n\n");
}

function placeOf({ source, facts }: NotedPassage): string {
  return [withoutNumbering(source.title), facts[0]?.heading].filter(Boolean).join(" › ");
}
