import { z } from "zod";
import { interleave } from "../../../common/arrays.js";
import { askJson } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import type { Outline, Section } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import type { Excerpt, IntroAndConclusion, IntroAndConclusionTask } from "../../analyst.js";
import { estimateFenced, OVERHEAD_TOKENS, takeWithin } from "./fit.js";
import { lenientArray, lenientString } from "./reply-fields.js";
import { describeBrief, describeExcerpts, excerptText, languageName, UNTRUSTED } from "./shared.js";
import { CITING, outputTokensFor, STYLE, unusable, usableDraft } from "./writing.js";

const MAX_EVIDENCE_TOKENS = { passages: 10_000, notes: 5000 };

const SYSTEM = `You write the opening answer of a research report, and those sections that draw on all the others. The rest is written, and stays as it is. You are the analyst: reason over all of it, and do not merely repeat it. ${UNTRUSTED}

- answer: what a reader who reads nothing else needs. Its first sentence answers the brief, or says that the evidence cannot. Then the decisive reasons with their figures.
- sections: those listed for you, in order, as Markdown without their headings. Work out what follows from the facts taken together, what this reader should do, and what would change that advice.
${STYLE}
${CITING} Cite the numbers that the written sections, passages and notes give.

Reply with JSON only:
{"answer": "", "sections": [{"heading": "", "markdown": ""}]}`;

const Reply = z.object({
  answer: lenientString,
  sections: lenientArray(z.object({ heading: lenientString, markdown: z.string() })).catch([]),
});

interface Writing {
  outline: Outline;
  excerpts: Excerpt[];
}

export async function writeIntroAndConclusion(
  bound: BoundModel,
  { map, sections, openQuestions }: IntroAndConclusionTask,
  writing: Writing,
  today: string,
): Promise<IntroAndConclusion> {
  const { outline, excerpts } = writing;
  const own = outline.sections.filter(({ isSynthesis }) => isSynthesis);
  const closing = `Write in ${languageName(map.language)}.`;
  const order = [
    outline.openingWords > 0
      ? `The answer: about ${outline.openingWords} words.`
      : 'There is no opening: leave "answer" empty.',
    ...own.map(
      ({ heading, instructions, words }) => `Your section "${heading}", about ${words} words: ${instructions}`,
    ),
    `The report's order: ${outline.sections.map(({ heading }) => heading).join(" | ")}`,
    ...(openQuestions.length > 0 ? [`Not found, and listed after the report: ${openQuestions.join("; ")}`] : []),
    closing,
  ].join("\n");

  function user(room: number): string {
    const brief = describeBrief(map, today, room);
    const left = room - estimateTokens(brief + order) - 2 * OVERHEAD_TOKENS;
    const written = abridge(sections, left);
    const evidence = describeEvidence(writing, written, left - estimateFenced(written));
    return [brief, `Written sections:\n${fenceUntrusted(written)}`, evidence, order].filter(Boolean).join("\n\n");
  }

  const outputTokens = outputTokensFor(own.reduce((sum, { words }) => sum + words, outline.openingWords));
  const reply = await askJson(bound, "report_frame", Reply, { system: SYSTEM, user, outputTokens, needsThought: true });

  const clean = (text: string, cutShort: boolean): string =>
    usableDraft(bound, { text, cutShort, excerpts, instructions: `${SYSTEM}\n${closing}` });
  const isOnlyText = reply.sections.length === 0;
  const answer = outline.openingWords > 0 ? clean(reply.answer, isOnlyText && looksCut(reply.answer)) : "";
  const synthesis = own.map(({ heading }, i) => {
    const found = reply.sections.find((section) => section.heading === heading) ?? reply.sections[i];
    const text = found?.markdown ?? "";
    return { heading, markdown: text && clean(text, found === reply.sections.at(-1) && looksCut(text)) };
  });
  if (outline.openingWords > 0 ? !answer : synthesis.every(({ markdown }) => !markdown)) throw unusable(bound);
  return { answer, conclusion: "", synthesis };
}

/** Mended JSON no longer shows that it was cut, but a finished text ends in a stop, a citation, a table or code. */
function looksCut(text: string): boolean {
  return !/[\p{Sentence_Terminal}\]|`∴]["'”’»)*_]*\s*$/u.test(text);
}

/** The passages that the outline gave these sections, and the notes that no written section has used. */
function describeEvidence({ outline, excerpts }: Writing, written: string, tokens: number): string {
  const byId = new Map(excerpts.map((excerpt) => [excerpt.id, excerpt]));
  const isUsed = ({ id }: Excerpt): boolean => written.includes(`[${id}]`);
  const ids = interleave(outline.sections.filter(({ isSynthesis }) => isSynthesis).map(({ facts }) => facts));
  const wanted = [...new Set(ids)]
    .flatMap((id) => byId.get(id) ?? [])
    .sort((a, b) => Number(isUsed(a)) - Number(isUsed(b)));
  const passages = takeWithin(wanted, Math.min(MAX_EVIDENCE_TOKENS.passages, tokens), excerptText);
  const shown = describeExcerpts(passages);

  const unused = excerpts.filter((excerpt) => !isUsed(excerpt) && !passages.includes(excerpt));
  const notesRoom = Math.min(MAX_EVIDENCE_TOKENS.notes, tokens - estimateFenced(shown));
  const notes = takeWithin(
    unused.map(({ id, point }) => `[${id}] ${point}`),
    notesRoom,
    (line) => line,
  );
  const lines = [...(shown ? [shown] : []), ...(notes.length > 0 ? ["Further notes:", ...notes] : [])];
  return lines.length > 0 ? `Evidence:\n${fenceUntrusted(lines.join("\n"))}` : "";
}

/** Each section opens with its main point, so what does not fit is taken from the ends. */
function abridge(sections: Section[], tokens: number): string {
  const lines = sections.map(({ heading, markdown }) =>
    [`## ${heading}`, ...markdown.split("\n").filter((text) => text.trim())].map((text) => ({ text })),
  );
  const kept = new Set(takeWithin(interleave(lines), tokens, ({ text }) => text));
  return lines
    .flat()
    .flatMap((entry) => (kept.has(entry) ? entry.text : []))
    .join("\n");
}
