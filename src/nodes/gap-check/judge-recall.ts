import type { NotedSource } from "../../analyst/analyst.js";
import type { Gap, SubQuestion } from "../../state/findings.js";
import type { ResearchState } from "../../state/research-state.js";
import { terms } from "../../text/terms.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";

/** Numbers, and capitalised words other than the first. */
const PARTICULARS = /(?<![\p{L}\p{N}])\p{N}+(?:[.,]\p{N}+)*\p{L}*|(?<=\S )\p{Lu}[\p{L}\p{M}\p{N}]*/gu;

/** What the recalled pages leave open, and the sub-questions that they settle. */
export async function judgeRecall(
  state: ResearchState,
  context: NodeContext,
): Promise<Pick<ResearchState, "gaps" | "settled">> {
  const { map, triedQueries } = state;
  // Where the answer changes with time, reading old pages again is not enough: newer ones may have appeared.
  const sources = notedSources(state).filter(({ source }) => source.recalledFrom || !map.timeSensitive);
  const covered = map.subQuestions.filter((subQuestion) => isCovered(subQuestion, sources)).map(({ id }) => id);
  const found = covered.length > 0 ? await context.analyst.findGaps({ map, sources, triedQueries, weak: false }) : [];

  const withoutGap = map.subQuestions.map(({ id }) => id).filter((id) => !found.some((gap) => gap.subQuestion === id));
  const unsearched = withoutGap.filter((id) => !covered.includes(id));
  return {
    gaps: [...found, ...unsearched.map((subQuestion): Gap => ({ subQuestion, missing: "", queries: [] }))],
    settled: withoutGap.filter((id) => covered.includes(id)),
  };
}

/** A notebook is full of near misses, such as last year's figure, so an analyst's word alone does not spare a search. */
function isCovered({ id, text }: SubQuestion, sources: NotedSource[]): boolean {
  const facts = sources.flatMap(({ source, notes }) =>
    notes.facts
      .filter(({ subQuestion }) => subQuestion === id)
      .map(({ heading = "", statement, quote }) => `${source.title} ${heading} ${statement} ${quote}`),
  );
  const said = new Set(facts.flatMap(terms));
  return facts.length > 0 && (text.match(PARTICULARS) ?? []).flatMap(terms).every((term) => said.has(term));
}
