import { assembleBody } from "../report/assemble.js";
import { ENGLISH_LABELS, hasLabels, labelsFor } from "../report/labels.js";
import type { ResearchState, ResearchUpdate } from "../state/research-state.js";
import type { NodeContext } from "./shared/node-context.js";
import { notedSources } from "./shared/noted-sources.js";

/** Drafts → one text. The analyst writes only what stands around them, so no cited fact is squeezed out. */
export async function merge(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  const { map } = state;
  const { title, language } = map;
  const sections = state.drafts.toSorted((a, b) => a.subQuestion - b.subQuestion).flatMap((draft) => draft.sections);
  const openQuestions = stillOpen(state);

  const [frame, labels] = await Promise.all([
    context.analyst.writeIntroAndConclusion({ map, sections, sources: notedSources(state), openQuestions }),
    hasLabels(language) ? undefined : context.model?.translate(ENGLISH_LABELS, language),
  ]);
  const body = assembleBody({ ...frame, sections }, labelsFor({ language, labels }));
  return {
    openQuestions,
    manuscript: { title, body, language, labels, writtenBy: null, writtenAt: new Date().toISOString() },
  };
}

function stillOpen({ map, gaps, drafts }: ResearchState): string[] {
  const named = gaps.filter(({ missing }) => missing);
  const isAccountedFor = (id: number): boolean => [...drafts, ...named].some(({ subQuestion }) => subQuestion === id);
  const holes = map.subQuestions.filter(({ id }) => !isAccountedFor(id));
  return [...new Set([...holes.map(({ text }) => text), ...named.map(({ missing }) => missing)])];
}
