import type { NotedSource } from "../../analyst/analyst.js";
import { numberFacts } from "../../analyst/number-facts.js";
import type { Outline } from "../../state/findings.js";
import type { ResearchState } from "../../state/research-state.js";
import { affordableTokens } from "../shared/affordable-tokens.js";
import type { NodeContext } from "../shared/node-context.js";

const TOKENS_PER_PASSAGE = 220;
const MIN_PASSAGES = 12;
/** A writer cannot use a passage in fewer words. */
const MIN_WORDS_PER_PASSAGE = 4;

/** The report's outline, each section with no more passages than its length can use and the budget can pay for. */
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
  const affordable = Math.min(1, (await affordableTokens("chunk-report", "strong", context)) / Math.max(1, wanted));
  const sections = outline.sections.map((section) => {
    const max = Math.min(section.words / MIN_WORDS_PER_PASSAGE, section.facts.length * affordable);
    return { ...section, facts: section.facts.slice(0, Math.max(MIN_PASSAGES, Math.ceil(max))) };
  });
  return { ...outline, sections };
}
