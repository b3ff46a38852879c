import { checksByDomain } from "../../evidence/domain-record.js";
import { toSavedClaims, toSavedPage, toSavedUrl } from "../../notebook/to-saved.js";
import { type SavedPage, SavedRun } from "../../state/notebook.js";
import type { ResearchState } from "../../state/research-state.js";
import type { Manuscript, Result } from "../../state/result.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";

type Findings = Pick<Result, "claims" | "removedClaims"> & { manuscript: Pick<Manuscript, "brief" | "writtenAt"> };

/**
 * Adds a finished report to its domains' records, and to the notebook if there is one. Both file it under the
 * time of its writing, which a checkpoint holds, so a run that is killed here and resumed adds nothing twice.
 */
export async function saveFindings(state: ResearchState, findings: Findings, context: NodeContext): Promise<void> {
  const { owner, runId, settings, store } = context;
  const { claims, removedClaims, manuscript } = findings;
  const report = { runId, writtenAt: manuscript.writtenAt };
  await store.feedback.addChecks({ owner, ...report }, checksByDomain([...claims, ...removedClaims], state.sources));
  if (!settings.notebook) return;

  const pages: SavedPage[] = [];
  for (const { source, hash } of state.readings.filter(({ source }) => state.notes[source.id]?.facts.length)) {
    const page = toSavedPage(source, await store.documents.get(hash));
    if (page) pages.push(page);
  }
  const noted = notedSources(state);
  const subQuestions = state.map.subQuestions.map(({ id, text }) => {
    const own = noted.filter(({ notes }) => notes.facts.some(({ subQuestion }) => subQuestion === id));
    return { text, sources: own.map(({ source, foundBy }) => ({ url: toSavedUrl(source.url), foundBy })) };
  });
  const notes = noted.flatMap(({ source, notes }) =>
    notes.facts.map(({ quote, statement }) => ({ url: toSavedUrl(source.url), quote, statement })),
  );
  const question = manuscript.brief ?? state.map.question;
  const run = SavedRun.parse({
    ...report,
    question,
    subQuestions,
    notes,
    claims: toSavedClaims(claims, state.sources),
  });
  await store.notebooks.add({ owner, name: settings.notebook }, { pages, runs: [run] });
}
