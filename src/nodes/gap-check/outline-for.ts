import type { NotedSource } from "../../analyst/analyst.js";
import { numberFacts } from "../../analyst/number-facts.js";
import type { Outline } from "../../state/findings.js";
import type { ResearchState } from "../../state/research-state.js";
import { affordableTokens } from "../shared/affordable-tokens.js";
import type { NodeContext } from "../shared/node-context.js";

const TOKENS_PER_PASSAGE = 220;
const MIN_PASSAGES = 12;
const MIN_WORDS = 150;
/**
 * A section's call must fit what is left at its worst case, half for the reply and half for the prompt. These are in
 * tokens at the price of a prompt's, twice over. A shorter section is better than one that falls back to quotes.
 */
const RESERVED = { perWord: 30, perPassage: 8 * TOKENS_PER_PASSAGE };
/** A writer cannot use a passage in fewer words. */
const MIN_WORDS_PER_PASSAGE = 4;

/** The report's outline, each section with the words and passages that it can use and the budget can pay for. */
export async function outlineFor(
  { map, gaps }: Pick<ResearchState, "map" | "gaps">,
  sources: NotedSource[],
  context: NodeContext,
): Promise<Outline | null> {
  if (map.change) return null;
  const notFound = gaps.map(({ missing }) => missing).filter(Boolean);
  const outline = await context.model?.outline({ map, facts: numberFacts(sources), notFound });
  if (!outline) return null;
  const body = outline.sections.filter(({ isSynthesis }) => !isSynthesis);
  const wanted = body.reduce((sum, { facts }) => sum + facts.length, 0) * TOKENS_PER_PASSAGE;
  const tokens = await affordableTokens("chunk-report", "strong", context);
  const share = Math.min(1, tokens / Math.max(1, wanted));
  const sections = outline.sections.map((section) => {
    const words = Math.min(section.words, Math.max(MIN_WORDS, Math.floor(tokens / RESERVED.perWord)));
    const max = Math.min(words / MIN_WORDS_PER_PASSAGE, section.facts.length * share, tokens / RESERVED.perPassage);
    return { ...section, words, facts: section.facts.slice(0, Math.max(MIN_PASSAGES, Math.ceil(max))) };
  });
  return { ...outline, sections };
}
