import type { Excerpt } from "../../analyst/analyst.js";
import { numberFacts } from "../../analyst/number-facts.js";
import { interleave } from "../../common/arrays.js";
import { joinSections, splitBody } from "../../report/assemble.js";
import { ENGLISH_LABELS, hasLabels } from "../../report/labels.js";
import type { ResearchState, ResearchUpdate } from "../../state/research-state.js";
import { asDraft } from "../shared/as-draft.js";
import { isRewording, loadEarlierRun } from "../shared/earlier-run.js";
import { loadExcerpts } from "../shared/load-excerpts.js";
import { searchableText } from "../shared/load-passages.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";
import { queriesOf } from "../shared/queries-of.js";

const EARLIER_PASSAGES_PER_QUERY = 3;

/** The earlier report with the change that its reader asked for. */
export async function applyChange(state: ResearchState, runId: string, context: NodeContext): Promise<ResearchUpdate> {
  const { map, gaps } = state;
  const { model, settings } = context;
  const { manuscript, result } = await loadEarlierRun(runId, context);
  const facts = numberFacts(notedSources(state));
  const excerpts = await loadExcerpts(facts, context.store);
  const added = excerpts.filter((_, i) => facts[i]?.fact.round !== 0);
  const offered = isRewording(map)
    ? []
    : [...new Set([...added, ...(await bearingOn(queriesOf(map), excerpts, context))])];

  const parts = splitBody(asDraft(manuscript.body, result.claims, excerpts));
  const words = settings.words ?? map.requirements?.words;
  const revised = await model?.revise({ map, title: manuscript.title, parts, excerpts, offered, words });
  const language = revised ? map.language : manuscript.language;
  const needsLabels = language !== manuscript.language && !hasLabels(language);
  const labels = needsLabels ? await model?.translate(ENGLISH_LABELS, language) : manuscript.labels;

  const { title, parts: kept } = revised ?? { title: manuscript.title, parts };
  const openQuestions = [...new Set([...result.openQuestions, ...gaps.map(({ missing }) => missing).filter(Boolean)])];
  const brief = `${manuscript.brief ?? result.question}\n\n→ ${map.change}`;
  const writtenAt = new Date().toISOString();
  return {
    openQuestions,
    manuscript: { title, brief, body: joinSections("", kept), language, labels, writtenBy: null, writtenAt },
  };
}

async function bearingOn(queries: string[], excerpts: Excerpt[], { ranker }: NodeContext): Promise<Excerpt[]> {
  const rankings = await ranker.rank(excerpts, ({ passage }) => searchableText(passage), queries);
  return interleave(rankings.map((ranking) => ranking.slice(0, EARLIER_PASSAGES_PER_QUERY).map(({ item }) => item)));
}
