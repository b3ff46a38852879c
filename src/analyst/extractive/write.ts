import type { ResearchMap, Section, SubQuestion } from "../../state/findings.js";
import type { Frame, FrameTask, NotedSource, SectionTask } from "../analyst.js";
import { readAsk } from "./ask.js";
import { sourcesOn } from "./gaps.js";
import { withoutNumbering } from "./names.js";
import { quotePassage } from "./quoting.js";
import { byPassage, type Choice, groupBy, type Selection, selectFacts } from "./select.js";

const FACTS_A_REPORT = 14;
const FEWEST_A_SECTION = 4;
/** Headings that any page might have. */
const GENERIC = /^(?:notes?|tip|warning|caution|description|overview|introduction|synopsis|parameters|options)$/i;

export function writeSections({ map, subQuestion, sources }: SectionTask): Section[] {
  const { choices } = select(map, subQuestion, sources);
  // One question has no parts to name its sections, so the sources' own headings do.
  const headingOf = (choice: Choice): string => (map.subQuestions.length > 1 ? subQuestion.heading : placeOf(choice));
  const bySource = map.subQuestions.length > 1 ? choices : groupBy(choices, ({ source }) => source.url).flat();
  return groupBy(bySource, headingOf).flatMap((group) =>
    group[0] ? { heading: headingOf(group[0]), markdown: quoteAll(group) } : [],
  );
}

/** Opens with the most direct answer. A conclusion would take judgement, so there is none. */
export function writeFrame({ map, sources }: FrameTask): Frame {
  const answers = map.subQuestions
    .map((part) => ({ intent: part.intent, answer: select(map, part, sourcesOn(part.id, sources)).answer }))
    .filter(({ answer }) => answer.length > 0);
  // Later questions are answered under their own headings, but a comparison needs all of its sides.
  const isComparison = map.subQuestions[0]?.intent === "comparison";
  const compared = answers.filter(({ intent }) => intent === "comparison");
  const sides = compared.length > 0 ? compared : answers;
  const opening = isComparison ? sides : answers.slice(0, 1);
  return { answer: quoteAll(opening.flatMap(({ answer }) => answer)), conclusion: "" };
}

function select(map: ResearchMap, { text }: SubQuestion, sources: NotedSource[]): Selection {
  const most = Math.max(FEWEST_A_SECTION, Math.floor(FACTS_A_REPORT / map.subQuestions.length));
  return selectFacts(readAsk(text), sources, most);
}

function quoteAll(choices: Choice[]): string {
  return byPassage(choices).map(quotePassage).join("\n\n");
}

function placeOf({ source, fact }: Choice): string {
  const title = withoutNumbering(source.title);
  const heading = withoutNumbering(fact.heading ?? title);
  if (title.includes(heading) || GENERIC.test(heading)) return title;
  return heading.includes(title) ? heading : `${title} › ${heading}`;
}
