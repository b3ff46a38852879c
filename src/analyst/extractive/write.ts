import { groupBy } from "../../common/arrays.js";
import type { ResearchPlan, Section, SubQuestion } from "../../state/findings.js";
import type { IntroAndConclusion, IntroAndConclusionTask, NotedSource, SectionTask } from "../analyst.js";
import { sourcesOn } from "./gaps.js";
import { isGeneric, withoutClass } from "./names.js";
import { parseQuestionText } from "./parse-question.js";
import { quotePassage } from "./quoting.js";
import { byPassage, type Choice, type Selection, selectFacts } from "./select.js";

const FACTS_A_REPORT = 14;
const MIN_A_SECTION = 5;
/** Each side of a comparison gets one passage, if one is relevant enough to introduce it. */
const INTRODUCES_SIDE = 0.55;

export function writeSections({ map, subQuestion, sources }: SectionTask): Section[] {
  const { choices } = select(map, subQuestion, sources);
  // One question has no parts to name its sections, so the sources' own headings do.
  const headingOf = (choice: Choice): string => (map.subQuestions.length > 1 ? subQuestion.heading : placeOf(choice));
  return [...groupBy(choices, headingOf).values()].flatMap((group) =>
    group[0] ? { heading: headingOf(group[0]), markdown: quoteAll(group) } : [],
  );
}

/** Opens with the most direct answer. A conclusion would take judgement, so there is none. */
export function writeIntroAndConclusion({ map, sources }: IntroAndConclusionTask): IntroAndConclusion {
  const answer = openingParts(map).flatMap((part) => select(map, part, sourcesOn(part.id, sources)).answer);
  return { answer: quoteAll(answer), conclusion: "" };
}

/** Separate questions have no answer in common, so each opens its own section instead. */
function openingParts({ subQuestions }: ResearchPlan): SubQuestion[] {
  const [first] = subQuestions;
  if (first?.intent === "comparison") return subQuestions.filter(({ intent }) => intent === "comparison");
  const areSeparate = subQuestions.length > 1 && subQuestions.every(({ heading }) => /[?？]$/.test(heading));
  return areSeparate ? [] : subQuestions.slice(0, 1);
}

function select(map: ResearchPlan, { text, intent }: SubQuestion, sources: NotedSource[]): Selection {
  const ask = parseQuestionText(text);
  if (intent === "background" && map.subQuestions[0]?.intent === "comparison") {
    const { choices } = selectFacts(ask, sources, 1);
    return { choices: (choices[0]?.fact.relevance ?? 0) >= INTRODUCES_SIDE ? choices : [], answer: [] };
  }
  return selectFacts(ask, sources, Math.max(MIN_A_SECTION, Math.floor(FACTS_A_REPORT / map.subQuestions.length)));
}

function quoteAll(choices: Choice[]): string {
  return byPassage(choices).map(quotePassage).join("\n\n");
}

function placeOf({ source, fact }: Choice): string {
  const title = withoutClass(source.title);
  const heading = withoutClass(fact.heading ?? title);
  if (title.includes(heading)) return title;
  return heading.replace(/^`/, "").startsWith(title) || isGeneric(title) ? heading : `${title} › ${heading}`;
}
