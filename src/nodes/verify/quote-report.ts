import { assembleBody } from "../../report/assemble.js";
import { labelsFor } from "../../report/labels.js";
import { NO_NOTES, type Notes } from "../../state/findings.js";
import type { ResearchState } from "../../state/research-state.js";
import { chunkTasks } from "../chunk-report.js";
import { withoutWrongFacts } from "../extract/without-wrong-facts.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";

/** The report that the rules would have made of the same pages, or undefined if they find nothing in them. */
export async function quoteReport(
  drafted: ResearchState,
  context: NodeContext,
): Promise<{ body: string; state: ResearchState } | undefined> {
  const { extractive, store, settings } = context;
  const { question, language } = drafted.map;
  const map = await extractive.plan({ question, history: [], language });

  const notes: Record<string, Notes> = {};
  let places = settings.maxSources;
  for (const { source, hash, foundBy } of drafted.readings) {
    const task = { map, source, foundBy, document: await store.documents.get(hash) };
    const taken = places > 0 ? await withoutWrongFacts(await extractive.takeNotes(task), context) : NO_NOTES;
    if (taken.facts.length > 0) places--;
    notes[source.id] = taken;
  }
  const noted = notedSources({ ...drafted, notes });
  const state = {
    ...drafted,
    map,
    notes,
    outline: null,
    openQuestions: [],
    sources: noted.map(({ source }) => source),
  };

  const sections = (await Promise.all(chunkTasks(state).map((task) => extractive.writeSections(task)))).flat();
  const written = await extractive.writeIntroAndConclusion({ map, sections, sources: noted, openQuestions: [] });
  const body = assembleBody({ ...written, sections }, labelsFor({ language }));
  return body.trim() ? { body, state } : undefined;
}
