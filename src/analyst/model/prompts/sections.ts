import { askText } from "../../../llm/ask.js";
import type { BoundModel } from "../../../llm/call-model.js";
import { estimateTokens } from "../../../llm/tokens.js";
import type { Outline, OutlineSection, ResearchPlan } from "../../../state/findings.js";
import { fenceUntrusted } from "../../../text/fence.js";
import { coverage, terms } from "../../../text/terms.js";
import type { Excerpt } from "../../analyst.js";
import { OVERHEAD_TOKENS, takeWithin } from "./fit.js";
import { describeBrief, describeExcerpts, excerptText, languageName, UNTRUSTED } from "./shared.js";
import { CITING, describeOutline, outputTokensFor, STYLE, unusable, usableDraft, withoutHeading } from "./writing.js";

const SYSTEM = `You write one section of a research report from numbered passages. Leave the other sections' points to them. ${UNTRUSTED}

${STYLE}
${CITING}
- Write Markdown without the section's heading, links or a list of references. A long section may have ### subheadings.`;

const CONTINUE = "The section has been opened from other passages. Continue it with only what these add.";
/** A draft that cites nothing is used only if this share of its terms is in the passages. */
const MIN_UNCITED_COVERAGE = 0.6;

export interface SectionPart {
  map: ResearchPlan;
  outline: Outline;
  section: OutlineSection;
  /** Most needed first: what does not fit is left from the end. */
  excerpts: Excerpt[];
  continues: boolean;
}

export async function draftSection(bound: BoundModel, part: SectionPart, today: string): Promise<string> {
  const { map, outline, section, excerpts, continues } = part;
  const length = `Write about ${section.words} words. Write in ${languageName(map.language)}.`;
  const name = section.heading ? `Your section: "${section.heading}".` : "Your section has no heading.";
  const order = [name, section.instructions, continues ? CONTINUE : "", length].filter(Boolean).join("\n");

  function user(room: number): string {
    const shared = `${describeBrief(map, today, room)}\n\n${describeOutline(outline, room)}`;
    const fitting = takeWithin(excerpts, room - estimateTokens(shared + order) - OVERHEAD_TOKENS, excerptText);
    // Sending one anyway makes the prompt too long, which is reported as that.
    const shown = fitting.length > 0 ? fitting : excerpts.slice(0, 1);
    return `${shared}\n\n${fenceUntrusted(describeExcerpts(shown))}\n\n${order}`;
  }

  const outputTokens = Math.max(outputTokensFor(section.words), Math.min(3000, 30 * excerpts.length));
  const reply = await askText(bound, { system: SYSTEM, user, outputTokens });
  const instructions = [SYSTEM, `Today is ${today}.`, name, CONTINUE, length].join("\n");
  const markdown = usableDraft(bound, {
    ...reply,
    text: withoutHeading(reply.text, section.heading),
    excerpts,
    instructions,
  });
  if (!isGrounded(markdown, excerpts)) throw unusable(bound);
  return markdown;
}

function isGrounded(markdown: string, excerpts: Excerpt[]): boolean {
  if (/\[\d+\]/.test(markdown)) return true;
  const shown = new Set(excerpts.flatMap(({ passage }) => terms(passage.text)));
  return coverage(terms(markdown), shown) >= MIN_UNCITED_COVERAGE;
}
