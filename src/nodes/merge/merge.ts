import { outlineOfPlan } from "../../analyst/model/make-outline.js";
import { numberFacts } from "../../analyst/number-facts.js";
import { assembleBody, joinSections, withoutExactRepeats } from "../../report/assemble.js";
import { ENGLISH_LABELS, hasLabels, labelsFor } from "../../report/labels.js";
import type { Outline, ResearchPlan, Section } from "../../state/findings.js";
import type { ResearchState, ResearchUpdate } from "../../state/research-state.js";
import { countWords } from "../../text/count-words.js";
import { loadExcerpts } from "../shared/load-excerpts.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";
import { applyChange } from "./apply-change.js";

/** How far the last parts may shrink or grow to bring the report to the length that was asked for. */
const STRETCH = { min: 0.7, max: 1.3 };

/** The analyst's turn: the answer, and the sections that draw on all the others. Code joins them, so no fact is lost. */
export async function merge(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  const { map, outline, follows } = state;
  if (map.change && follows) return applyChange(state, follows, context);
  const { language } = map;
  const sources = notedSources(state);
  const sections = state.drafts.toSorted((a, b) => a.subQuestion - b.subQuestion).flatMap((draft) => draft.sections);
  const openQuestions = outline?.openQuestions ?? stillOpen(state);

  const facts = numberFacts(sources);
  const asked = context.settings.words ?? map.requirements?.words;
  const writing = context.model && {
    outline: outline ? withRoomLeft(outline, sections, asked) : outlineOfPlan({ map, facts }),
    excerpts: await loadExcerpts(facts, context.store),
  };
  const isComplete = outline?.openingWords === 0 && !outline.sections.some(({ isSynthesis }) => isSynthesis);
  const [written, translated] = await Promise.all([
    isComplete
      ? undefined
      : context.analyst.writeIntroAndConclusion({ map, sections, sources, openQuestions, writing }),
    hasLabels(language) ? undefined : context.model?.translate(ENGLISH_LABELS, language),
  ]);

  const labels = labelsFor({ language, labels: translated });
  const { answer = "", conclusion = "", synthesis = [] } = written ?? {};
  const body = outline
    ? bodyOf(answer, inOutlineOrder(outline, state, synthesis, labels.notCovered), map)
    : assembleBody({ answer, conclusion, sections }, labels);
  const title = outline?.title ?? map.title;
  const writtenAt = new Date().toISOString();
  return { openQuestions, manuscript: { title, body, language, labels: translated, writtenBy: null, writtenAt } };
}

/** Taking out repeats could empty a section, which a brief's own headings do not allow. */
function bodyOf(answer: string, sections: Section[], { requirements }: ResearchPlan): string {
  const body = joinSections(answer, sections);
  return requirements?.headings.length ? body : withoutExactRepeats(body);
}

/** A heading that the brief prescribes stays, even with nothing under it. */
function inOutlineOrder(
  outline: Outline,
  { drafts, map }: ResearchState,
  synthesis: Section[],
  notCovered: string,
): Section[] {
  const synthesized = outline.sections.filter(({ isSynthesis }) => isSynthesis);
  const placeholder = map.requirements?.headings.length ? notCovered : "";
  return outline.sections.map((section, i) => {
    const drafted = drafts.find(({ subQuestion }) => subQuestion === i + 1)?.sections;
    const parts: (Section | undefined)[] = drafted ?? [synthesis[synthesized.indexOf(section)]];
    const markdown = parts.map((part) => part?.markdown ?? "").join("\n\n");
    return { heading: section.heading, markdown: markdown.trim() || placeholder };
  });
}

/** The parts still to write make up for what the others ran over or under. */
function withRoomLeft(outline: Outline, written: Section[], asked: number | undefined): Outline {
  const planned = outline.sections.reduce(
    (sum, { isSynthesis, words }) => sum + (isSynthesis ? words : 0),
    outline.openingWords,
  );
  if (!asked || planned === 0) return outline;
  const used = countWords(
    [...outline.sections.map(({ heading }) => heading), ...written.map(({ markdown }) => markdown)].join("\n"),
  );
  const factor = Math.min(STRETCH.max, Math.max(STRETCH.min, (asked - used) / planned));
  const sections = outline.sections.map((section) => ({ ...section, words: Math.round(section.words * factor) }));
  return { ...outline, openingWords: Math.round(outline.openingWords * factor), sections };
}

function stillOpen(state: ResearchState): string[] {
  const named = state.gaps.filter(({ missing }) => missing);
  const noted = notedSources(state).flatMap(({ notes }) => notes.facts);
  const answered = state.outline ? noted : state.drafts;
  const isAccountedFor = (id: number): boolean => [...answered, ...named].some(({ subQuestion }) => subQuestion === id);
  const holes = state.map.subQuestions.filter(({ id }) => !isAccountedFor(id));
  return [...new Set([...holes.map(({ text }) => text), ...named.map(({ missing }) => missing)])];
}
