import { createIndex } from "../../retrieval/bm25.js";
import type { Outline, OutlineSection } from "../../state/findings.js";
import { terms } from "../../text/terms.js";
import type { NumberedFact } from "../number-facts.js";
import { type ModelSet, tryModel } from "./model-set.js";
import { rankFindings } from "./prompts/describe-findings.js";
import { draftOutline, type OutlineTask } from "./prompts/outline.js";
import type { PromptContext } from "./prompts/prompt-context.js";

const SIMPLE_ANSWER = { words: 120, facts: 12 };
const USUAL_WORDS = { opening: 100, section: 300 };
const MIN_SECTION_WORDS = 15;

/** The model's outline, or else the plan's, made to obey the headings and the length that were asked for. */
export async function makeOutline(models: ModelSet, task: OutlineTask, context: PromptContext): Promise<Outline> {
  const { requirements } = task.map;
  const asked = context.words ?? requirements?.words;
  if (requirements?.isSimple && (asked ?? 0) <= 2 * SIMPLE_ANSWER.words) return simpleOutline(task, asked);

  const drafted = await tryModel(models, "The report follows the plan instead of an outline.", () =>
    draftOutline(models.strong, task, context),
  );
  const { outline, unseen } = drafted ?? { outline: outlineOfPlan(task), unseen: [] };
  const sections = withHeadings(outline.sections, requirements?.headings ?? [], task.facts);
  // Something must be written first.
  if (sections.every(({ isSynthesis }) => isSynthesis)) for (const section of sections) section.isSynthesis = false;
  fileFacts(unseen, sections, task.facts);
  return scaledTo({ ...outline, sections }, asked, context.maxWords);
}

/** A section for each sub-question that has facts. */
export function outlineOfPlan({ map, facts }: OutlineTask): Outline {
  const sections = map.subQuestions.map(({ id, heading, text }) => ({
    heading,
    instructions: text,
    words: USUAL_WORDS.section,
    isSynthesis: false,
    facts: idsOf(facts.filter(({ fact }) => fact.subQuestion === id)),
  }));
  const filled = sections.filter((section) => section.facts.length > 0);
  return { title: map.title, thesis: "", openingWords: USUAL_WORDS.opening, sections: filled };
}

function simpleOutline({ map, facts }: OutlineTask, asked: number | undefined): Outline {
  const section = {
    heading: "",
    instructions: "Answer directly. Add only the conditions or context that the reader needs; shorter is fine.",
    words: asked ?? SIMPLE_ANSWER.words,
    isSynthesis: false,
    facts: idsOf(facts).slice(0, SIMPLE_ANSWER.facts),
  };
  return { title: map.title, thesis: "", openingWords: 0, sections: [section] };
}

const idsOf = (facts: NumberedFact[]): number[] => rankFindings(facts).map(({ id }) => id);

/** The sections as they are if they have every prescribed heading in order; else exactly those headings. */
function withHeadings(sections: OutlineSection[], headings: string[], facts: NumberedFact[]): OutlineSection[] {
  const gist = (heading: string): string => terms(heading.replace(/^\W*\d+[.)]\s/, "")).join(" ") || heading;
  const found = headings.map((heading) => sections.find((section) => gist(section.heading) === gist(heading)));
  const positions = found.map((section) => (section ? sections.indexOf(section) : -1));
  if (positions.every((position, i) => position > (positions[i - 1] ?? -1))) return sections;

  const index = createIndex(facts, ({ fact }) => `${fact.heading ?? ""} ${fact.statement}`);
  return headings.map((heading, i) => {
    const section = found[i] ?? (sections.length === headings.length ? sections[i] : undefined);
    if (section) return { ...section, heading };
    const matching = index.search(heading).map(({ item }) => item.id);
    // With no note of its own, it may still be written from the other sections.
    return {
      heading,
      instructions: "",
      words: USUAL_WORDS.section,
      isSynthesis: matching.length === 0,
      facts: matching,
    };
  });
}

/** Gives each fact to the section that has most of the others on its sub-question. */
function fileFacts(unfiled: NumberedFact[], sections: OutlineSection[], all: NumberedFact[]): void {
  const subQuestionOf = new Map(all.map(({ id, fact }) => [id, fact.subQuestion]));
  const body = sections.filter(({ isSynthesis }) => !isSynthesis);
  for (const { id, fact } of rankFindings(unfiled)) {
    const kin = (section: OutlineSection): number =>
      section.facts.filter((other) => subQuestionOf.get(other) === fact.subQuestion).length;
    const [home] = body.toSorted((a, b) => kin(b) - kin(a));
    if (home && !home.facts.includes(id)) home.facts.push(id);
  }
}

/** Models cannot be relied on to add up. */
function scaledTo(outline: Outline, asked: number | undefined, maxWords: number): Outline {
  const wordsOf = ({ words }: OutlineSection): number => Math.max(MIN_SECTION_WORDS, words);
  const total = outline.sections.reduce((sum, section) => sum + wordsOf(section), outline.openingWords);
  const factor = (asked ?? Math.min(total, maxWords)) / total;
  return {
    ...outline,
    openingWords: Math.round(outline.openingWords * factor),
    sections: outline.sections.map((section) => ({ ...section, words: Math.ceil(wordsOf(section) * factor) })),
  };
}
