// What the prompts that write the report's own text share.
import { SourceboundError } from "../../../common/errors.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { cleanDraft } from "../../../report/clean-draft.js";
import { REASONING_MARK } from "../../../report/draft/reasoning-mark.js";
import type { Outline } from "../../../state/findings.js";
import { splitSentences } from "../../../text/sentences.js";
import type { Excerpt } from "../../analyst.js";
import { clip } from "./fit.js";

export const CITING = `- Every sentence, list item and table cell that states a fact ends with the numbers of the passages that show it: "It weighs 3 kg [104][107]." Each is checked against those passages, so keep their figures, conditions and hedges, and add no fact from memory.
- Where you go beyond the passages, with an inference, judgement or advice, end the sentence with ${REASONING_MARK} and only the passages that it truly rests on, if any: "So it is too heavy for your drone ${REASONING_MARK}[104]." What the brief tells you, and a plain explanation of a common term, need no citation.
- Show any arithmetic in plain numbers, as "3 × 200 = 600"; code checks it.`;

export const STYLE = `- Write for this reader, as an expert who has thought about their case: say what the facts mean for them, compare, explain causes, reconcile figures, and commit to a view. Be specific: names, figures, settings and limits, not generalities.
- Connected paragraphs that each open with their point; tables for comparisons; lists for steps. Each table cell makes sense by itself. Explain a term that this reader would not know. No filler, and no talk of passages, notes or this outline.
- To fit the length, leave out minor points rather than compress: write whole, plain sentences, and give each point that matters its reason and its consequence. Citations do not count as words.
- Mind today's date and each source's date and status: a plan whose date has passed, a draft or a superseded text is not the present state. Where sources disagree, give both and say which to trust. Where they are silent on something asked, say so briefly, in a table's cell too.`;

/** An echo of the instructions is at least this long; shorter sentences recur by chance. */
const MIN_ECHO_LENGTH = 15;

/** Generous, since a reply that is cut short costs more than unused room. */
export function outputTokensFor(words: number): number {
  return 600 + Math.ceil(words * 3);
}

/** With each section's instructions where there is room, so that writers leave each other's points alone. */
export function describeOutline({ thesis, openingWords, sections }: Outline, room: number): string {
  const each = room / 8 / sections.length;
  const lines = sections.map(({ heading, instructions }) => {
    return `- ${heading || "(no heading)"}${each >= 20 && instructions ? `: ${clip(instructions, each)}` : ""}`;
  });
  const opening = openingWords > 0 ? ["- (the opening answer)"] : [];
  return [...(thesis ? [`The answer so far: ${clip(thesis, room / 10)}`] : []), "Outline:", ...opening, ...lines].join(
    "\n",
  );
}

interface Draft {
  text: string;
  cutShort?: boolean;
  /** What the writer could cite. */
  excerpts: Excerpt[];
  /** The prompt's own words. */
  instructions: string;
}

/** A draft made fit to publish. Weak models repeat their instructions, which must not be printed as findings. */
export function usableDraft(bound: BoundModel, { text, cutShort, excerpts, instructions }: Draft): string {
  const echoes = text
    .split("\n")
    .flatMap((line) => splitSentences(line.replace(/^[\s>*-]+/, "")))
    .map((sentence) => sentence.text)
    .filter((sentence) => {
      const bare = sentence.replace(/ ?\[\d+\]/g, "");
      return bare.length >= MIN_ECHO_LENGTH && instructions.includes(bare);
    });
  const own = echoes.reduce((rest, echo) => rest.replace(echo, ""), text).replace(/^[│┌└].*$/gm, "");
  const sourceIds = excerpts.flatMap(({ id, source }) => [id, source.id]);
  const { markdown, warnings } = cleanDraft(own, {
    sourceIds,
    quotes: excerpts.map(({ passage }) => passage.text),
    cutShort,
  });
  for (const warning of warnings) bound.warn(warning);
  return markdown;
}

export function unusable({ connection }: BoundModel): SourceboundError {
  return new SourceboundError("unavailable", `${connection.model.name} wrote nothing that could be used.`);
}

/** Models repeat the heading that they were told to leave out. */
export function withoutHeading(text: string, heading: string): string {
  const [first = "", ...rest] = text.trim().split("\n");
  return heading && first.replace(/^[#*\s]+|[*\s]+$/g, "") === heading ? rest.join("\n") : text;
}
