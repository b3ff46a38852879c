import type { ResearchMap, Section } from "../../state/findings.js";
import type { Frame, FrameTask, SectionTask } from "../analyst.js";
import { readAsk } from "./ask.js";
import { withoutNumbering } from "./names.js";
import { byPassage, groupBy, quotePassage } from "./quoting.js";
import { type Choice, chooseFacts } from "./select.js";

const FACTS_A_REPORT = 14;
const FEWEST_A_SECTION = 4;

export function writeSections({ map, subQuestion, sources }: SectionTask): Section[] {
  const choices = chooseFacts(readAsk(subQuestion.text), sources, shareOfReport(map));
  // One question has no parts to name its sections, so the sources' own headings do.
  const headingOf = (choice: Choice): string => (map.subQuestions.length > 1 ? subQuestion.heading : topicOf(choice));
  return groupBy(choices, headingOf).map((group) => ({
    heading: group[0] ? headingOf(group[0]) : subQuestion.heading,
    markdown: byPassage(group).map(quotePassage).join("\n\n"),
  }));
}

function shareOfReport(map: ResearchMap): number {
  return Math.max(FEWEST_A_SECTION, Math.ceil(FACTS_A_REPORT / map.subQuestions.length));
}

function topicOf({ source, fact }: Choice): string {
  const title = withoutNumbering(source.title);
  const heading = withoutNumbering(fact.heading ?? title);
  return title.includes(heading) ? title : `${title} › ${heading}`;
}

/** Opens with the most direct passage. A conclusion would take judgement, so there is none. */
export function writeFrame({ map, sources }: FrameTask): Frame {
  const passages = map.subQuestions.flatMap(({ id, text }) => {
    const own = sources.map((noted) => {
      const facts = noted.notes.facts.filter(({ subQuestion }) => subQuestion === id);
      return { ...noted, notes: { ...noted.notes, facts } };
    });
    return byPassage(chooseFacts(readAsk(text), own, shareOfReport(map))).slice(0, 1);
  });
  return { answer: passages.slice(0, 1).map(quotePassage).join("\n\n"), conclusion: "" };
}
