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
 * A reply is reserved at about 15 times a prompt token's price a word, and may take half of what is left.
 * A shorter section is better than one that falls back to quotes.
 */
const RESERVED_PER_WORD = 30;
/** The prompt, which is reserved at four times its tokens, may take the other half. */
const RESERVED_PER_TOKEN = 8;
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
  // A small window splits a section into calls, which then fit one after another.
  const affordsWindow = (context.model?.strongWindow ?? 0) * RESERVED_PER_TOKEN <= tokens;
  const maxPassages = affordsWindow ? Number.POSITIVE_INFINITY : tokens / RESERVED_PER_TOKEN / TOKENS_PER_PASSAGE;
  const sections = outline.sections.map((section) => {
    const words = Math.min(section.words, Math.max(MIN_WORDS, Math.floor(tokens / RESERVED_PER_WORD)));
    const max = Math.min(words / MIN_WORDS_PER_PASSAGE, section.facts.length * share, maxPassages);
    return { ...section, words, facts: section.facts.slice(0, Math.max(MIN_PASSAGES, Math.ceil(max))) };
  });
  return { ...outline, sections };
}
