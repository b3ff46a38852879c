import type { Notes, ResearchPlan } from "../../state/findings.js";
import { NO_NOTES } from "../../state/findings.js";
import type { ResearchUpdate } from "../../state/research-state.js";
import { isPermitted, urlKey } from "../../text/url.js";
import { type EarlierRun, loadEarlierRun } from "../shared/earlier-run.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";

/** The plan of a follow-up, with the earlier run's pages under their numbers and, for a model, its notes. */
export async function planFollowUp(
  question: string,
  runId: string,
  context: NodeContext,
): Promise<ResearchUpdate & { map: ResearchPlan }> {
  const { store, settings, model } = context;
  const earlier = await loadEarlierRun(runId, context);
  const history = [{ question: earlier.map.question, answer: earlier.manuscript.body }];
  const planned = await context.analyst.plan({ question, history, language: settings.language, followsReport: true });
  const map = planned.change ? asChange(planned, earlier) : planned;

  // The earlier run may be deleted; this one holds the text too.
  for (const { hash } of earlier.readings) await store.documents.put(context.runId, await store.documents.get(hash));
  // Rules take their notes afresh, which costs nothing. The queries that found a page were for another question.
  const readings = earlier.readings.map((record) => ({ ...record, foundBy: [], round: model ? 0 : 1 }));
  const notes: Record<string, Notes> = {};
  for (const { source } of readings) {
    const isBarred = source.url.startsWith("http") && !isPermitted(source.url, settings);
    if (isBarred) notes[source.id] = NO_NOTES;
    else if (model) notes[source.id] = reopened(earlier.notes[source.id] ?? NO_NOTES);
  }
  return {
    map,
    follows: runId,
    readings: readings.map((record) => (notes[record.source.id] ? { ...record, round: 0 } : record)),
    notes,
    sources: notedSources({ readings, notes }).map(({ source }) => source),
    inherited: earlier.result.sources.length,
    visitedUrls: readings.map(({ source }) => urlKey(source.url) ?? source.url),
  };
}

/** What was passed over for the earlier question may serve this one, so only the noted passages count as read. */
function reopened(notes: Notes): Notes {
  const facts = notes.facts.map((fact) => ({ ...fact, subQuestion: 1, round: 0 }));
  return { ...notes, facts, leads: [], read: facts.flatMap(({ passage }) => passage ?? []), readNext: [] };
}

/** The earlier brief still holds, except where the change says otherwise. */
function asChange(planned: ResearchPlan, { map, manuscript }: EarlierRun): ResearchPlan {
  const demands = [...(map.requirements?.demands ?? []), ...(planned.requirements?.demands ?? [])];
  return {
    ...planned,
    question: `${map.question}\n\nAfter reading the report, the asker added this, which prevails: ${planned.change}`,
    title: manuscript.title,
    language: planned.requirements?.asksForLanguage ? planned.language : manuscript.language,
    requirements: planned.requirements && { ...planned.requirements, demands },
  };
}
