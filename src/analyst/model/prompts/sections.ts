import { SourceboundError } from "../../../common/errors.js";
import { askText } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { cleanDraft } from "../../../report/clean-draft.js";
import type { Fact } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import type { NotedSource, SectionTask } from "../../analyst.js";
import { clip, describeFact, describeSource, languageName, UNTRUSTED } from "./shared.js";

export interface CitedFact {
  from: NotedSource;
  fact: Fact;
}

export const CITING = `Put the source's number in square brackets at the end of every sentence, list item and table row that states a fact, as in "It weighs 3 kg [4]." Where several sources say it, cite each: [4][7]. Every sentence will be checked against the sources that it cites, so keep their figures, names and hedges, and make one point a sentence.`;

const SYSTEM = `You write one section of a research report from notes on numbered sources. ${UNTRUSTED}

- Open with the sentence that best answers the section's question. Follow with the evidence, then its limits. Leave other sections' topics to them.
- Use only the notes. Add nothing from memory, and leave out notes that do not bear on the question.
- ${CITING}
- Where sources disagree, give both sides. Attribute a surprising claim that rests on one weak or interested source.
- To compare things on several points, use a Markdown table with a citation in each row.
- Write plain, short paragraphs, and at most 350 words. Words in quotation marks stay in their source's language.
- Write Markdown without a heading, links, a list of references, or remarks about the notes.`;

/** Drafts the part of a section that rests on `facts`. */
export async function draftSection(
  bound: BoundModel,
  task: SectionTask,
  facts: CitedFact[],
  opens: boolean,
): Promise<string> {
  const { map, subQuestion } = task;
  const others = map.subQuestions.filter(({ id }) => id !== subQuestion.id).map(({ heading }) => heading);
  const brief = [
    `The report's question: ${clip(map.question, 300)}`,
    `This section, "${subQuestion.heading}": ${subQuestion.text}`,
    others.length > 0 && `Other sections: ${others.join("; ")}`,
    !opens &&
      "The section has been opened from other notes. Continue it: no opening sentence, only what these notes add.",
    `Write in ${languageName(map.language)}.`,
  ];
  const user = (): string => `${brief.filter(Boolean).join("\n")}\n\n${fenceUntrusted(describeNotes(facts))}`;
  const { text, cutShort } = await askText(bound, { system: SYSTEM, user, outputTokens: 1200 });

  const sourceIds = facts.map(({ from }) => from.source.id);
  const { markdown, warnings } = cleanDraft(text, { sourceIds, quotes: facts.map(({ fact }) => fact.quote), cutShort });
  for (const warning of warnings) bound.warn(warning);
  if (markdown.trim()) return markdown;
  throw new SourceboundError("unavailable", `${bound.connection.model.name} wrote nothing that could be used.`);
}

function describeNotes(facts: CitedFact[]): string {
  return facts
    .flatMap(({ from, fact }, i) => {
      if (facts[i - 1]?.from === from) return describeFact(fact);
      const cautions = [...from.notes.assumptions, ...from.notes.biasSignals];
      const caution = cautions.length > 0 ? ` Mind: ${cautions.join("; ")}` : "";
      return [`[${from.source.id}] ${describeSource(from.source)}${caution}`, describeFact(fact)];
    })
    .join("\n");
}
